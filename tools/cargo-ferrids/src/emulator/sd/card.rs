//! A card's image.
//!
//! Each write goes to the file at once, in the game's own order. So however the tool ends, the image
//! is as a real card would be after a power cut.

use std::cell::{OnceCell, RefCell};
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ferrids::__private::card::{Medium, MemoryCard, insert, volume_end};
use ferrids::storage::{StorageError, sd};

pub const SECTOR: usize = 512;
const SMALLEST_BLANK: u64 = 256 << 20;

pub struct Card {
    path: Option<PathBuf>,
    /// A blank card stays in `memory` until it is first written.
    file: OnceCell<File>,
    memory: MemoryCard,
    bytes: u64,
    locked: bool,
    /// What went wrong with the file, which a game can only be told as a failed card.
    fault: RefCell<Option<io::Error>>,
}

/// Where melonDS notes the size of an image that it made, whose file is shorter.
fn index_of(image: &Path) -> PathBuf {
    image.with_added_extension("idx")
}

impl Card {
    /// An image that is read-only is a locked card. No other run can have it until it is dropped.
    pub fn open(path: &Path) -> Result<Rc<Self>> {
        Self::open_image(path).with_context(|| path.display().to_string())
    }

    fn open_image(path: &Path) -> Result<Rc<Self>> {
        let metadata = fs::metadata(path)?;
        ensure!(metadata.is_file(), "it is not a file, so it is no card's image");
        let writable = File::options().read(true).write(true).open(path).ok();
        let writable = writable.filter(|_| !metadata.permissions().readonly());
        let locked = writable.is_none();
        let file = writable.map_or_else(|| File::open(path), Ok)?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            eprintln!("{:>12} for another run to finish with {}", "Waiting", path.display());
            file.lock()?;
        }
        let index = fs::read_to_string(index_of(path)).unwrap_or_default();
        let noted = index.lines().find_map(|line| line.strip_prefix("SIZE ")?.trim().parse().ok());
        let card = Rc::new(Self {
            path: Some(path.into()),
            bytes: file.metadata()?.len().max(noted.unwrap_or(0)),
            file: file.into(),
            memory: MemoryCard::default(),
            locked,
            fault: RefCell::default(),
        });
        match card.inserted(volume_end) {
            Ok(bytes) if bytes <= card.bytes => Ok(card),
            Ok(bytes) => bail!(
                "it is cut short: it has {} bytes, and its volume ends at {bytes}",
                card.bytes
            ),
            Err(_) => card.check().and_then(|()| {
                bail!(
                    "it has no FAT16 or FAT32 volume; `mkfs.vfat -C CARD.img 65536` makes an image"
                )
            }),
        }
    }

    /// An empty card, with room for the copy of a ROM that melonDS makes, and a place to keep it.
    pub fn blank(path: Option<PathBuf>, rom_bytes: usize) -> Result<Rc<Self>> {
        let bytes = SMALLEST_BLANK.max(4 * (rom_bytes as u64).next_power_of_two());
        let memory = MemoryCard::formatted((bytes / SECTOR as u64) as u32)
            .context("cannot format a card")?;
        let (file, fault) = (OnceCell::new(), RefCell::default());
        Ok(Rc::new(Self { path, file, memory, bytes, locked: false, fault }))
    }

    /// Has the SDK's own file system work on this card.
    fn inserted<T>(self: &Rc<Self>, work: impl FnOnce() -> T) -> T {
        insert(Some(self.clone()));
        let result = work();
        insert(None);
        result
    }

    /// Puts a file in the root, unless the same one is there.
    pub fn store(self: &Rc<Self>, name: &str, bytes: &[u8]) -> Result<()> {
        use ferrids::storage::io::{Read, Write};
        let is_same = |mut file: sd::File| {
            let mut stored = vec![0; bytes.len()];
            file.size() == Ok(bytes.len() as u64)
                && file.read_exact(&mut stored).is_ok()
                && stored == bytes
        };
        let stored = self.inserted(|| {
            if sd::File::open(name).is_ok_and(is_same) {
                return Ok(());
            }
            let mut file = sd::File::create(name)?;
            file.write_all(bytes).and(file.close()).inspect_err(|_| _ = sd::remove(name))
        });
        self.check()?;
        stored.map_err(|error| anyhow!("{}: cannot copy {name} to it: {error}", self.name()))
    }

    fn name(&self) -> std::path::Display<'_> {
        self.path.as_deref().unwrap_or(Path::new("the card")).display()
    }

    /// Fails if the image's file has.
    pub fn check(&self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err).with_context(|| format!("cannot use {}", self.name()))
    }

    /// The image's path, for another program. The file is made if need be.
    pub fn share(&self) -> Result<PathBuf> {
        let file = self.file().with_context(|| format!("cannot write {}", self.name()))?;
        // There a lock also keeps the emulator out.
        if let Some(file) = file.filter(|_| cfg!(windows)) {
            file.unlock()?;
        }
        Ok(std::path::absolute(self.path.as_ref().context("the card has no file")?)?)
    }

    /// The file of a card that is kept. It appears whole or not at all.
    fn file(&self) -> io::Result<Option<&File>> {
        let Some(path) = self.path.as_ref().filter(|_| self.file.get().is_none()) else {
            return Ok(self.file.get());
        };
        let folder = std::path::absolute(path)?.with_file_name("");
        let draft = tempfile::Builder::new().prefix(".card").tempfile_in(folder)?;
        draft.as_file().set_len(self.bytes)?;
        for (&number, sector) in self.memory.0.borrow().iter() {
            at(draft.as_file(), number)?.write_all(sector)?;
        }
        draft.as_file().sync_all()?;
        let _ = draft.as_file().try_lock();
        let file = match draft.persist_noclobber(path) {
            Ok(file) => {
                // melonDS would trust one that is left from an earlier image.
                let _ = fs::remove_file(index_of(path));
                file
            }
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                eprintln!(
                    "warning: another run has made {}, so this run's card is not kept",
                    path.display()
                );
                failure.file.into_file()
            }
            Err(failure) => return Err(failure.error),
        };
        Ok(Some(self.file.get_or_init(|| file)))
    }

    fn noting(&self, result: io::Result<()>) -> Result<(), StorageError> {
        result.map_err(|error| {
            self.fault.replace(Some(error));
            StorageError::CardFailed
        })
    }
}

fn at(mut file: &File, sector: u32) -> io::Result<&File> {
    file.seek(SeekFrom::Start(u64::from(sector) * SECTOR as u64)).map(|_| file)
}

impl Medium for Card {
    /// Past the file's end are zeros, since a game reads a little ahead.
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        let Some(file) = self.file.get() else { return self.memory.read(first, into) };
        self.noting(at(file, first).and_then(|file| file.chain(io::repeat(0)).read_exact(into)))
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        if self.locked || u64::from(first) * SECTOR as u64 + from.len() as u64 > self.bytes {
            return Err(StorageError::CardFailed);
        }
        match self.file().transpose() {
            Some(file) => self.noting(file.and_then(|file| at(file, first)?.write_all(from))),
            None => self.memory.write(first, from),
        }
    }

    fn is_locked(&self) -> bool {
        self.locked
    }
}
