//! Where an engine's sprite sheets lie in its sprite memory.

use core::cmp::Reverse;
use core::ops::Range;

use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Allocator, Pool, relocate};

pub(crate) const MOST_SHEETS: usize = 64;

/// A sprite's tile number has ten bits, so steps of 128 bytes reach this far.
const SHORT_REACH: usize = 128 * 1024;

/// A sheet's frames. A vacant slot has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frames {
    pub start: u32,
    pub count: u32,
    /// Of one frame, without padding.
    pub bytes: u32,
}

/// Every sheet's place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Places {
    /// Whether tile numbers count 256 bytes and not 128: twice the reach, but more padding.
    long_reach: bool,
    pub sheets: [Frames; MOST_SHEETS],
}

impl Places {
    /// The bytes that a tile number counts.
    pub fn boundary(&self) -> usize {
        128 << u8::from(self.long_reach)
    }

    pub fn reach(&self) -> Range<usize> {
        0..1024 * self.boundary()
    }

    /// From one frame to the next. Both are powers of two.
    fn stride(&self, slot: usize) -> usize {
        self.boundary().max(self.sheets[slot].bytes as usize)
    }

    pub fn bytes(&self, slot: usize) -> usize {
        self.stride(slot).saturating_mul(self.sheets[slot].count as usize)
    }

    pub fn range(&self, slot: usize) -> Range<usize> {
        self.frame_start(slot, 0)..self.frame_start(slot, self.sheets[slot].count as usize)
    }

    pub fn frame_start(&self, slot: usize, frame: usize) -> usize {
        self.sheets[slot].start as usize + frame * self.stride(slot)
    }

    pub fn tile_number(&self, offset: usize) -> u16 {
        (offset >> self.boundary().trailing_zeros()) as u16
    }

    /// The sheet that has the byte at `offset`.
    pub fn slot_at(&self, offset: usize) -> Option<usize> {
        (0..MOST_SHEETS)
            .find(|&slot| self.sheets[slot].count > 0 && self.range(slot).contains(&offset))
    }

    /// Where the byte at `offset` belongs among the `new` places, unless it is padding.
    pub fn destination(&self, new: &Self, offset: usize) -> Option<usize> {
        let slot = self.slot_at(offset)?;
        let (into, stride) = (offset - self.sheets[slot].start as usize, self.stride(slot));
        let (frame, within) = (into >> stride.trailing_zeros(), into & (stride - 1));
        (within < self.sheets[slot].bytes as usize).then(|| new.frame_start(slot, frame) + within)
    }

    fn place(&mut self, memory: &mut Allocator<MOST_SHEETS>, slot: usize) -> Option<()> {
        let start = memory.find(self.bytes(slot), self.boundary(), self.reach())?;
        self.sheets[slot].start = memory.take(start, self.bytes(slot)).ok()? as u32;
        Some(())
    }

    /// Places the sheets afresh in `memory`, which is empty, the largest first.
    fn pack(&mut self, memory: &mut Allocator<MOST_SHEETS>) -> Option<()> {
        self.long_reach = memory.free_bytes(SHORT_REACH..ANYWHERE.end) > 0;
        let mut waiting: [bool; MOST_SHEETS] =
            core::array::from_fn(|slot| self.sheets[slot].count > 0);
        while let Some(slot) = (0..MOST_SHEETS)
            .filter(|&slot| waiting[slot])
            .min_by_key(|&slot| Reverse(self.bytes(slot)))
        {
            waiting[slot] = false;
            self.place(memory, slot)?;
        }
        Some(())
    }
}

/// The sheets have new places, and the caller must move their contents there.
#[derive(Clone, Copy)]
pub(crate) struct Moved {
    /// How far the contents have moved already, with their bank.
    pub shift: usize,
}

pub(crate) struct Layout {
    pub pool: Pool<MOST_SHEETS>,
    pub places: Places,
    /// The places before the last change. They are kept here since the stack is small.
    pub before: Places,
}

