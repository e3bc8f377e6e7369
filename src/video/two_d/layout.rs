//! Where an engine's maps, tiles and bitmaps lie in its background memory.
//!
//! A block goes beside those that are there if it can. If not, all are placed afresh in an order that
//! depends only on what they are, so the order in which a game makes its layers costs it no memory.

use core::cmp::Reverse;
use core::ops::Range;

use super::EngineId;
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Allocator, Mapping, Pool, relocate};

/// The steps in which the hardware addresses each thing.
pub(super) const MAP_STEP: usize = 2048;
pub(super) const TILE_STEP: usize = 16 * 1024;
pub(super) const BITMAP_STEP: usize = 16 * 1024;
pub(super) const BASE_STEP: usize = 64 * 1024;

/// Two for each layer: its map or bitmap, then its tiles.
pub(super) const SLOTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Bitmap,
    Map,
    Tiles { tile_bytes: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub content: Content,
    pub bytes: usize,
    pub start: usize,
}

pub(super) type Blocks = [Option<Block>; SLOTS];

impl Block {
    pub(super) fn bitmap(bytes: usize) -> Self {
        Self { content: Content::Bitmap, bytes, start: 0 }
    }

    pub(super) fn map(cells: usize) -> Self {
        Self { content: Content::Map, bytes: 2 * cells, start: 0 }
    }

    pub(super) fn tiles(count: usize, tile_bytes: usize) -> Self {
        Self { content: Content::Tiles { tile_bytes }, bytes: count * tile_bytes, start: 0 }
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.start + self.bytes
    }

    /// The number by which a map names the first of these tiles.
    pub(super) fn first_tile(&self) -> u16 {
        match self.content {
            Content::Tiles { tile_bytes } => (self.start % TILE_STEP / tile_bytes) as u16,
            _ => 0,
        }
    }

    /// Bitmaps can go anywhere, so they keep to the top. The others have a short reach from `base`.
    fn find(&self, memory: &Allocator<SLOTS>, base: usize) -> Option<usize> {
        let up_to = |last_start: usize| (base + last_start + self.bytes).min(ANYWHERE.end);
        match self.content {
            Content::Bitmap => memory.find_last(self.bytes, BITMAP_STEP, ANYWHERE),
            Content::Map => memory.find(self.bytes, MAP_STEP, base..up_to(31 * MAP_STEP)),
            // A map reaches 1,024 tiles from a step, and the set may start anywhere among them.
            Content::Tiles { tile_bytes } => (0..16).find_map(|step| {
                let slack = (1024 * tile_bytes - self.bytes).min(TILE_STEP - tile_bytes);
                let from = step * TILE_STEP;
                memory.find(self.bytes, tile_bytes, base + from..up_to(from + slack))
            }),
        }
    }

    /// The largest map goes last, since only its start has to be in reach.
    fn turn(&self) -> (usize, Reverse<usize>, usize) {
        match self.content {
            Content::Bitmap => (0, Reverse(self.bytes), 0),
            Content::Map => (1, Reverse(0), self.bytes),
            Content::Tiles { tile_bytes } => (2, Reverse(self.bytes), tile_bytes),
        }
    }
}

pub(super) struct Layout {
    pub pool: Pool<SLOTS>,
    /// The offset from which every map and tile base counts. Only the main engine can move it from 0.
    pub base: usize,
    pub blocks: Blocks,
    /// For each layer that shows another's tiles, the slot that has them.
    borrowed: [Option<u8>; SLOTS / 2],
}

impl Layout {
    pub(super) const fn new() -> Self {
        Self { pool: Pool::new(), base: 0, blocks: [None; SLOTS], borrowed: [None; SLOTS / 2] }
    }

    /// The small banks can only go in the first 128 KiB, so the large ones take that last.
    pub(super) fn add_bank(&mut self, mapping: Mapping) {
        self.pool.add_from(mapping, mapping.bank.is_large().into());
    }

