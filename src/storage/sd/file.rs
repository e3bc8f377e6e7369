//! An open file on the card.

use embedded_io::{ErrorType, Read, Seek, SeekFrom, Write};
use hadris_fat::embedded;
use hadris_fs::OpenOptions;

use super::drive::Card;
use super::fat::{self, Mounted, explain};
use crate::storage::StorageError;

/// A file on the SD card, with `embedded-io`'s [`Read`], [`Write`] and [`Seek`].
///
/// Eight can be open at once. Each call waits for the card, which can take several frames.
///
/// What is written is safe only after [`close`](Self::close) or `flush`. Dropping a file closes it
/// too, but hides any error. A power cut can leave a file half written, so keep the player's progress
/// in `storage::save`. Once the card has failed or been taken out, open the file again.
///
/// ```
/// use ferrids::storage::io::{Read, Write};
/// use ferrids::storage::sd::File;
///
/// let mut file = File::create("/data/crab/My level.txt")?;
/// file.write_all(b"sand")?;
/// file.close()?;
///
/// let mut text = [0; 16];
/// let length = File::open("/data/crab/my level.txt")?.read(&mut text)?;
/// assert_eq!(&text[..length], b"sand");
/// # Ok::<(), ferrids::storage::StorageError>(())
/// ```
#[doc(alias("fopen", "FILE"))]
pub struct File {
    card: Card,
    /// In the mount's list, until it is closed.
    index: usize,
    writable: bool,
}

impl File {
    /// Opens a file to read.
    pub fn open(path: &str) -> Result<Self, StorageError> {
        fat::with_volume(|mounted| Self::new(mounted, path, OpenOptions::new().read()))
    }

    /// Makes an empty file to write and read, in place of any that is there, and the folders above it.
    pub fn create(path: &str) -> Result<Self, StorageError> {
        Self::to_write(path, OpenOptions::new().truncate())
    }

    /// Opens a file to write and read, from its start. It is made only if it is missing.
    pub fn edit(path: &str) -> Result<Self, StorageError> {
        Self::to_write(path, OpenOptions::new())
    }

    fn to_write(path: &str, options: OpenOptions) -> Result<Self, StorageError> {
        // Outside the change, so that if that fails the file can be closed.
        let mut file = None;
        fat::change(|mounted| {
            mounted.check_writable(path)?;
            file = Some(Self::new(mounted, path, options.read().write().create())?);
            Ok(())
        })?;
        file.ok_or(StorageError::CardFailed)
    }

    fn new(mounted: &mut Mounted, path: &str, options: OpenOptions) -> Result<Self, StorageError> {
        let index =
            mounted.files.iter().position(Option::is_none).ok_or(StorageError::TooManyFiles)?;
        let ((folder, name), writable) = (fat::split(path), options.is_write());
        let folder = if writable { mounted.create_folder(folder) } else { mounted.folder(folder) }?;
        mounted.files[index] = Some(mounted.fat.open(folder, name, options).map_err(explain)?);
        Ok(Self { card: mounted.card, index, writable })
    }

    /// Its length in bytes.
    pub fn size(&self) -> Result<u64, StorageError> {
        self.with(|fat, file| fat.stat(file).map(|metadata| metadata.len()).map_err(explain))
    }

    /// Finishes writing, and says whether that worked.
    pub fn close(mut self) -> Result<(), StorageError> {
        self.release()
    }

    fn release(&mut self) -> Result<(), StorageError> {
        let index = core::mem::replace(&mut self.index, fat::FILES);
        fat::with_volume_of(self.card, |mounted| {
            let Some(file) = mounted.files.get_mut(index).and_then(Option::take) else {
                return Ok(());
            };
            mounted.fat.close(file).map_err(explain)?;
            if self.writable { mounted.sync() } else { Ok(()) }
        })
    }

    fn with<R>(
        &self,
        work: impl FnOnce(&mut fat::Driver, &embedded::File<'_>) -> Result<R, StorageError>,
    ) -> Result<R, StorageError> {
        fat::with_volume_of(self.card, |mounted| {
            work(
                &mut mounted.fat,
                mounted.files[self.index].as_ref().ok_or(StorageError::CardFailed)?,
            )
        })
    }
}

impl Drop for File {
    fn drop(&mut self) {
        let _ = self.release();
    }
}

impl core::fmt::Debug for File {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("File").field("writable", &self.writable).finish_non_exhaustive()
    }
}

impl ErrorType for File {
    type Error = StorageError;
}

impl Read for File {
    fn read(&mut self, into: &mut [u8]) -> Result<usize, StorageError> {
        self.with(|fat, file| fat.read(file, into).map_err(explain))
    }
}

impl Write for File {
    fn write(&mut self, from: &[u8]) -> Result<usize, StorageError> {
        if !self.writable {
            return Err(StorageError::ReadOnly);
        }
        self.with(|fat, file| fat.write(file, from).map_err(explain))
    }

    fn flush(&mut self) -> Result<(), StorageError> {
        if self.writable { fat::with_volume_of(self.card, Mounted::sync) } else { Ok(()) }
    }
}

/// Writing past the end fills the gap with zeros.
impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> Result<u64, StorageError> {
        let to = match to {
            SeekFrom::Start(offset) => hadris_io::SeekFrom::Start(offset),
            SeekFrom::End(offset) => hadris_io::SeekFrom::End(offset),
            SeekFrom::Current(offset) => hadris_io::SeekFrom::Current(offset),
        };
        self.with(|fat, file| fat.seek(file, to).or(Err(StorageError::InvalidSeek)))
    }
}
