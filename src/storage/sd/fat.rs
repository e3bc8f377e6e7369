//! The mounted volume. `hadris-fat` makes every change to it, in an order that a power cut cannot
//! turn into worse than lost space.

use core::cell::UnsafeCell;
use core::ops::Range;

use hadris_fat::embedded::sync::Fat;
use hadris_fat::embedded::{self, Dir, MountToken, Options};
use hadris_fs::{CivilDate, CivilTime, DateTime, NoClock};
use hadris_io::{Error, ErrorKind, ErrorType};
use hadris_storage::sync::BlockDevice;
use hadris_storage::{BlockIndex, BlockSize};

use super::drive::Card;
use super::protection::Protection;
use super::volume::{Volume, without_drive};
use crate::seam::{Local, bus};
use crate::storage::exclusive::exclusive;
use crate::storage::{Sector, StorageError};
use crate::system::{sleep, threads};

/// How many files a game may have open.
pub(super) const FILES: usize = 8;

pub(super) struct Partition {
    card: Card,
    start: u32,
    sectors: u32,
    /// Sectors that are yet to be cleared. A new folder's come one at a time, and a card takes as long
    /// over one as over several. They go before anything else does.
    zeros: Range<u32>,
}

impl Partition {
    fn new(card: Card, start: u32, sectors: u32) -> Self {
        Self { card, start, sectors, zeros: 0..0 }
    }

    fn write_zeros(&mut self) -> Result<(), StorageError> {
        self.card.clear(core::mem::take(&mut self.zeros))
    }

    fn write(&mut self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        let is_zeros = from.len() == Sector::SIZE && from.iter().all(|&byte| byte == 0);
        if !is_zeros || first != self.zeros.end {
            self.write_zeros()?;
            self.zeros = first..first;
        }
        self.zeros.end += u32::from(is_zeros);
        if is_zeros { Ok(()) } else { self.card.write(first, from) }
    }

    fn sector(&self, first: BlockIndex, bytes: usize) -> Result<u32, StorageError> {
        let end = first.get().saturating_add((bytes / Sector::SIZE) as u64);
        (end <= self.sectors.into())
            .then(|| self.start + first.get() as u32)
            .ok_or(StorageError::CardDamaged)
    }
}

impl ErrorType for Partition {
    type Error = StorageError;
}

impl BlockDevice for Partition {
    fn block_size(&self) -> BlockSize {
        const { BlockSize::new(Sector::SIZE as u32).unwrap() }
    }

    fn block_count(&self) -> u64 {
        self.sectors.into()
    }

    fn writable(&self) -> bool {
        self.card.protection == Protection::Writable
    }

    #[inline(never)]
    fn read_blocks(
        &mut self,
        first: BlockIndex,
        into: &mut [u8],
    ) -> Result<(), Error<StorageError>> {
        let first = self.write_zeros().and(self.sector(first, into.len()));
        let read = first.and_then(|first| self.card.read(first, 0, into));
        read.map_err(|error| Error::device(error, ""))
    }

    #[inline(never)]
    fn write_blocks(&mut self, first: BlockIndex, from: &[u8]) -> Result<(), Error<StorageError>> {
        let written = self.sector(first, from.len()).and_then(|first| self.write(first, from));
        written.map_err(|error| Error::device(error, ""))
    }

    fn flush(&mut self) -> Result<(), Error<StorageError>> {
        self.write_zeros().map_err(|error| Error::device(error, ""))
    }
}

#[inline(never)]
pub(super) fn explain(error: Error<StorageError>) -> StorageError {
    error.device_error().copied().unwrap_or(match error.kind() {
        ErrorKind::NotRecognized | ErrorKind::Unsupported => StorageError::CardFormat,
        ErrorKind::NotFound | ErrorKind::NotADirectory => StorageError::NotFound,
        ErrorKind::InvalidInput
        | ErrorKind::NameTooLong
        | ErrorKind::IsADirectory
        | ErrorKind::AlreadyExists => StorageError::BadPath,
        ErrorKind::DirectoryNotEmpty => StorageError::FolderNotEmpty,
        ErrorKind::NoSpace | ErrorKind::FileTooLarge => StorageError::CardFull,
        ErrorKind::ReadOnly => StorageError::CardLocked,
        ErrorKind::LimitExceeded => StorageError::TooManyFiles,
        ErrorKind::Busy => StorageError::Busy,
        _ => StorageError::CardDamaged,
    })
}

/// With a file more than a game may open, for saves.
pub(super) type Driver = Fat<'static, Partition, { FILES + 1 }>;

