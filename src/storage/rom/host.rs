//! The folder itself, in host tests.

extern crate std;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::{self, Vec};
use std::fs;
use std::io::{Read, Seek, SeekFrom};
pub use std::path::Path;
use std::path::PathBuf;

use super::{DirEntry, Place, RomSource, StorageError};
use crate::assets::file::index;

#[derive(Clone, Copy, Debug)]
pub(super) struct Root(&'static Path);

impl Root {
    pub(super) fn new() -> Self {
        Self(Path::new(""))
    }

    pub(super) fn at(folder: &Path) -> Self {
        Self(Box::leak(folder.into()))
    }

    pub(super) fn source(self) -> Result<RomSource, StorageError> {
        Ok(RomSource::Host)
    }

    /// Only by a spelling that works in the ROM, whatever this computer would accept.
    fn find(self, path: &str) -> Result<PathBuf, StorageError> {
        index::names(path).try_fold(self.0.to_path_buf(), |folder, name| {
            let is_there = names(&folder)?.iter().any(|other| other == name);
            is_there.then(|| folder.join(name)).ok_or(StorageError::NotFound)
        })
    }

    pub(super) fn open(self, path: &str) -> Result<Extent, StorageError> {
        let path = self.find(path)?;
        let length = size(&path)?.ok_or(StorageError::NotFound)?;
        let file = fs::File::open(path).map_err(|_| StorageError::NotFound)?;
        Ok(Extent { length, bytes: Bytes::Disk(file) })
    }

    pub(super) fn open_place(self, place: Place) -> Result<Extent, StorageError> {
        Ok(Extent { length: place.length as u32, bytes: Bytes::Linked(place.bytes()) })
    }

    pub(super) fn list(self, path: &str) -> Result<Listing, StorageError> {
        let (folder, mut entries) = (self.find(path)?, Vec::new());
        for name in names(&folder)? {
            let size = size(&folder.join(&name))?;
            let name = name.as_str().try_into().map_err(|_| StorageError::DamagedFile)?;
            entries.push(DirEntry { name, size });
        }
        entries.sort_by(|a, b| (a.is_dir(), a.name()).cmp(&(b.is_dir(), b.name())));
        Ok(Listing(entries.into_iter()))
    }
}

fn names(folder: &Path) -> Result<Vec<String>, StorageError> {
    // A ROM that was given no folder has an empty one.
    if folder.as_os_str().is_empty() {
        return Ok(Vec::new());
    }
    let entries = fs::read_dir(folder).map_err(|_| StorageError::NotFound)?.flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    Ok(names.filter(|name| !name.starts_with('.')).collect())
}

/// None for a folder.
fn size(path: &Path) -> Result<Option<u32>, StorageError> {
    let metadata = fs::metadata(path).map_err(|_| StorageError::NotFound)?;
    let size = metadata.is_file().then(|| metadata.len().try_into());
    size.transpose().map_err(|_| StorageError::DamagedFile)
}

#[derive(Debug)]
enum Bytes {
    Disk(fs::File),
    Linked(&'static [u8]),
}

#[derive(Debug)]
pub(super) struct Extent {
    pub length: u32,
    bytes: Bytes,
}

impl Extent {
    pub(super) fn read(&mut self, offset: u32, into: &mut [u8]) -> Result<(), StorageError> {
        // As long as a game card takes.
        crate::seam::cpu::wait(6 * into.len() as u64);
        let read = match &mut self.bytes {
            Bytes::Disk(file) => {
                file.seek(SeekFrom::Start(offset.into())).and_then(|_| file.read_exact(into))
            }
            Bytes::Linked(bytes) => (&bytes[offset as usize..]).read_exact(into),
        };
        read.map_err(|_| StorageError::DamagedFile)
    }
}

#[derive(Debug)]
pub(super) struct Listing(vec::IntoIter<DirEntry>);

impl Listing {
    pub(super) fn next_entry(&mut self) -> Result<Option<DirEntry>, StorageError> {
        Ok(self.0.next())
    }
}
