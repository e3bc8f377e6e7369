//! `cargo ferrids new`: a project from a template.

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
    /// A 2D platform game, in place of a 3D model
    #[arg(long = "2d")]
    is_2d: bool,
}

struct Template {
    library: &'static str,
    files: &'static [(&'static str, &'static [u8])],
    /// Those of ferrids.
    features: &'static [&'static str],
    icon: &'static str,
}

macro_rules! files {
    ($folder:literal: $($path:literal),*) => {
        &[$(($path, include_bytes!(concat!("../../", $folder, "/", $path)))),*]
    };
}

const CRATE: Template = Template {
    library: include_str!("../../template/src/lib.rs"),
    files: files!("template": "src/main.rs", "tests/ds.rs", "tests/pictures/crate.png",
        "assets/crate.obj", "assets/crate.mtl", "assets/crate.png"),
    features: &[],
    icon: "assets/crate.png",
};

const PLATFORMS: Template = Template {
    library: include_str!("../../template_2d/src/lib.rs"),
    files: files!("template_2d": "src/main.rs", "tests/play.rs", "tests/pictures/hill.png",
        "assets/level.tmx", "assets/tiles.png", "assets/hero.aseprite", "assets/icon.png",
        "assets/music.mod", "assets/coin.wav"),
    features: &["alloc", "save"],
    icon: "assets/icon.png",
};

/// How `cargo ferrids test` finds `tests/ds.rs`.
const DS_TEST: &str = "[[test]]\nname = \"ds\"\nharness = false\n\n";

/// Names that cargo refuses for a program, or that the project's dependencies have.
const TAKEN: [&str; 9] =
    ["build", "deps", "examples", "incremental", "core", "alloc", "std", "test", "cargo-ferrids"];

pub fn command(Arguments { folder, name, is_2d }: &Arguments) -> Result<()> {
    let template = if *is_2d { PLATFORMS } else { CRATE };
    let whole = folder.canonicalize().or_else(|_| path::absolute(folder))?;
    let title = name.clone().unwrap_or(whole.file_name().unwrap_or_default().display().to_string());
    let name = package_name(&title);
    let manifest = include_str!("../../template/Cargo.toml.in")
        .replace("{name}", &name)
        .replace("{icon}", template.icon)
        .replace("{tests}", if *is_2d { "" } else { DS_TEST })
        .replace("{dependencies}", &source::dependencies(template.features)?)
        .replace("{title}", &quoted(&title.chars().take(63).collect::<String>()));
    let mut files = vec![("Cargo.toml", manifest.as_bytes())];
    // Two games must not share a folder of saves, whose name has at most 32 letters.
    let library = template.library.replace("fox-game", &name[..name.len().min(32)]);
    files.push(("src/lib.rs", library.as_bytes()));
    files.extend(template.files);
    if !folder.join(".gitignore").exists() {
        files.push((".gitignore", b"/target\n*.new.png\n*.diff.png\n*.blend1\n"));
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
