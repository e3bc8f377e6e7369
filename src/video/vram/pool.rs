//! The banks that share a role, and the allocator over them.

use core::ops::Range;

use super::{Allocator, Bank, BankId, Mapping, VideoMemory};

/// A bank in its place.
#[derive(Clone, Copy)]
pub(crate) struct MappedBank {
    pub bank: BankId,
    mapping: Mapping,
    offset: u8,
    /// Bytes from the start of the role's memory.
    pub start: usize,
}

impl MappedBank {
    fn new(mapping: Mapping, offset: usize) -> Self {
        let start = usize::from(mapping.places[offset]) * 1024;
        Self { bank: mapping.bank, mapping, offset: offset as u8, start }
    }

    pub(crate) fn map(&self) {
        self.bank.map(self.mapping.role, self.offset);
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start..self.start + self.bank.size()
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.start < other.range().end && other.start < self.range().end
    }

    /// Copies in a smaller bank that lies within this one's place, and switches that one off.
    fn absorb(&self, small: &Self) {
        self.bank.map_plain();
        small.bank.map_plain();
        let bytes = small.bank.size();
        let from = VideoMemory::new(small.bank.plain_address(), bytes);
        VideoMemory::new(self.bank.plain_address() + small.start - self.start, bytes)
            .write_all((0..from.len()).map(|index| from.read(index)));
        small.bank.switch_off();
    }
}

/// No two of its banks are ever mapped over one another.
pub(crate) struct Pool<const N: usize> {
    pub allocator: Allocator<N>,
    /// No role has more banks than this holds.
    pub banks: heapless::Vec<MappedBank, 7>,
    /// Banks that are switched off, since others fill each of their places.
    spares: heapless::Vec<Mapping, 7>,
}

impl<const N: usize> Pool<N> {
    pub(crate) const fn new() -> Self {
        Self {
            allocator: Allocator::new(),
            banks: heapless::Vec::new(),
            spares: heapless::Vec::new(),
        }
    }

    /// Maps a bank at the lowest of its places that is free. Failing that, it takes the place and the
    /// contents of smaller banks, which move on. Failing that, it waits as a spare.
    pub(crate) fn add(&mut self, mapping: Mapping) {
        self.add_from(mapping, 0);
    }

    /// As [`add`](Self::add), but the bank's first `skip` places are the last that it tries.
    pub(crate) fn add_from(&mut self, mapping: Mapping, skip: usize) {
        let count = mapping.places.len();
        let places = (0..count).map(|index| MappedBank::new(mapping, (index + skip) % count));
        let clear_of = |least: usize| {
            let in_the_way = self.banks.iter().filter(|other| other.bank.size() >= least);
            places.clone().find(|place| !in_the_way.clone().any(|other| other.overlaps(place)))
        };
        let Some(placed) = clear_of(0).or_else(|| clear_of(mapping.bank.size())) else {
            let _ = self.spares.push(mapping);
            return;
        };
        let spares = self.spares.len();
        while let Some(index) = self.banks.iter().position(|other| other.overlaps(&placed)) {
            let small = self.banks.swap_remove(index);
            placed.absorb(&small);
            let _ = self.spares.push(small.mapping);
        }
        placed.map();
        self.allocator.extend(placed.range());
        let _ = self.banks.push(placed);
        if self.spares.len() > spares {
            self.place_spares();
        }
    }

    /// Maps a bank at the highest of its places that is free, and gives that place. Its contents are
    /// the lender's: nothing is allocated there, and only [`reclaim`](Self::reclaim) takes it out.
    pub(crate) fn lend(&mut self, mapping: Mapping) -> Option<usize> {
        let mut places =
            (0..mapping.places.len()).rev().map(|index| MappedBank::new(mapping, index));
        let placed = places.find(|place| !self.banks.iter().any(|other| other.overlaps(place)))?;
        self.banks.push(placed).ok()?;
        placed.map();
        Some(placed.start)
    }

    /// Makes a lent bank plain memory, and puts another, which has the same roles, in its place.
    pub(crate) fn exchange(&mut self, lent: BankId, other: BankId) {
        if let Some(placed) = self.banks.iter_mut().find(|placed| placed.bank == lent) {
            lent.map_plain();
            (placed.bank, placed.mapping.bank) = (other, other);
            placed.map();
        }
    }

    /// Makes a lent bank plain memory, and forgets it.
    pub(crate) fn reclaim(&mut self, lent: BankId) {
        self.banks.retain(|placed| placed.bank != lent);
        lent.map_plain();
        self.place_spares();
    }

    fn place_spares(&mut self) {
        core::mem::take(&mut self.spares).into_iter().for_each(|spare| self.add(spare));
    }

    /// If a lone large bank keeps the spares out, the memory that there would be at least after
    /// [`lift`](Self::lift), and how far that bank's contents would move.
    pub(crate) fn lifted(&self) -> Option<(Allocator<N>, usize)> {
        let ([low], [spare, ..]) = (&self.banks[..], &self.spares[..]) else { return None };
        let high = (low.mapping.places.len() > 1).then(|| MappedBank::new(low.mapping, 1))?;
        let mut memory = Allocator::new();
        memory.extend(high.range());
        memory.extend(MappedBank::new(*spare, 0).range());
        Some((memory, high.start))
    }

    /// Does what [`lifted`](Self::lifted) offered. The allocator forgets every block.
    pub(crate) fn lift(&mut self) {
        self.allocator = Allocator::new();
        if let Some(low) = self.banks.pop() {
            self.add_from(low.mapping, 1);
        }
        self.place_spares();
    }

    /// Gives a bank back, if it is here and holds nothing.
    pub(crate) fn remove<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        (matches!(LETTER, 'A'..='I') && self.release(BankId::of(LETTER))).then_some(Bank::FREE)
    }

    /// Switches a bank off and forgets it, if it is here and holds nothing.
    pub(crate) fn release(&mut self, bank: BankId) -> bool {
        if let Some(index) = self.spares.iter().position(|spare| spare.bank == bank) {
            self.spares.remove(index);
        } else if let Some(index) = self.banks.iter().position(|placed| placed.bank == bank)
            && self.allocator.remove(self.banks[index].range())
        {
            self.banks.swap_remove(index).bank.switch_off();
            self.place_spares();
        } else {
            return false;
        }
        true
    }
}
