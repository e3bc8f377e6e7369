//! The ROM's own file on the SD card.

#![allow(dead_code)]

use crate::storage::{Sector, StorageError};

/// The ROM's own file on the SD card, read by sectors.
pub(crate) struct RomImage(());

impl RomImage {
    /// `path` is the loader's first argument.
    pub(crate) fn open(_path: &str) -> Result<Self, StorageError> {
        Err(StorageError::NotFound)
    }

    pub(crate) fn read(&mut self, _first: u32, _into: &mut [Sector]) -> Result<(), StorageError> {
        Err(StorageError::NotFound)
    }
}
