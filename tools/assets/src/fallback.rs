//! Compiling the converters, once for a user, when no tool of this version is installed.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use ferrids_host::{CONVERTERS, Cache, HOST};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAIN: &str = "fn main() -> std::process::ExitCode {
    ferrids_convert::include::serve(&std::env::args_os().skip(1).collect::<Vec<_>>())
}";

/// The path of a program that answers the macros.
pub fn program() -> Result<PathBuf, String> {
    let name = format!("converters{EXE_SUFFIX}");
    let game = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into()));
    let target = game.join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()));
    let cache = Cache::open(&target.join("ferrids").join("cache"));
    let entry = cache.entry(&format!("converters-{CONVERTERS}"), |folder| {
        eprintln!(
            "{:>12} the asset converters, once: no cargo-ferrids of this version is installed",
            "Building"
        );
        let project = folder.join("project");
        build(&project, &game)?;
        fs::rename(
            project.join("target").join(HOST).join("release").join(&name),
            folder.join(&name),
        )?;
        fs::remove_dir_all(project)
    });
    entry.map(|folder| folder.join(&name)).map_err(|error: io::Error| {
        format!("cannot compile the asset converters; installing this version's cargo-ferrids would spare that: {error}")
    })
}

fn build(project: &Path, game: &Path) -> io::Result<()> {
    // The game's lock file names the converters and all that they need, though it never builds them.
    let lock =
        game.ancestors().find_map(|folder| fs::read_to_string(folder.join("Cargo.lock")).ok());
    let lock = lock.unwrap_or_default();
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("src/main.rs"), MAIN)?;
    fs::write(project.join("Cargo.lock"), &lock)?;
    let manifest = format!(
        "[package]\nname = 'converters'\nedition = '2024'\n[workspace]\n\
         [profile.release]\nopt-level = 1\npackage.ferrids-light.opt-level = 2\n[dependencies]\n{}",
        dependency(&lock, Path::new(env!("CARGO_MANIFEST_DIR")))
    );
    fs::write(project.join("Cargo.toml"), manifest)?;

    // From the game's folder, whose settings say where crates come from, but for this computer.
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(game).args(["build", "--quiet", "--release", "--target", HOST]);
    cargo.arg("--manifest-path").arg(project.join("Cargo.toml"));
    cargo.envs(
        ["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, project.join("target"))),
    );
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "--cap-lints=allow").env_remove("RUSTC_WORKSPACE_WRAPPER");
    let output = cargo.stdin(Stdio::null()).output()?;
    match output.status.success() {
        true => Ok(()),
        false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr))),
    }
}

/// The converters, from wherever the game's lock file has them. `macros` is this crate's folder.
fn dependency(lock: &str, macros: &Path) -> String {
    let entry = format!("name = \"ferrids-convert\"\nversion = \"{VERSION}\"\nsource = \"");
    let lock = lock.replace('\r', "");
    let source = lock.split_once(&entry).and_then(|(_, rest)| rest.split(['"', '#']).next());
    if let Some(git) = source.and_then(|source| source.strip_prefix("git+")) {
        let (url, query) = git.split_once('?').unwrap_or((git, ""));
        let pick =
            query.split_once('=').map(|(key, value)| format!(", {key} = {:?}", unescape(value)));
        return format!("ferrids-convert = {{ git = {url:?}{} }}\n", pick.unwrap_or_default());
    }
    let by_path = |name: &str, folder: &str| {
        let folder = macros.with_file_name(folder);
        let path = folder.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"");
        folder.is_dir().then(|| format!("{name} = {{ path = \"{path}\" }}\n"))
    };
    let by_version = format!("ferrids-convert = \"={VERSION}\"\n");
    if source.is_some() {
        return by_version;
    }
    by_path("ferrids-convert", "convert").unwrap_or_else(|| {
        // Packaged crates, unpacked side by side, name each other by version.
        let patches = ["", "-arm7", "-convert", "-host", "-light", "-macros"].map(|part| {
            let name = format!("ferrids{part}");
            by_path(&name, &format!("{name}-{VERSION}")).or_else(|| by_path(&name, &name))
        });
        format!(
            "{by_version}[patch.crates-io]\n{}",
            String::from_iter(patches.into_iter().flatten())
        )
    })
}

/// A branch's name, which a lock file writes as part of a URL.
fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or(""));
    for (digits, rest) in parts.filter_map(|part| part.split_at_checked(2)) {
        bytes.extend(u8::from_str_radix(digits, 16).into_iter().chain(rest.bytes()));
    }
    String::from_utf8_lossy(&bytes).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_converters_come_from_where_the_macros_did() {
        let from = |source: &str| {
            let lock = format!("name = \"ferrids-convert\"\r\nversion = \"{VERSION}\"\r\n{source}");
            dependency(&lock, Path::new(env!("CARGO_MANIFEST_DIR")))
        };
        assert_eq!(
            from("source = \"git+file:///a?branch=new%2Ftext#12ab\""),
            "ferrids-convert = { git = \"file:///a\", branch = \"new/text\" }\n"
        );
        assert_eq!(
            from("source = \"git+file:///a#12\""),
            "ferrids-convert = { git = \"file:///a\" }\n"
        );
        assert_eq!(from("source = \"registry+x\""), format!("ferrids-convert = \"={VERSION}\"\n"));
        assert!(from("dependencies = []").ends_with("convert\" }\n"));
    }
}
