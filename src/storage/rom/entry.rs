//! What the ROM's files say of themselves.

use crate::assets::file::index::LONGEST_NAME;

/// How the game reaches its ROM, from [`Files::source`](super::Files::source).
///
/// The loader decides, and their speeds differ widely. It is worth showing beside a report of a fault.
///
/// ```no_run
/// # use ferrids::storage::{Files, RomSource};
/// # fn run(files: Files) {
/// let must_keep_the_card_in = files.source() == Ok(RomSource::SdCard);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RomSource {
    /// As a file on a flashcart's SD card, or a DSi's.
    SdCard,
    /// As memory, in a Slot-2 cartridge.
    Slot2,
    /// By a game card's commands, as on an emulator.
    GameCard,
    /// In a host test, or a web page.
    Host,
}

/// A file or a folder, from [`Files::read_dir`](super::Files::read_dir).
///
/// It has its own name alone: put its folder's in front to open it.
///
/// ```no_run
/// # use ferrids::storage::{Files, StorageError};
/// # fn run(files: Files) -> Result<(), StorageError> {
/// let entries = files.read_dir("levels")?.flatten();
/// let bytes: usize = entries.filter(|entry| !entry.is_dir()).map(|entry| entry.size()).sum();
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DirEntry {
    pub(super) name: heapless::String<LONGEST_NAME>,
    /// None for a folder.
    pub(super) size: Option<u32>,
}

impl DirEntry {
    /// Its own name, without its folder's.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a folder.
    pub fn is_dir(&self) -> bool {
        self.size.is_none()
    }

    /// A file's length in bytes, and 0 for a folder.
    pub fn size(&self) -> usize {
        self.size.unwrap_or(0) as usize
    }
}
