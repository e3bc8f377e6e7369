//! Why a file or a save cannot be reached.

use core::fmt;

/// Why a file or a save cannot be reached. Its text is for the player: the cause, and what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StorageError {
    /// There is no such file or folder.
    NotFound,
    /// The game cannot reach its own ROM, to read its files.
    RomNotFound,
    /// A file in the ROM is not as it was built.
    DamagedFile,
    /// The heap has no room for an asset.
    OutOfMemory,
    /// A seek went before the start of a file.
    InvalidSeek,
}

impl fmt::Display for StorageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFound => "A file is missing. Copy the game to the card again.",
            Self::RomNotFound => {
                "The game cannot find its own file. Start it from a menu such as TWiLight Menu++ or \
                 the Homebrew Menu."
            }
            Self::DamagedFile => "The game's file is damaged. Copy the game to the card again.",
            Self::OutOfMemory => "The game has run out of memory. Start it again.",
            Self::InvalidSeek => "The game tried to read before the start of a file.",
        })
    }
}

impl core::error::Error for StorageError {}
