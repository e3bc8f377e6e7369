//! `cargo ferrids new`: a project from the template.

mod source;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, ensure};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to make. It may exist, if none of the new files does
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The package's name [default: from the folder's]
    #[arg(long)]
    name: Option<String>,
}

macro_rules! template {
    ($($path:literal),*) => { [$(($path, include_bytes!(concat!("../../template/", $path)) as &[u8])),*] };
}

const FILES: [(&str, &[u8]); 7] = template![
    "src/lib.rs",
    "src/main.rs",
    "tests/ds.rs",
    "tests/pictures/crate.png",
    "assets/crate.obj",
    "assets/crate.mtl",
    "assets/crate.png"
];

/// Names that cargo refuses for a program, or that the project's dependencies have.
const TAKEN: [&str; 9] =
    ["build", "deps", "examples", "incremental", "core", "alloc", "std", "test", "cargo-ferrids"];

pub fn command(Arguments { folder, name }: &Arguments) -> Result<()> {
    let whole = folder.canonicalize().or_else(|_| path::absolute(folder))?;
    let title = name.clone().unwrap_or(whole.file_name().unwrap_or_default().display().to_string());
    let manifest = include_str!("../../template/Cargo.toml.in")
        .replace("{name}", &package_name(&title))
        .replace("{dependencies}", &source::dependencies()?)
        .replace("{title}", &quoted(&title.chars().take(63).collect::<String>()));
    let mut files = vec![("Cargo.toml", manifest.as_bytes())];
    files.extend(FILES);
    if !folder.join(".gitignore").exists() {
        files.push((".gitignore", b"/target\n*.new.png\n*.diff.png\n"));
    }
    let files: Vec<_> = files.into_iter().map(|(path, bytes)| (folder.join(path), bytes)).collect();
    for (path, _) in &files {
        ensure!(
            path.symlink_metadata().is_err(),
            "{} exists, so nothing was written",
            path.display()
        );
    }
    for (index, (path, bytes)) in files.iter().enumerate() {
        create(path, bytes)
            .inspect_err(|_| files[..index].iter().for_each(|(made, _)| _ = fs::remove_file(made)))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    eprintln!("{:>12} {}. There, try `cargo ferrids run`.", "Created", folder.display());
    Ok(())
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    File::create_new(path)?.write_all(bytes).inspect_err(|_| _ = fs::remove_file(path))
}

/// The nearest name that cargo takes.
fn package_name(title: &str) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase();
    let usable = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.starts_with("ferrids")
        && !TAKEN.contains(&name.as_str());
    if usable { name } else { format!("game-{name}").trim_end_matches('-').into() }
}

/// As a TOML string, whose escapes include JSON's.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_folder_gives_a_package_name() {
        let cases =
            [("My Game!", "my-game"), ("3d", "game-3d"), ("ゲーム", "game"), ("test", "game-test")];
        for (title, name) in cases {
            assert_eq!(super::package_name(title), name);
        }
    }
}
