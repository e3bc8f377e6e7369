//! What is built once for a user, and shared by all of their projects.
//!
//! An entry is a folder, named after everything that it depends on. It is made under another name and
//! then renamed, and it lists its own files, so one that was cut short or partly deleted is made again.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

const ENTRIES: &str = "built";
const SERIAL: &str = "serial";
const CONTENTS: &str = "contents.txt";

/// The folder of all that ferrids keeps between projects.
pub fn cache_folder() -> PathBuf {
    let variable =
        |name: &str| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let home = |folder: &str| env::home_dir().map(|home| home.join(folder));
    let usual = match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => home("Library/Caches"),
        _ => home(".cache"),
    };
    variable("XDG_CACHE_HOME").or(usual).unwrap_or_else(env::temp_dir).join("ferrids")
}

/// The user's cache, held open so that it is not emptied meanwhile.
pub struct Cache {
    /// The user's folder of entries, and the one to use if that cannot be written.
    folders: [PathBuf; 2],
    _in_use: Option<File>,
    /// A number that the folder of entries keeps until it is deleted.
    serial: Option<Vec<u8>>,
}

impl Cache {
    /// `spare` takes the entries that the user's cache cannot.
    pub fn open(spare: &Path) -> Self {
        Self::at(&cache_folder(), spare)
    }

    /// As [`open`](Self::open), with the user's cache in `root`.
    pub fn at(root: &Path, spare: &Path) -> Self {
        let in_use = lock_file(&root.join("lock")).ok().inspect(|file| _ = file.lock_shared());
        let folder = root.join(ENTRIES);
        let _ = fs::create_dir_all(&folder);
        let _ = File::create_new(folder.join(SERIAL))
            .map(|mut file| file.write_all(unique().as_bytes()));
        let serial = fs::read(folder.join(SERIAL)).ok();
        Self { folders: [folder, spare.into()], _in_use: in_use, serial }
    }

    /// Whether it has been deleted since it was opened, which no lock can prevent.
    pub fn was_deleted(&self) -> bool {
        // Deleting takes a moment, and may reach this file last.
        thread::sleep(Duration::from_millis(200));
        fs::read(self.folders[0].join(SERIAL)).ok() != self.serial
    }

    /// The folder for loose files of one kind, which [`empty`](Self::empty) removes with the rest.
    pub fn loose(kind: &str) -> PathBuf {
        cache_folder().join(ENTRIES).join(kind)
    }

    /// The entry's folder, if it is there and whole.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        let is_whole = |entry: &PathBuf| {
            let listed = fs::read_to_string(entry.join(CONTENTS)).ok();
            listed.is_some() && listed == contents(entry).ok()
        };
        self.folders.iter().map(|folder| folder.join(name)).find(is_whole)
    }

    /// The entry's folder. If there is none, `make` fills an empty one, while others who want it wait.
    pub fn entry<E: From<io::Error>>(
        &self,
        name: &str,
        make: impl FnOnce(&Path) -> Result<(), E>,
    ) -> Result<PathBuf, E> {
        if let Some(found) = self.find(name) {
            return Ok(found);
        }
        let claim = |folder: &'_ PathBuf| -> io::Result<(PathBuf, File, PathBuf)> {
            let lock = lock_file(&folder.join(format!("{name}.lock")))?;
            wait_for(&lock, "another build that is filling the cache");
            // A killed build's compiler may still be writing to its own draft, so each has a new name.
            let drafts = folder.join(format!("{name}.drafts"));
            let _ = fs::remove_dir_all(&drafts);
            let draft = drafts.join(unique());
            fs::create_dir_all(&draft)?;
            Ok((folder.join(name), lock, draft))
        };
        let (entry, _lock, draft) = claim(&self.folders[0]).or_else(|_| claim(&self.folders[1]))?;
        let result = self.find(name).map(Ok).unwrap_or_else(|| {
            make(&draft)?;
            fs::write(draft.join(CONTENTS), contents(&draft)?)?;
            let _ = fs::remove_dir_all(&entry);
            fs::rename(&draft, &entry)?;
            Ok(entry)
        });
        draft.parent().map(fs::remove_dir_all);
        result
    }

    /// Removes every entry from the cache in `root`, once no build is using it, and gives their bytes.
    pub fn empty(root: &Path) -> io::Result<u64> {
        let folder = root.join(ENTRIES);
        if !folder.exists() {
            return Ok(0);
        }
        let lock = lock_file(&root.join("lock"))?;
        wait_for(&lock, "a build that is using the cache");
        let bytes = Self::files(&folder)?.iter().map(|(_, length)| length).sum();
        fs::remove_dir_all(folder).map(|()| bytes)
    }

    /// Every file under `folder`, in order, with its path from there and its length.
    pub fn files(folder: &Path) -> io::Result<Vec<(PathBuf, u64)>> {
        let (mut files, mut unread) = (Vec::new(), vec![PathBuf::new()]);
        while let Some(inner) = unread.pop() {
            for entry in fs::read_dir(folder.join(&inner))? {
                let entry = entry?;
                let (path, metadata) = (inner.join(entry.file_name()), entry.metadata()?);
                if metadata.is_dir() {
                    unread.push(path)
                } else {
                    files.push((path, metadata.len()))
                }
            }
        }
        files.sort();
        Ok(files)
    }

    /// Takes the lock at `path`, and says what it waits for if it must. Dropping the file frees it.
    pub fn lock(path: &Path, holder: &str) -> io::Result<File> {
        lock_file(path).inspect(|file| wait_for(file, holder))
    }
}

fn unique() -> String {
    format!("{:08x}", RandomState::new().hash_one(0) as u32)
}

fn contents(entry: &Path) -> io::Result<String> {
    let files = Cache::files(entry)?.into_iter().filter(|(path, _)| path != CONTENTS);
    Ok(files.map(|(path, length)| format!("{length} {}\n", path.display())).collect())
}

/// It holds nothing, since on Windows a lock also keeps others from reading.
fn lock_file(path: &Path) -> io::Result<File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// On a file system that has no locks, as on some networks, it goes on without, as cargo does.
fn wait_for(lock: &File, holder: &str) {
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        eprintln!("{:>12} for {holder}", "Waiting");
        let _ = lock.lock();
    }
}
