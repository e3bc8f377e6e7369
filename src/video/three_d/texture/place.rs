//! Where one texture or palette is, and the hardware's rules for where it may be.

use core::cell::Cell;
use core::ops::Range;

use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Allocator};

pub(super) const SLOT: usize = 128 * 1024;
pub(super) const MAX_ALLOCATIONS: usize = 256;

pub(super) type Memory = Allocator<MAX_ALLOCATIONS>;

#[derive(Clone, Copy)]
pub(super) enum Space {
    Texels,
    Palettes,
}

/// How far an allocation's address has gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exposure {
    /// Nothing can refer to it.
    Unused,
    /// Polygons may.
    Drawn,
    /// The game has asked for it, and may have kept it.
    Told,
    /// A display list may. Lists are `Copy`, so there is no telling when the last has gone.
    Recorded,
}

/// Where the hardware looks for the blocks of 4x4 texels at `texels`, which is in slot 0 or 2.
pub(super) fn blocks_of(texels: usize) -> usize {
    SLOT + texels / (2 * SLOT) * (SLOT / 2) + texels % SLOT / 2
}

/// A vacant place is all zeros, which a ROM need not store.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Kind {
    /// Whole banks, which never move.
    Banks,
    Texels,
    /// 4x4 texels, with their blocks.
    Compressed,
    /// `packed` allows the 8-byte steps that only the 4-colour format can address. Those reach only
    /// 64 KiB, and a palette that is `near` stays there.
    Colors {
        packed: bool,
        near: bool,
    },
}

/// What needs a place.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub kind: Kind,
    pub bytes: usize,
}

impl Shape {
    pub(super) fn space(self) -> Space {
        if matches!(self.kind, Kind::Colors { .. }) { Space::Palettes } else { Space::Texels }
    }

    /// The memory that it takes from `start`: its own, and then any blocks'.
    pub(super) fn ranges(self, start: usize) -> impl Iterator<Item = Range<usize>> {
        let blocks = blocks_of(start);
        let both = [start..start + self.bytes, blocks..blocks + self.bytes / 2];
        both.into_iter().take(1 + usize::from(self.kind == Kind::Compressed))
    }

    fn reach(self) -> Range<usize> {
        if matches!(self.kind, Kind::Colors { near: true, .. }) { 0..0x1_0000 } else { ANYWHERE }
    }

    /// Every place is a multiple of 8 bytes.
    pub(super) fn find(self, memory: &Memory) -> Option<usize> {
        match self.kind {
            Kind::Banks => None,
            // Slot 1 fills last, since every 4x4 texture needs a part of it.
            Kind::Texels => [3 * SLOT..4 * SLOT, 2 * SLOT..4 * SLOT, 0..SLOT, ANYWHERE]
                .into_iter()
                .find_map(|within| memory.find(self.bytes, 8, within)),
            Kind::Compressed => self.find_with_blocks(memory),
            Kind::Colors { packed, .. } => {
                memory.find(self.bytes, if packed { 8 } else { 16 }, self.reach())
            }
        }
    }

    /// Finds room for 4x4 texels whose blocks' place in slot 1 is free too.
    fn find_with_blocks(self, memory: &Memory) -> Option<usize> {
        for slot in [0, 2 * SLOT] {
            let (mut from, half) = (slot, blocks_of(slot));
            while let Some(texels) = memory.find(self.bytes, 16, from..slot + SLOT)
                && let Some(blocks) =
                    memory.find(self.bytes / 2, 8, blocks_of(texels)..half + SLOT / 2)
            {
                if blocks == blocks_of(texels) {
                    return Some(texels);
                }
                from = slot + 2 * (blocks - half);
            }
        }
        None
    }

    /// Takes a place that [`find`](Self::find) gave.
    pub(super) fn take(self, memory: &mut Memory, start: usize) -> Result<usize, VideoError> {
        for range in self.ranges(start) {
            memory.take(range.start, range.len()).inspect_err(|_| memory.free(start))?;
        }
        Ok(start)
    }

    pub(super) fn allocate(self, memory: &mut Memory) -> Result<usize, VideoError> {
        let name = match self.kind {
            Kind::Banks | Kind::Texels => "texture",
            Kind::Compressed => "4x4 texture (slot 0 or 2, with slot 1)",
            Kind::Colors { .. } => "texture palette",
        };
        match self.find(memory) {
            Some(start) => self.take(memory, start),
            None => Err(memory.shortage(name, self.all_bytes(), self.reach())),
        }
    }

    pub(super) fn all_bytes(self) -> usize {
        self.ranges(0).map(|range| range.len()).sum()
    }
}

/// The record of an allocation, which its handles point to. With no users, it is vacant.
pub(super) struct Place {
    pub start: Cell<usize>,
    pub shape: Cell<Shape>,
    pub exposure: Cell<Exposure>,
    /// Whether it might be elsewhere, had it not kept clear of dropped textures.
    pub is_astray: Cell<bool>,
    pub users: Cell<u32>,
}

impl Place {
    pub(super) const fn vacant() -> Self {
        Self {
            start: Cell::new(0),
            shape: Cell::new(Shape { kind: Kind::Banks, bytes: 0 }),
            exposure: Cell::new(Exposure::Unused),
            is_astray: Cell::new(false),
            users: Cell::new(0),
        }
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start.get()..self.start.get() + self.shape.get().bytes
    }

    #[inline]
    pub(super) fn expose(&self, exposure: Exposure) {
        self.exposure.set(self.exposure.get().max(exposure));
    }
}
