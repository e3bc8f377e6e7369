//! Why a file or a save cannot be reached.

use core::fmt;

/// Why a file or a save cannot be reached. Its text is for the player: the cause, and what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StorageError {
    /// There is no such file or folder.
    NotFound,
}

impl fmt::Display for StorageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFound => "A file is missing. Copy the game to the card again.",
        })
    }
}

impl core::error::Error for StorageError {}
