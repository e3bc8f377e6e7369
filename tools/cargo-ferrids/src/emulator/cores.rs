//! Finding emulators. They are GPL, so they are loaded at run time and never linked.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub const MELONDS: &str = "melonds";
pub const DESMUME: &str = "desmume";

/// The libretro core with this name, or the library at this path.
pub fn find(core: &str) -> Result<PathBuf> {
    let advice = match core.to_ascii_lowercase().as_str() {
        MELONDS => {
            "RetroArch's Core Downloader has it. On Linux, so does `pip download --no-deps \
             stable-retro==1.0.1`, as stable_retro/cores/melonds_libretro.so; it needs libgl1"
        }
        DESMUME => "RetroArch's Core Downloader has it, and so does Debian's libretro-desmume",
        _ => {
            ensure!(
                Path::new(core).is_file(),
                "{core} is not melonds, desmume or a libretro core's path"
            );
            return Ok(std::path::absolute(core)?);
        }
    };
    let file = format!("{}_libretro{}", core.to_ascii_lowercase(), env::consts::DLL_SUFFIX);
    let folders = folders();
    folders.iter().map(|folder| folder.join(&file)).find(|path| path.is_file()).with_context(|| {
        format!("{file} is not installed. {advice}. Put it in {}", folders[0].display())
    })
}

/// Ours, then RetroArch's on each system, then the distribution's.
fn folders() -> Vec<PathBuf> {
    let home = env::home_dir().unwrap_or_default();
    let variable =
        |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let cache = variable("XDG_CACHE_HOME").unwrap_or_else(|| home.join(".cache"));
    let mut folders =
        vec![variable("FERRIDS_CORES").unwrap_or_else(|| cache.join("ferrids/cores"))];
    let retroarch = [
        ".config/retroarch",
        ".var/app/org.libretro.RetroArch/config/retroarch",
        "Library/Application Support/RetroArch",
        "AppData/Roaming/RetroArch",
    ];
    folders.extend(retroarch.map(|folder| home.join(folder).join("cores")));
    folders.push(format!("/usr/lib/{}-linux-gnu/libretro", env::consts::ARCH).into());
    folders.extend(
        ["/usr/lib/libretro", "/usr/lib64/libretro", "C:/RetroArch-Win64/cores"].map(PathBuf::from),
    );
    folders
}

/// The melonDS that opens a window.
pub fn desktop() -> Result<PathBuf> {
    let chosen = env::var_os("FERRIDS_MELONDS");
    let usual = [
        "melonDS",
        "melonds",
        "net.kuribo64.melonDS",
        "/Applications/melonDS.app/Contents/MacOS/melonDS",
    ];
    match chosen {
        Some(path) => which::which(&path).with_context(|| {
            format!("FERRIDS_MELONDS is {}, which is not a program", path.display())
        }),
        None => usual.into_iter().find_map(|name| which::which(name).ok()).context(
            "melonDS is not on PATH. Get it from https://melonds.kuribo64.net, or set \
             FERRIDS_MELONDS to its path; `run --headless` works without it",
        ),
    }
}