pub(super) struct Mounted {
    pub(super) card: Card,
    pub(super) fat: Driver,
    /// They are kept here so that none outlives the mount.
    pub(super) files: [Option<embedded::File<'static>>; FILES],
}

exclusive!(fn with_state, hold_files() => Option<Mounted> = None);

/// Until the result is dropped, no other thread uses the card's files, and the console neither sleeps nor
/// is left.
pub(in crate::storage) fn hold_files() -> Option<impl Sized> {
    threads::FILES.enter().map(|held| (sleep::defer(), held))
}

/// The identity of a mount, once the last mount has gone.
fn token() -> &'static mut MountToken {
    struct Token(Local<UnsafeCell<MountToken>>);
    // SAFETY: only a `Mounted` borrows it, and there is one at a time.
    unsafe impl Sync for Token {}
    static TOKEN: Token = Token(Local::new(UnsafeCell::new(MountToken::new())));
    // SAFETY: as above.
    unsafe { &mut *TOKEN.0.get() }
}

fn clock() -> DateTime {
    let civil = |now: crate::system::DateTime| {
        let date = CivilDate::new(now.year.into(), now.month, now.day)?;
        DateTime::from_civil(date, CivilTime::new(now.hour, now.minute, now.second)?, None)
    };
    bus::has_console().then(|| civil(crate::system::now()).ok()).flatten().unwrap_or(NoClock::TIME)
}

#[inline(never)]
fn mount(state: &mut Option<Mounted>) -> Result<&mut Mounted, StorageError> {
    let Volume { card, start, sectors, .. } = Volume::find()?;
    state.take_if(|mounted| mounted.card != card);
    if let Some(mounted) = state {
        return Ok(mounted);
    }
    let fat = Fat::mount_with(
        Partition::new(card, start, sectors),
        token(),
        Options::new().with_clock(clock),
    );
    let fat = fat.map_err(|error| explain(error.into_error()))?;
    Ok(state.insert(Mounted { card, fat, files: [const { None }; FILES] }))
}

/// Lends the volume of whichever card is in the slot.
pub(super) fn with_volume<R>(
    work: impl FnOnce(&mut Mounted) -> Result<R, StorageError>,
) -> Result<R, StorageError> {
    with_state(|state| work(mount(state)?))
}

/// The same for a change, which is finished or undone on the card before this returns.
pub(super) fn change<R>(
    work: impl FnOnce(&mut Mounted) -> Result<R, StorageError>,
) -> Result<R, StorageError> {
    with_volume(|mounted| {
        if mounted.card.protection == Protection::Locked {
            return Err(StorageError::CardLocked);
        }
        let (result, synced) = (work(mounted), mounted.sync());
        result.and_then(|value| synced.map(|()| value))
    })
}

/// Lends the volume only if it is still this card's.
pub(super) fn with_volume_of<R>(
    card: Card,
    work: impl FnOnce(&mut Mounted) -> Result<R, StorageError>,
) -> Result<R, StorageError> {
    with_state(|state| {
        work(
            state
                .as_mut()
                .filter(|mounted| mounted.card == card)
                .ok_or(StorageError::CardFailed)?,
        )
    })
}

/// A path's folder and its last name.
pub(super) fn split(path: &str) -> (&str, &str) {
    let path = without_drive(path).trim_end_matches('/');
    path.rsplit_once('/').unwrap_or(("", path))
}

impl Mounted {
    pub(super) fn folder(&mut self, path: &str) -> Result<Dir, StorageError> {
        let (mut names, root) =
            (without_drive(path).split('/').filter(|name| !name.is_empty()), self.fat.root());
        names.try_fold(root, |folder, name| self.fat.open_dir(folder, name)).map_err(explain)
    }

    pub(super) fn create_folder(&mut self, path: &str) -> Result<Dir, StorageError> {
        self.fat.create_dir_all(self.fat.root(), without_drive(path)).map_err(explain)
    }

    #[inline(never)]
    pub(super) fn sync(&mut self) -> Result<(), StorageError> {
        self.fat.sync().map_err(explain)
    }
}

/// Replaces any file at this path with one of zeros, which has its length only once they are written.
#[cfg(feature = "save")]
#[inline(never)]
pub(in crate::storage) fn allocate(path: &str, length: u32) -> Result<(), StorageError> {
    change(|mounted| {
        let (folder, name) = split(path);
        let (folder, fat) = (mounted.create_folder(folder)?, &mut mounted.fat);
        match fat.remove_file(folder, name) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(explain(error)),
            _ => {}
        }
        let file = fat
            .open(folder, name, hadris_fs::OpenOptions::new().write().create())
            .map_err(explain)?;
        let grown = fat.set_len(&file, length.into());
        grown.and(fat.close(file)).map_err(explain)
    })
}

#[allow(dead_code, reason = "only the host makes a card")]
pub(super) fn format(sectors: u32) -> Result<(), StorageError> {
    let mut whole = Partition::new(Card::find()?, 0, sectors);
    hadris_fat::sync::format(&mut whole, &hadris_fat::FatOptions::new()).map_err(explain)?;
    whole.write_zeros()
}
