//! The SD card. It stays with the test, whose own card it is, and the game asks for its sectors.

use alloc::rc::Rc;
use alloc::vec;
use core::cell::RefCell;
use std::io;

use super::end::End;
use super::wire::{Tag, Wire, words};
use crate::storage::StorageError;
use crate::storage::sd::slot::{self, Medium, MemoryCard};
use crate::system::TICKS_PER_SECOND;

const WRITABLE: u32 = 0;
const LOCKED: u32 = 1;

/// What can be wrong with a card. Any other error counts as the first.
const ERRORS: [StorageError; 8] = {
    use StorageError::*;
    [CardFailed, NoCard, NoDriver, CardLocked, CardFull, CardFormat, CardDamaged, SlotShut]
};

/// Whether the card is locked, or why it cannot be used.
fn encode(state: Result<bool, StorageError>) -> u32 {
    let number = |error| ERRORS.iter().position(|&it| it == error).unwrap_or(0) as u32;
    state.map_or_else(|error| LOCKED + 1 + number(error), u32::from)
}

fn decode(state: u32) -> Result<bool, StorageError> {
    match state {
        WRITABLE | LOCKED => Ok(state == LOCKED),
        _ => Err(ERRORS[(state - LOCKED - 1) as usize]),
    }
}

/// The test's side.
#[derive(Default)]
pub(super) struct Lender {
    /// The slot's count of changes when the game last heard of it. With its own card, the slot's state.
    known: Option<u32>,
    /// In place of the test's, which two games at once would damage. It fails when that does.
    own: Option<MemoryCard>,
}

impl Lender {
    /// With a blank card that only the game sees.
    pub(super) fn with_own_card() -> Self {
        #[cfg(feature = "sd")]
        let card = MemoryCard::formatted(slot::BLANK_SECTORS).unwrap_or_default();
        #[cfg(not(feature = "sd"))]
        let card = MemoryCard::default();
        Self { known: None, own: Some(card) }
    }

    /// For a game that has just been switched on.
    pub(super) fn forget(&mut self) {
        self.known = None;
    }

    /// Tells the game if the test has touched the card since it last did.
    pub(super) fn announce(&mut self, wire: &mut Wire) -> io::Result<()> {
        let state = encode(slot::lend().map(|card| card.is_locked()));
        // Another console's writes are no news to a game with its own card.
        let news = if self.own.is_some() { state } else { slot::changes() };
        if self.known.replace(news) == Some(news) {
            return Ok(());
        }
        wire.send(Tag::Card, &[state], &[])
    }

    pub(super) fn serve(&mut self, wire: &mut Wire, tag: Tag, body: &[u8]) -> io::Result<()> {
        let ([first], rest) = words(body);
        let mut read = vec![0; if tag == Tag::Read { words::<1>(rest).0[0] as usize } else { 0 }];
        let mut transfer = |card: &dyn Medium| match tag {
            Tag::Read => card.read(first, &mut read),
            _ => card.write(first, rest),
        };
        let done = slot::lend().and_then(|card| match &self.own {
            Some(own) => transfer(own),
            None => {
                if tag == Tag::Write {
                    slot::note_change();
                }
                transfer(&*card)
            }
        });
        if self.own.is_none() {
            self.known = Some(slot::changes());
        }
        wire.send(tag, &[encode(done.map(|()| false))], &read)
    }
}

/// The game's side.
struct Borrowed {
    end: Rc<RefCell<End>>,
    is_locked: bool,
    /// After each write.
    busy_ticks: u64,
}

/// Puts the test's card in the game's slot.
pub(super) fn insert(end: &Rc<RefCell<End>>, state: u32, busy_milliseconds: u32) {
    let state = decode(state);
    let busy_ticks = u64::from(busy_milliseconds) * u64::from(TICKS_PER_SECOND) / 1000;
    let card = Borrowed { end: end.clone(), is_locked: state == Ok(true), busy_ticks };
    slot::insert(Some(Rc::new(card)));
    slot::simulate_error(state.err());
}

impl Borrowed {
    fn ask(
        &self,
        tag: Tag,
        head: &[u32],
        from: &[u8],
        into: &mut [u8],
    ) -> Result<(), StorageError> {
        slot::take_time(from.len() + into.len());
        crate::seam::host::outside_game(|| {
            let mut end = self.end.borrow_mut();
            end.send(tag, head, from);
            let body = end.receive().ok_or(StorageError::NoCard)?.1;
            let ([state], bytes) = words(&body);
            into.copy_from_slice(bytes);
            decode(state).map(drop)
        })
    }
}

impl Medium for Borrowed {
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        self.ask(Tag::Read, &[first, into.len() as u32], &[], into)
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        self.ask(Tag::Write, &[first], from, &mut [])?;
        crate::seam::cpu::wait_out(self.busy_ticks);
        Ok(())
    }

    fn is_locked(&self) -> bool {
        self.is_locked
    }
}
