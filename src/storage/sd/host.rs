//! The host's stand-in for a slot. Each thread has one, which starts with a blank card.

extern crate std;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use core::cell::{Cell, RefCell};

use super::protection::Protection;
use crate::storage::{Sector, StorageError};

/// A blank card has 64 MiB.
pub(crate) const BLANK_SECTORS: u32 = 128 * 1024;

/// Waits as long as a quick flashcart would over a command, so that loading and saving take frames, as they
/// do on a console.
pub(crate) fn take_time(bytes: usize) {
    crate::seam::cpu::wait(5_000 + 6 * bytes as u64);
}

/// A card. Buffers hold whole sectors.
pub trait Medium {
    /// Fills `into` from sector `first` on.
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError>;
    /// Stores `from` at sector `first` on.
    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError>;
    /// Whether its switch is at Lock.
    fn is_locked(&self) -> bool {
        false
    }
}

/// A card in memory, which keeps only the sectors that are not all zeros.
#[derive(Clone, Default)]
pub struct MemoryCard(pub RefCell<BTreeMap<u32, [u8; Sector::SIZE]>>);

impl MemoryCard {
    /// An empty FAT volume of so many sectors.
    #[cfg(feature = "sd")]
    pub fn formatted(sectors: u32) -> Result<Self, StorageError> {
        let card = Rc::new(Self::default());
        let before = (CARD.replace(Some(card.clone())), CHOSEN.replace(true), ERROR.take());
        CHANGED.set(true);
        let formatted = super::fat::format(sectors);
        CARD.set(before.0);
        CHOSEN.set(before.1);
        ERROR.set(before.2);
        CHANGED.set(true);
        formatted.map(|()| Rc::unwrap_or_clone(card))
    }
}

impl Medium for MemoryCard {
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        for (number, sector) in (first..).zip(into.as_chunks_mut().0) {
            *sector = *self.0.borrow().get(&number).unwrap_or(&Sector::ZERO.0);
        }
        Ok(())
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        for (number, &sector) in (first..).zip(from.as_chunks().0) {
            if sector == Sector::ZERO.0 {
                self.0.borrow_mut().remove(&number);
            } else {
                self.0.borrow_mut().insert(number, sector);
            }
        }
        Ok(())
    }
}

std::thread_local! {
    static CARD: RefCell<Option<Rc<dyn Medium>>> = const { RefCell::new(None) };
    static CHANGED: Cell<bool> = const { Cell::new(false) };
    static CHANGES: Cell<u32> = const { Cell::new(0) };
    static CHOSEN: Cell<bool> = const { Cell::new(false) };
    static ERROR: Cell<Option<StorageError>> = const { Cell::new(None) };
}

/// Changes this thread's card, or takes it out.
pub fn insert(card: Option<Rc<dyn Medium>>) {
    CARD.set(card);
    note_change();
    CHOSEN.set(true);
}

/// In a host test, makes every use of the card fail with this error, until it is called with `None`.
/// It is for testing what the game then tells the player. The card keeps its contents.
///
/// ```
/// use ferrids::storage::{StorageError, sd};
/// sd::simulate_error(Some(StorageError::NoCard));
/// assert_eq!(sd::check(), Err(StorageError::NoCard));
/// ```
pub fn simulate_error(error: Option<StorageError>) {
    ERROR.set(error);
    note_change();
}

/// Has this thread's drivers forget what they know of the card.
pub(crate) fn note_change() {
    CHANGED.set(true);
    CHANGES.set(CHANGES.get().wrapping_add(1));
}

/// A count that rises whenever the card is changed or written.
pub(crate) fn changes() -> u32 {
    CHANGES.get()
}

/// The card, for a game on a `Machine`.
pub(crate) fn lend() -> Result<Rc<dyn Medium>, StorageError> {
    #[cfg(feature = "sd")]
    provide_card();
    card()
}

fn card() -> Result<Rc<dyn Medium>, StorageError> {
    ERROR.get().map_or_else(|| CARD.with_borrow(Clone::clone).ok_or(StorageError::NoCard), Err)
}

/// Puts a blank card in a slot that nobody has filled or emptied.
#[cfg(feature = "sd")]
pub(super) fn provide_card() {
    if ERROR.get().is_none() && !CHOSEN.replace(true) {
        insert(MemoryCard::formatted(BLANK_SECTORS).ok().map(|card| Rc::new(card) as _));
    }
}

pub(super) fn start() -> Result<Protection, StorageError> {
    CHANGED.set(false);
    Ok(if card()?.is_locked() { Protection::Locked } else { Protection::Writable })
}

pub(super) fn is_unchanged() -> bool {
    !CHANGED.get()
}

pub(super) fn reaches(_: &[u8]) -> bool {
    true
}

pub(super) fn read(first: u32, into: &mut [u8]) -> Result<(), StorageError> {
    unchanged_card()?.read(first, into)
}

#[cfg(feature = "sd")]
pub(super) fn write(first: u32, from: &[u8]) -> Result<(), StorageError> {
    CHANGES.set(CHANGES.get().wrapping_add(1));
    unchanged_card()?.write(first, from)
}

/// As on a console, a card that has not been started does not answer.
fn unchanged_card() -> Result<Rc<dyn Medium>, StorageError> {
    card().and_then(|card| is_unchanged().then_some(card).ok_or(StorageError::CardFailed))
}

/// The bytes from the card's start to the end of its volume, for the tool to check an image by.
pub fn volume_end() -> Result<u64, StorageError> {
    let volume = super::volume::Volume::find()?;
    Ok(u64::from(volume.start + volume.sectors) * Sector::SIZE as u64)
}