impl Layout {
    pub const fn new() -> Self {
        let sheets = [Frames { start: 0, count: 0, bytes: 0 }; MOST_SHEETS];
        let places = Places { long_reach: false, sheets };
        Self { pool: Pool::new(), places, before: places }
    }

    /// Brings as much of the banks into reach as the sheets allow.
    pub fn settle(&mut self) -> Option<Moved> {
        self.before = self.places;
        if let Some((memory, shift)) = &mut self.pool.lifted()
            && self.repack(memory).is_some()
        {
            self.pool.lift();
            self.pool.banks.iter().for_each(|placed| memory.extend(placed.range()));
            core::mem::swap(&mut self.pool.allocator, memory);
            return Some(Moved { shift: *shift });
        }
        let far = self.pool.banks.iter().any(|placed| placed.start >= SHORT_REACH);
        (far != self.places.long_reach).then(|| self.repack_in_place())?
    }

    /// Packs the sheets into `memory`. If they do not fit, it puts them back as they were before,
    /// and gives nothing.
    fn repack(&mut self, memory: &mut Allocator<MOST_SHEETS>) -> Option<()> {
        let packed = self.places.pack(memory);
        if packed.is_none() {
            self.places = self.before;
        }
        packed
    }

    fn repack_in_place(&mut self) -> Option<Moved> {
        let mut memory = self.pool.allocator.emptied();
        self.repack(&mut memory)?;
        core::mem::swap(&mut self.pool.allocator, &mut memory);
        Some(Moved { shift: 0 })
    }

    /// `swap` is as for [`relocate`].
    pub fn move_contents(&self, moved: Moved, swap: &mut dyn FnMut(usize, &mut [u16; 16])) {
        let (Self { places, before, .. }, Moved { shift }) = (self, moved);
        let sheets = (0..MOST_SHEETS).map(|slot| before.range(slot));
        let mut blocks = sheets.map(|range| range.start + shift..range.end + shift);
        relocate(
            &mut blocks,
            &|offset| before.destination(places, offset.checked_sub(shift)?),
            swap,
        );
    }

    /// Places `count` frames of `bytes` each, and gives their slot. Other sheets move if they must.
    pub fn allocate(
        &mut self,
        count: usize,
        bytes: usize,
    ) -> Result<(usize, Option<Moved>), VideoError> {
        self.before = self.places;
        let slot = self.occupy(count, bytes)?;
        if self.places.place(&mut self.pool.allocator, slot).is_some() {
            return Ok((slot, None));
        }
        let wanted = self.places.bytes(slot);
        match self.repack_in_place() {
            Some(moved) => Ok((slot, Some(moved))),
            None => Err(self.pool.allocator.shortage("sprite", wanted, self.places.reach())),
        }
    }

    /// As [`allocate`](Self::allocate), but nothing moves.
    pub fn allocate_in_place(&mut self, count: usize, bytes: usize) -> Result<usize, VideoError> {
        let slot = self.occupy(count, bytes)?;
        if self.places.place(&mut self.pool.allocator, slot).is_none() {
            let wanted = self.places.bytes(slot);
            self.places.sheets[slot].count = 0;
            return Err(self.pool.allocator.shortage("sprite", wanted, self.places.reach()));
        }
        Ok(slot)
    }

    /// Fills a vacant slot with a sheet that has no place yet.
    fn occupy(&mut self, count: usize, bytes: usize) -> Result<usize, VideoError> {
        let vacant = self.places.sheets.iter().position(|frames| frames.count == 0);
        let slot =
            vacant.ok_or(VideoError::TooMany { what: "sprite sheets", limit: MOST_SHEETS })?;
        self.places.sheets[slot] = Frames { start: 0, count: count as u32, bytes: bytes as u32 };
        Ok(slot)
    }

    pub fn free(&mut self, slot: usize) {
        self.pool.allocator.free(self.places.sheets[slot].start as usize);
        self.places.sheets[slot].count = 0;
    }

    pub fn free_bytes(&self) -> usize {
        self.pool.allocator.free_bytes(self.places.reach())
    }
}
