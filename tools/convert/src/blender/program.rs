//! Finding Blender.

use std::env;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};

const VARIABLE: &str = "FERRIDS_BLENDER";

/// The program that `FERRIDS_BLENDER` names, or else the one on the `PATH`, or where its installer
/// puts it.
pub fn find() -> Result<PathBuf> {
    let on_path = |name: &Path| {
        let folders = env::var_os("PATH").unwrap_or_default();
        // An empty entry is the current folder, which may have come with the model.
        let mut folders = env::split_paths(&folders).filter(|folder| folder.is_absolute());
        folders.find_map(|folder| Some(folder.join(name)).filter(|path| path.is_file()))
    };
    let found = match env::var_os(VARIABLE).filter(|name| !name.is_empty()).map(PathBuf::from) {
        Some(name) => within(&name).or_else(|| on_path(&name)).with_context(|| {
            format!("{VARIABLE} is {}, and there is no such program", name.display())
        }),
        None => on_path(format!("blender{}", env::consts::EXE_SUFFIX).as_ref())
            .or_else(|| usual_folders().iter().find_map(|folder| newest_in(folder)))
            .with_context(|| {
                format!("Blender was not found; install it, or set {VARIABLE} to its program")
            }),
    };
    Ok(path::absolute(found?)?)
}

fn usual_folders() -> Vec<PathBuf> {
    let under = |variable, folder| Some(Path::new(&env::var_os(variable)?).join(folder));
    let folders = match env::consts::OS {
        "windows" => vec![
            under("ProgramFiles", "Blender Foundation"),
            under("ProgramFiles(x86)", r"Steam\steamapps\common"),
        ],
        "macos" => vec![
            Some("/Applications".into()),
            under("HOME", "Applications"),
            under("HOME", "Library/Application Support/Steam/steamapps/common/Blender"),
        ],
        _ => vec![],
    };
    folders.into_iter().flatten().collect()
}

/// The program, given itself, its folder, or its bundle on macOS.
fn within(path: &Path) -> Option<PathBuf> {
    let inner = ["blender.exe", "Contents/MacOS/Blender", "blender"].map(|name| path.join(name));
    [path.to_owned()].into_iter().chain(inner).find(|path| path.is_file())
}

/// Among those such as `Blender 4.5` and `Blender.app`.
fn newest_in(folder: &Path) -> Option<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).ok()?.flatten().filter(|entry| entry.path().is_dir()) {
        if let Some(rest) = entry.file_name().to_string_lossy().strip_prefix("Blender") {
            let numbers = rest.split([' ', '.', '-']).filter_map(|part| part.parse().ok());
            let version: Vec<u32> = numbers.collect();
            found.extend(within(&entry.path()).map(|program| (version, program)));
        }
    }
    found.into_iter().max().map(|(_, program)| program)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_that_is_installed_is_taken() {
        let folder = tempfile::tempdir().unwrap();
        let add = |name: &str| {
            crate::files::write(&folder.path().join(name), b"").unwrap();
            Some(folder.path().join(name))
        };
        add("Blender 9.0/readme.html");
        add("Other 9.0/blender.exe");
        assert_eq!(newest_in(folder.path()), None);
        assert_eq!(add("Blender.app/Contents/MacOS/Blender"), newest_in(folder.path()));
        let newest = add("Blender 4.10/blender.exe");
        add("Blender 4.5/blender.exe");
        assert_eq!(newest_in(folder.path()), newest);
    }
}
