//! Making, listing and removing.

use core::ops::ControlFlow;

use hadris_fat::embedded::Dir;
use hadris_fs::DirCursor;
use hadris_io::ErrorKind;

use super::Attributes;
use super::drive::Card;
use super::fat::{self, explain};
use crate::storage::StorageError;

/// Makes a folder, and any that are missing above it. One that is there already is no error.
#[doc(alias = "mkdir")]
pub fn create_dir(path: &str) -> Result<(), StorageError> {
    fat::change(|mounted| mounted.create_folder(path).map(drop))
}

/// Removes a file that is not open, or an empty folder, unless it is marked read-only.
#[doc(alias("unlink", "rmdir"))]
pub fn remove(path: &str) -> Result<(), StorageError> {
    fat::change(|mounted| {
        mounted.check_writable(path)?;
        let (folder, name) = fat::split(path);
        let folder = mounted.folder(folder)?;
        match mounted.fat.remove_file(folder, name) {
            Err(error) if error.kind() == ErrorKind::IsADirectory => {
                mounted.fat.remove_dir(folder, name)
            }
            result => result,
        }
        .map_err(explain)
    })
}

/// What is in a folder, in the card's own order, without `.` and `..`.
#[doc(alias("opendir", "readdir"))]
pub fn read_dir(path: &str) -> Result<ReadDir, StorageError> {
    fat::with_volume(|mounted| {
        Ok(ReadDir {
            card: mounted.card,
            folder: mounted.folder(path)?,
            next: Some(DirCursor::START),
        })
    })
}

/// The contents of a folder on the SD card, from [`read_dir`]. It ends after an error.
///
/// ```
/// use ferrids::storage::sd;
/// sd::create_dir("/data/crab/levels")?;
/// for entry in sd::read_dir("/data/crab")? {
///     let entry = entry?;
///     assert!(entry.is_dir() && entry.name() == "levels");
/// }
/// # Ok::<(), ferrids::storage::StorageError>(())
/// ```
pub struct ReadDir {
    card: Card,
    folder: Dir,
    next: Option<DirCursor>,
}

impl Iterator for ReadDir {
    type Item = Result<DirEntry, StorageError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (from, mut found) = (self.next.take()?, None);
        let listed = fat::with_volume_of(self.card, |mounted| {
            let listed = mounted.fat.list(self.folder, from, |entry| {
                let mut name = heapless::String::new();
                let _ = entry.chars().try_for_each(|character| name.push(character));
                let size = (!entry.is_dir()).then(|| entry.len() as u32);
                found =
                    Some(DirEntry { name, size, attributes: Attributes::of(entry.attributes()) });
                self.next = Some(entry.next_cursor());
                ControlFlow::Break(())
            });
            listed.map_err(explain)
        });
        listed.map(|()| found).transpose()
    }
}

/// A file or a folder, from [`ReadDir`]. It has room for the longest name, and so takes nearly 800
/// bytes: keep only what you need of it.
///
/// ```
/// use ferrids::storage::sd::{self, Attributes};
/// for entry in sd::read_dir("/")?.flatten() {
///     if !entry.attributes().contains(Attributes::HIDDEN) {
///         ferrids::println!("{}: {} bytes", entry.name(), entry.size());
///     }
/// }
/// # Ok::<(), ferrids::storage::StorageError>(())
/// ```
#[derive(Clone, Debug)]
pub struct DirEntry {
    /// 255 units of UTF-16, of up to three bytes each.
    name: heapless::String<765>,
    size: Option<u32>,
    attributes: Attributes,
}

impl DirEntry {
    /// Its long name, if it has one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a folder.
    pub fn is_dir(&self) -> bool {
        self.size.is_none()
    }

    /// Its flags, such as whether it is hidden.
    pub fn attributes(&self) -> Attributes {
        self.attributes
    }

    /// A file's length in bytes, or 0.
    pub fn size(&self) -> u64 {
        self.size.unwrap_or(0).into()
    }
}
