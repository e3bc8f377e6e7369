//! Noticing that a build's files have changed.
//!
//! It polls. A few hundred files cost next to nothing, and that works on every system, on network
//! drives, and with editors that save by renaming.

pub mod keeper;

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs, thread};

const INTERVAL: Duration = Duration::from_millis(200);
/// How many files of a folder are watched.
const MOST_FILES: usize = 20_000;

/// The time and length of each file that exists.
type Stamps = BTreeMap<PathBuf, (SystemTime, u64)>;

pub struct Watcher {
    paths: Vec<PathBuf>,
    stamps: Stamps,
    looked: Instant,
    changed: bool,
}

impl Watcher {
    /// Watches files and folders. A change since `build_began` counts, as the build may have missed it.
    pub fn new(mut paths: Vec<PathBuf>, build_began: SystemTime) -> Self {
        // What a build script makes changes with the build.
        paths.retain(|path| !is_generated(path));
        let stamps = stamps(&paths);
        let build = build_began..=SystemTime::now();
        let changed = stamps.values().any(|(time, _)| build.contains(time));
        Self { paths, stamps, looked: Instant::now(), changed }
    }

    /// Cheap enough to ask at every frame.
    pub fn has_changed(&mut self) -> bool {
        if !self.changed && self.looked.elapsed() >= INTERVAL {
            self.changed = stamps(&self.paths) != self.stamps;
            self.looked = Instant::now();
        }
        self.changed
    }

    /// Waits for a change, and then for the writing to stop.
    pub fn wait(mut self) {
        while !self.has_changed() {
            thread::sleep(INTERVAL);
        }
        loop {
            let before = stamps(&self.paths);
            thread::sleep(INTERVAL / 2);
            if stamps(&self.paths) == before {
                return;
            }
        }
    }
}

/// The folder of the workspace or package. It does not ask cargo, since the manifest may be broken.
pub fn project_folder(manifest: Option<&Path>) -> Option<PathBuf> {
    let start = match manifest {
        Some(manifest) => path::absolute(manifest).ok()?.parent()?.into(),
        None => env::current_dir().ok()?,
    };
    let manifest_in = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    let packages = || start.ancestors().filter_map(|folder| Some((folder, manifest_in(folder)?)));
    let workspace = packages().find(|(_, manifest)| manifest.contains("[workspace"));
    workspace.or_else(|| packages().next()).map(|(folder, _)| folder.into())
}

fn is_generated(path: &Path) -> bool {
    let in_out_dir = path.components().any(|part| part.as_os_str() == "out");
    in_out_dir && path.ancestors().any(is_target_folder)
}

fn is_target_folder(path: &Path) -> bool {
    path.join("CACHEDIR.TAG").exists() || path.join("ferrids").join(".lock").exists()
}

fn stamps(paths: &[PathBuf]) -> Stamps {
    let mut stamps = Stamps::new();
    paths.iter().for_each(|path| stamp(path, &mut stamps));
    stamps
}

fn stamp(path: &Path, stamps: &mut Stamps) {
    let Ok(metadata) = fs::metadata(path) else { return };
    if !metadata.is_dir() {
        let time = metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        stamps.insert(path.into(), (time, metadata.len()));
        return;
    }
    if is_target_folder(path) {
        return;
    }
    for entry in fs::read_dir(path).into_iter().flatten().flatten() {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        // Editors write these, or the build does, or its output goes there.
        let noise = name.starts_with('.')
            || ["~", ".lock", ".log", ".out", ".txt", ".img", ".idx", ".melonds"]
                .iter()
                .any(|end| name.ends_with(end));
        let may_loop = entry.file_type().is_ok_and(|kind| kind.is_symlink()) && path.is_dir();
        if !noise && !may_loop && stamps.len() < MOST_FILES {
            stamp(&path, stamps);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_watched_without_what_builds_and_editors_write() {
        let folder = tempfile::tempdir().unwrap();
        let sources = ["Cargo.toml", "assets/a b.png", "src/main.rs"];
        let noise = ["Cargo.lock", "build.log", "src/.main.rs.swp", "t/CACHEDIR.TAG", "t/out/a.rs"];
        for name in sources.iter().chain(&noise) {
            ferrids_convert::files::write(&folder.path().join(name), b"").unwrap();
        }
        let paths = vec![folder.path().into(), folder.path().join("t/out/a.rs")];
        let mut watcher = Watcher::new(paths, SystemTime::UNIX_EPOCH);
        assert!(watcher.stamps.keys().eq(&sources.map(|name| folder.path().join(name))));
        assert!(watcher.has_changed(), "they were written during the build");
    }
}
