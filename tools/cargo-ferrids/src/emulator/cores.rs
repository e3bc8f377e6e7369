//! Finding emulators. They are GPL, so they are loaded at run time and never linked.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::setup::wheels;

pub const MELONDS: &str = "melonds";
pub const DESMUME: &str = "desmume";

/// For whoever has no core that works.
pub const NO_NEED: &str = "`cargo ferrids run --host` and `cargo test` need no core";

/// The libretro core with this name, or the library at this path.
pub fn find(core: &str) -> Result<PathBuf> {
    let advice = match core.to_ascii_lowercase().as_str() {
        MELONDS if wheels::for_this_machine().is_some() => {
            "`cargo ferrids setup` downloads it. Or take it from RetroArch's Core Downloader"
        }
        MELONDS => {
            "The package that `cargo ferrids setup` uses has none for this system. Take melonDS (not \
             \"melonDS DS\") from RetroArch's Core Downloader, or build libretro's melonDS"
        }
        DESMUME if cfg!(target_os = "linux") => {
            "Install Debian's libretro-desmume, or take it from RetroArch's Core Downloader"
        }
        DESMUME => "Take it from RetroArch's Core Downloader",
        _ => {
            ensure!(
                Path::new(core).is_file(),
                "{core} is not melonds, desmume or a libretro core's path"
            );
            return Ok(std::path::absolute(core)?);
        }
    };
    let file = file_name(&core.to_ascii_lowercase());
    let mut places = [folder()].into_iter().chain(other_folders()).map(|folder| folder.join(&file));
    places.find(|path| path.is_file()).with_context(|| {
        format!(
            "{file} is not installed. {advice}, and put it in {}. {NO_NEED}",
            folder().display()
        )
    })
}

/// What libretro calls a core's library on this system.
pub fn file_name(core: &str) -> String {
    format!("{core}_libretro{}", env::consts::DLL_SUFFIX)
}

/// Where the tool keeps cores.
pub fn folder() -> PathBuf {
    variable("FERRIDS_CORES").unwrap_or_else(|| ferrids_host::cache_folder().join("cores"))
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where RetroArch and distributions keep them.
fn other_folders() -> Vec<PathBuf> {
    let home = env::home_dir().unwrap_or_default();
    // Linux's place for them serves on any system, unless the user has named another.
    let mut folders = vec![home.join(".cache/ferrids/cores")];
    if variable("FERRIDS_CORES").or(variable("XDG_CACHE_HOME")).is_some() {
        folders.clear();
    }
    if cfg!(windows) {
        folders.extend(variable("APPDATA").map(|data| data.join(r"RetroArch\cores")));
        folders.push(r"C:\RetroArch-Win64\cores".into());
        folders.extend(which::which("retroarch").map(|program| program.with_file_name("cores")));
    } else if cfg!(target_os = "macos") {
        folders.push(home.join("Library/Application Support/RetroArch/cores"));
    } else {
        folders.extend(variable("XDG_CONFIG_HOME").map(|config| config.join("retroarch/cores")));
        folders.extend([
            home.join(".config/retroarch/cores"),
            home.join(".var/app/org.libretro.RetroArch/config/retroarch/cores"),
            format!("/usr/lib/{}-linux-gnu/libretro", env::consts::ARCH).into(),
            "/usr/lib/libretro".into(),
            "/usr/lib64/libretro".into(),
        ]);
    }
    folders
}

/// The melonDS that opens a window.
pub fn desktop() -> Result<PathBuf> {
    let chosen = variable("FERRIDS_MELONDS");
    // `which` adds Windows's endings. A macOS application is a folder, and is not on PATH.
    let mut usual = ["melonDS", "melonds", "net.kuribo64.melonDS"].map(PathBuf::from).to_vec();
    let application = "Applications/melonDS.app/Contents/MacOS/melonDS";
    if cfg!(target_os = "macos") {
        let roots = [PathBuf::from("/")].into_iter().chain(env::home_dir());
        usual.extend(roots.map(|root| root.join(application)));
    }
    // On macOS, the path that a user knows is the application's.
    let chosen = chosen.map(|path| match path.join("Contents/MacOS/melonDS") {
        inside if inside.is_file() => inside,
        _ => path,
    });
    match chosen {
        Some(path) => which::which(&path).with_context(|| {
            format!("FERRIDS_MELONDS is {}, which is not a program", path.display())
        }),
        None => usual.into_iter().find_map(|name| which::which(name).ok()).context(
            "melonDS is not on PATH. Get it from https://melonds.kuribo64.net, or set \
             FERRIDS_MELONDS to its path; `run --web` plays the game in a browser without it, \
             and `run --headless` and `run --host` with no window",
        ),
    }
}
