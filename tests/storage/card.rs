//! A card that can be locked, and can lose its power.

use std::cell::RefCell;
use std::rc::Rc;

use ferrids::__private::card::{Medium, MemoryCard, insert};
use ferrids::storage::StorageError;

/// Sizes in sectors, at which a card is formatted as each kind.
pub const FAT12: u32 = 2048;
pub const FAT16: u32 = 64 * 1024;
pub const FAT32: u32 = 1200 * 1024;

/// What a power cut leaves of the sector that was being written.
#[derive(Clone, Copy, Debug)]
pub enum Tear {
    /// So many new bytes, and then the old.
    Head(usize),
    /// So many old bytes, and then the new.
    Tail(usize),
    /// Noise from this seed.
    Noise(u64),
}

#[derive(Default)]
pub struct Card {
    pub memory: MemoryCard,
    pub locked: bool,
    /// The power goes during the write of this many sectors from now.
    pub cut: Option<(usize, Tear)>,
    /// Whether it says that it has written, and has not.
    pub forgetful: bool,
    pub written: RefCell<Vec<u32>>,
}

impl Card {
    pub fn blank(sectors: u32) -> Self {
        Self::of(&MemoryCard::formatted(sectors).unwrap())
    }

    pub fn of(memory: &MemoryCard) -> Self {
        Self { memory: memory.clone(), ..Self::default() }
    }

    pub fn insert(self) -> Rc<Self> {
        let card = Rc::new(self);
        insert(Some(card.clone()));
        card
    }

    pub fn is_off(&self) -> bool {
        self.cut.is_some_and(|(at, _)| self.written.borrow().len() > at)
    }

    /// The sectors that hold a copy of a save.
    pub fn saves(&self) -> Vec<u32> {
        let sectors = self.memory.0.borrow();
        sectors
            .iter()
            .filter(|(_, bytes)| bytes.starts_with(b"ferrsave"))
            .map(|(&at, _)| at)
            .collect()
    }
}

impl Medium for Card {
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        if self.is_off() { Err(StorageError::CardFailed) } else { self.memory.read(first, into) }
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        assert!(!self.locked && from.len().is_multiple_of(512));
        for (number, new) in (first..).zip(from.chunks(512)) {
            let mut sector = [0; 512];
            self.read(number, &mut sector)?;
            self.written.borrow_mut().push(number);
            match self.cut.filter(|_| self.is_off()) {
                None if self.forgetful => {}
                None => sector.copy_from_slice(new),
                Some((_, Tear::Head(count))) => sector[..count].copy_from_slice(&new[..count]),
                Some((_, Tear::Tail(count))) => sector[count..].copy_from_slice(&new[count..]),
                Some((_, Tear::Noise(seed))) => fastrand::Rng::with_seed(seed).fill(&mut sector),
            }
            self.memory.write(number, &sector)?;
        }
        if self.is_off() { Err(StorageError::CardFailed) } else { Ok(()) }
    }

    fn is_locked(&self) -> bool {
        self.locked
    }
}
