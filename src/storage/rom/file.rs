//! One open file.

use embedded_io::{ErrorKind, ErrorType, Read, Seek, SeekFrom};

use super::backend::Extent;
use crate::storage::StorageError;

const PIECE: usize = 64 << 10;

/// An open file in the ROM, with the [`Read`] and [`Seek`] of [`io`](crate::storage::io).
///
/// Any number can be open, and none needs closing. A read waits for the card, and fills the whole
/// buffer unless the file ends. It is fastest from a multiple of 512 bytes, into a buffer that is
/// aligned to 32 and not on the stack.
///
/// ```no_run
/// # use ferrids::storage::{Files, StorageError, io::{Read, Seek, SeekFrom}};
/// # fn run(files: Files) -> Result<(), StorageError> {
/// let (mut file, mut last) = (files.open("scores.bin")?, [0; 4]);
/// file.seek(SeekFrom::End(-4))?;
/// file.read(&mut last)?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct File {
    extent: Extent,
    position: u64,
}

impl File {
    pub(super) fn new(extent: Extent) -> Self {
        Self { extent, position: 0 }
    }

    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.extent.length as usize
    }

    /// Fills `words` from a file that should have that many left.
    pub(crate) fn read_words(&mut self, words: &mut [u32]) -> Result<(), StorageError> {
        let wanted = size_of_val(words);
        // SAFETY: any four bytes are a `u32`.
        let bytes = unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), wanted) };
        (self.read(bytes)? == wanted).then_some(()).ok_or(StorageError::DamagedFile)
    }
}

impl ErrorType for File {
    type Error = StorageError;
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, StorageError> {
        let left = u64::from(self.extent.length).saturating_sub(self.position);
        let count = buffer.len().min(left as usize);
        // Between two pieces, a stream can have the card.
        for (done, piece) in (0..).step_by(PIECE).zip(buffer[..count].chunks_mut(PIECE)) {
            self.extent.read(self.position as u32 + done, piece)?;
        }
        self.position += count as u64;
        Ok(count)
    }
}

/// A position past the end is allowed, and reads nothing.
impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> Result<u64, StorageError> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(change) => u64::from(self.extent.length).checked_add_signed(change),
            SeekFrom::Current(change) => self.position.checked_add_signed(change),
        };
        self.position = position.ok_or(StorageError::InvalidSeek)?;
        Ok(self.position)
    }
}

impl embedded_io::Error for StorageError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NotFound => ErrorKind::NotFound,
            Self::DamagedFile | Self::CardDamaged | Self::SaveDamaged => ErrorKind::InvalidData,
            Self::CardLocked | Self::ReadOnly => ErrorKind::PermissionDenied,
            Self::InvalidSeek | Self::BadPath => ErrorKind::InvalidInput,
            Self::OutOfMemory => ErrorKind::OutOfMemory,
            _ => ErrorKind::Other,
        }
    }
}
