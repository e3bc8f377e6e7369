//! Paths and folders, from the ROM's tables.

use super::{DirEntry, Place, RomSource, StorageError, image};
use crate::assets::file::LINK_ADDRESS;
use crate::assets::file::index::{self, Entry, FOLDER, LONGEST_NAME};
use crate::storage::Sector;

#[derive(Clone, Copy, Debug)]
pub(super) struct Root;

impl Root {
    pub(super) fn new() -> Self {
        Self
    }

    pub(super) fn source(self) -> Result<RomSource, StorageError> {
        image::with(|image| Ok(image.source()))
    }

    fn find(self, path: &str) -> Result<Entry, StorageError> {
        let (hash, layout) = (index::hash(path), image::layout());
        image::with(|image| {
            let bucket =
                layout.start / Sector::SIZE as u32 + 1 + index::bucket(hash, layout.buckets);
            let entries = image.cached(bucket, 1)?[..Sector::SIZE].as_chunks::<16>().0;
            let entry = entries.iter().find(|entry| entry[..8] == hash.to_le_bytes());
            let words = entry.ok_or(StorageError::NotFound)?.as_chunks().0;
            Ok(Entry::from_words(core::array::from_fn(|at| u32::from_le_bytes(words[at]))))
        })
    }

    pub(super) fn open(self, path: &str) -> Result<Extent, StorageError> {
        match self.find(path)? {
            Entry { start, length: length @ ..FOLDER, .. } => self.extent(start, length),
            _ => Err(StorageError::NotFound),
        }
    }

    pub(super) fn open_place(self, place: Place) -> Result<Extent, StorageError> {
        let offset = place.start.addr().wrapping_sub(LINK_ADDRESS) as u32;
        self.extent(image::layout().assets.saturating_add(offset), place.length as u32)
    }

    fn extent(self, start: u32, length: u32) -> Result<Extent, StorageError> {
        let is_inside = start.saturating_add(length) <= image::layout().end;
        is_inside.then_some(Extent { start, length }).ok_or(StorageError::DamagedFile)
    }

    pub(super) fn list(self, path: &str) -> Result<Listing, StorageError> {
        match self.find(path)? {
            Entry { start, length: length @ FOLDER.., .. } => {
                Ok(Listing { next: start, file: length & 0xFFFF })
            }
            _ => Err(StorageError::NotFound),
        }
    }
}

#[derive(Debug)]
pub(super) struct Extent {
    start: u32,
    pub length: u32,
}

impl Extent {
    pub(super) fn read(&mut self, offset: u32, into: &mut [u8]) -> Result<(), StorageError> {
        image::with(|image| image.read(self.start + offset, into))
    }
}

/// A place in NitroFS's name table.
#[derive(Debug)]
pub(super) struct Listing {
    next: u32,
    /// The number of the next file.
    file: u32,
}

impl Listing {
    pub(super) fn next_entry(&mut self) -> Result<Option<DirEntry>, StorageError> {
        let allocations = image::layout().allocations;
        image::with(|image| {
            loop {
                let mut bytes = [0; 1 + LONGEST_NAME];
                // The allocation table follows the names.
                if self.next >= allocations {
                    return Err(StorageError::DamagedFile);
                }
                image.read(self.next, &mut bytes)?;
                let (is_folder, length) = (bytes[0] >= 0x80, usize::from(bytes[0] & 0x7F));
                if length == 0 {
                    return Ok(None);
                }
                self.next += 1 + length as u32 + if is_folder { 2 } else { 0 };
                let mut size = None;
                if !is_folder {
                    let mut range = [[0; 4]; 2];
                    image.read(allocations + 8 * self.file, range.as_flattened_mut())?;
                    let [start, end] = range.map(u32::from_le_bytes);
                    size = Some(end.checked_sub(start).ok_or(StorageError::DamagedFile)?);
                    self.file += 1;
                }
                let name = str::from_utf8(&bytes[1..=length]).ok();
                if name != Some(index::FILE_NAME) {
                    let name = name.and_then(|name| name.try_into().ok());
                    return Ok(Some(DirEntry {
                        name: name.ok_or(StorageError::DamagedFile)?,
                        size,
                    }));
                }
            }
        })
    }
}
