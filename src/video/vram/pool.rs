//! The banks that share a role, and the allocator over them.

use super::{Allocator, Bank, BankId, Mapping};

/// A bank in its place.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub bank: BankId,
    role: u8,
    offset: u8,
    /// Bytes from the start of the role's memory.
    pub start: usize,
}

impl Placed {
    pub(crate) fn map(&self) {
        self.bank.map(self.role, self.offset);
    }

    pub(crate) fn range(&self) -> core::ops::Range<usize> {
        self.start..self.start + self.bank.size()
    }
}

pub(crate) struct Pool<const N: usize> {
    pub allocator: Allocator<N>,
    pub banks: heapless::Vec<Placed, 7>,
}

impl<const N: usize> Pool<N> {
    pub(crate) const fn new() -> Self {
        Self { allocator: Allocator::new(), banks: heapless::Vec::new() }
    }

    /// Maps a bank at the lowest of its places that is free.
    #[track_caller]
    pub(crate) fn add(&mut self, mapping: Mapping) {
        self.add_from(mapping, 0);
    }

    /// As [`add`](Self::add), but passes over the bank's first `skip` places.
    #[track_caller]
    pub(crate) fn add_from(&mut self, Mapping { bank, role, places }: Mapping, skip: usize) {
        for (offset, &kib) in (0..).zip(places).skip(skip) {
            let placed = Placed { bank, role, offset, start: usize::from(kib) * 1024 };
            if self.allocator.add(placed.range()) {
                placed.map();
                // No role has more banks than the vector holds.
                let _ = self.banks.push(placed);
                return;
            }
        }
        panic!(
            "other banks fill each place where bank {} can go; add larger ones first",
            bank.letter()
        );
    }

    /// Gives a bank back, if it is here and holds nothing.
    pub(crate) fn remove<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        let index = self.banks.iter().position(|placed| placed.bank.letter() == LETTER)?;
        self.allocator.remove(self.banks[index].range()).then(|| {
            self.banks.swap_remove(index).bank.switch_off();
            Bank(())
        })
    }
}
