//! The folder itself in a host test, or its bundle in a web page.

extern crate std;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::{self, Vec};
use std::fs;
use std::io::{Read, Seek, SeekFrom};
pub use std::path::Path;
use std::path::PathBuf;

use super::{DirEntry, Place, RomSource, StorageError, bundle};
use crate::assets::file::index;
use crate::system::threads::CARD;

#[derive(Clone, Copy, Debug)]
pub(super) enum Root {
    Folder(&'static Path),
    Bundle(&'static [u8]),
}

impl Root {
    pub(super) fn new() -> Self {
        Self::Bundle(&[])
    }

    pub(super) fn at(folder: &Path) -> Self {
        // A ROM that was given no folder has an empty one.
        if folder == "" { Self::new() } else { Self::Folder(Box::leak(folder.into())) }
    }

    pub(super) fn source(self) -> Result<RomSource, StorageError> {
        Ok(RomSource::Host)
    }

    pub(super) fn open(self, path: &str) -> Result<Extent, StorageError> {
        match self {
            Self::Folder(root) => {
                let path = find(root, path)?;
                let length = size(&path)?.ok_or(StorageError::NotFound)?;
                let file = fs::File::open(path).map_err(|_| StorageError::NotFound)?;
                Ok(Extent { length, bytes: Bytes::Disk(file) })
            }
            Self::Bundle(bundle) => {
                let path = Vec::from_iter(index::names(path)).join("/");
                let found = bundle::entries(bundle).find(|entry| entry.0 == path);
                self.open_place(Place::of(found.ok_or(StorageError::NotFound)?.1))
            }
        }
    }

    pub(super) fn open_place(self, place: Place) -> Result<Extent, StorageError> {
        Ok(Extent { length: place.length as u32, bytes: Bytes::Linked(place.bytes()) })
    }

    pub(super) fn list(self, path: &str) -> Result<Listing, StorageError> {
        let mut entries = match self {
            Self::Folder(root) => list_folder(&find(root, path)?),
            Self::Bundle(bundle) => list_bundle(bundle, path),
        }?;
        entries.sort_by(|a, b| (a.is_dir(), a.name()).cmp(&(b.is_dir(), b.name())));
        Ok(Listing(entries.into_iter()))
    }
}

fn entry(name: &str, size: Option<u32>) -> Result<DirEntry, StorageError> {
    Ok(DirEntry { name: name.try_into().map_err(|_| StorageError::DamagedFile)?, size })
}

fn list_bundle(bundle: &[u8], path: &str) -> Result<Vec<DirEntry>, StorageError> {
    let folder: String = index::names(path).flat_map(|name| [name, "/"]).collect();
    let (mut entries, mut is_there) = (Vec::new(), folder.is_empty());
    for (path, contents) in bundle::entries(bundle) {
        match path.strip_prefix(&folder).map(|rest| (rest, rest.split_once('/'))) {
            Some(("", _)) => is_there = true,
            Some((name, None)) => entries.push(entry(name, Some(contents.len() as u32))?),
            Some((_, Some((name, "")))) => entries.push(entry(name, None)?),
            _ => {}
        }
    }
    is_there.then_some(entries).ok_or(StorageError::NotFound)
}

fn list_folder(folder: &Path) -> Result<Vec<DirEntry>, StorageError> {
    names(folder)?.iter().map(|name| entry(name, size(&folder.join(name))?)).collect()
}

/// Only by a spelling that works in the ROM, whatever this computer would accept.
fn find(root: &Path, path: &str) -> Result<PathBuf, StorageError> {
    index::names(path).try_fold(root.to_path_buf(), |folder, name| {
        let is_there = names(&folder)?.iter().any(|other| other == name);
        is_there.then(|| folder.join(name)).ok_or(StorageError::NotFound)
    })
}

fn names(folder: &Path) -> Result<Vec<String>, StorageError> {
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
        // As on a flashcart, it waits for a write. It takes as long as a game card does.
        let _held = CARD.hold().ok_or(StorageError::Busy)?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bundle_answers_as_its_folder_does() {
        let folder = std::env::temp_dir().join(std::format!("bundle-{}", std::process::id()));
        let mut bytes = Vec::new();
        for path in ["b", "a/", "a/c.txt", "a/empty/", "ab/", "ab/é"] {
            let contents = if path.ends_with('/') { "" } else { path };
            bundle::add(&mut bytes, path, contents.as_bytes());
            match contents {
                "" => fs::create_dir_all(folder.join(path)),
                _ => fs::create_dir_all(&folder).and(fs::write(folder.join(path), contents)),
            }
            .unwrap();
        }
        let answers = |root: Root, path| {
            let contents = root.open(path).map(|mut file| {
                let mut contents = alloc::vec![0; file.length as usize];
                file.read(0, &mut contents).map(|()| contents)
            });
            (contents, root.list(path).map(|listing| Vec::from_iter(listing.0)))
        };
        let (bundle, disk) = (Root::Bundle(bytes.leak()), Root::at(&folder));
        for path in ["", "/", "a", "A", "a/", "b", "b/", "nitro:/a\\c.txt", "a/empty", "ab/é", "z"]
        {
            assert_eq!(answers(bundle, path), answers(disk, path), "{path}");
        }
        assert_eq!(answers(bundle, "ab/é").0, Ok(Ok("ab/é".into())));
        fs::remove_dir_all(folder).unwrap();
    }
}