    /// Places all of `wanted` from slot `first` on, or none. Other blocks may get new places, and
    /// the caller must then move their contents.
    pub(super) fn allocate(
        &mut self,
        engine: EngineId,
        first: usize,
        wanted: &[Block],
    ) -> Result<(), VideoError> {
        let mut blocks = self.blocks;
        blocks[first..].iter_mut().zip(wanted).for_each(|(slot, &block)| *slot = Some(block));
        let bases = (0..if engine == EngineId::Main { 8 } else { 1 }).map(|step| step * BASE_STEP);
        let base_in_use =
            self.blocks.iter().flatten().any(|block| block.content != Content::Bitmap);
        let memory = &self.pool.allocator;
        let place = |mut memory: Allocator<SLOTS>, base: usize, slots: Range<usize>| {
            let (mut placed, mut waiting) = (blocks, blocks);
            while let Some((_, slot)) =
                slots.clone().filter_map(|slot| Some((waiting[slot]?.turn(), slot))).min()
            {
                let block = waiting[slot].take()?;
                let start = memory.take(block.find(&memory, base)?, block.bytes).ok()?;
                placed[slot] = Some(Block { start, ..block });
            }
            Some((memory, base, placed))
        };
        let plan = (bases.clone().filter(|&base| !base_in_use || base == self.base))
            .find_map(|base| place(memory.clone(), base, first..first + wanted.len()))
            .or_else(|| bases.clone().find_map(|base| place(memory.emptied(), base, 0..SLOTS)));
        let bytes = wanted.iter().map(|block| block.bytes).sum();
        (self.pool.allocator, self.base, self.blocks) =
            plan.ok_or_else(|| memory.shortage("background", bytes, ANYWHERE))?;
        Ok(())
    }

    pub(super) fn free(&mut self, slot: usize) {
        if let Some(block) = self.blocks[slot].take() {
            self.pool.allocator.free(block.start);
        }
    }

    /// The slot of the tiles that a layer shows.
    pub(super) fn tile_slot(&self, layer: usize) -> usize {
        self.borrowed[layer].map_or(2 * layer + 1, usize::from)
    }

    /// Has a layer, which has no tiles, show those of another.
    pub(super) fn share_tiles(&mut self, layer: usize, other: usize) {
        self.borrowed[layer] = Some(self.tile_slot(other) as u8);
    }

    /// Frees a layer's blocks. Tiles that other layers show pass to one of those.
    pub(super) fn free_layer(&mut self, layer: usize) {
        let own = Some(2 * layer as u8 + 1);
        self.borrowed[layer] = None;
        if let Some(heir) = self.borrowed.iter().position(|&slot| slot == own) {
            self.blocks.swap(2 * heir + 1, 2 * layer + 1);
            self.borrowed[heir] = None;
            for slot in self.borrowed.iter_mut().filter(|slot| **slot == own) {
                *slot = Some(2 * heir as u8 + 1);
            }
        }
        (0..2).for_each(|block| self.free(2 * layer + block));
    }

    /// Whether any of the blocks that were as `before` has a new place.
    pub(super) fn has_moved(&self, before: &Blocks) -> bool {
        before.iter().zip(&self.blocks).any(|(old, new)| old.is_some() && old != new)
    }

    /// Moves the contents of the blocks that were as `before`. `swap` is as for [`relocate`].
    pub(super) fn move_contents(
        &self,
        before: &Blocks,
        swap: &mut dyn FnMut(usize, &mut [u16; 16]),
    ) {
        let destination = |offset: usize| {
            before.iter().zip(&self.blocks).find_map(|(old, new)| {
                let old = old.as_ref().filter(|old| old.range().contains(&offset))?;
                Some(new.as_ref()?.start + offset - old.start)
            })
        };
        relocate(&mut before.iter().flatten().map(Block::range), &destination, swap);
    }
}
