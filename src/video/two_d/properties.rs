//! The 2D allocators, against GBATEK's rules of placement and a stand-in for the memory's contents.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use fastrand::Rng;

use super::EngineId;
use super::layout::{Block, Content, Layout};
use super::palette::PaletteAllocator;
use super::sprite::layout::{Layout as SpriteLayout, Moved};
use crate::video::VideoError;
use crate::video::vram::{Bank, Mapped, Mapping, Pool, role};

const KIB: usize = 1024;

type Chunk = [u16; 16];

macro_rules! banks {
    ($role:ident: $($letter:literal)+) => {
        Vec::from([$(<Bank<$letter> as Mapped<role::$role>>::MAPPING),+])
    };
}

/// What each chunk holds: a number for its block, and its place in the block.
#[derive(Default)]
struct Contents(BTreeMap<usize, Chunk>);

impl Contents {
    /// The chunks at both ends and the middle of a range stand for all of it.
    fn samples(range: Range<usize>, id: usize) -> [(usize, Chunk); 3] {
        [0, range.len() / 64, range.len() / 32 - 1].map(|index| {
            let mut chunk = [index as u16; 16];
            chunk[0] = id as u16;
            (range.start + 32 * index, chunk)
        })
    }

    fn write(&mut self, range: Range<usize>, id: usize) {
        self.0.extend(Self::samples(range, id));
    }

    fn check(&self, range: Range<usize>, id: usize) {
        for (offset, chunk) in Self::samples(range, id) {
            assert_eq!(self.0.get(&offset), Some(&chunk), "the contents at {offset} are lost");
        }
    }

    /// Chunks of zeros are not stored.
    fn swap(&mut self, offset: usize, chunk: &mut Chunk) {
        let blank = *chunk == Chunk::default();
        let old = if blank { self.0.remove(&offset) } else { self.0.insert(offset, *chunk) };
        *chunk = old.unwrap_or_default();
    }
}

/// The bytes that the ranges take. They must lie apart.
fn total(mut ranges: Vec<Range<usize>>) -> usize {
    ranges.sort_by_key(|range| range.start);
    assert!(ranges.is_sorted_by(|a, b| a.end <= b.start), "overlap in {ranges:?}");
    ranges.iter().map(Range::len).sum()
}

/// The bytes of the banks that the ranges leave. The banks must lie apart, and hold all of them.
fn left_by<const N: usize>(pool: &Pool<N>, ranges: Vec<Range<usize>>) -> usize {
    let banks: Vec<_> = pool.banks.iter().map(|placed| placed.range()).collect();
    for range in &ranges {
        let share =
            |bank: &Range<usize>| (bank.start.max(range.start)..bank.end.min(range.end)).len();
        assert_eq!(banks.iter().map(share).sum::<usize>(), range.len(), "{range:?} lacks a bank");
    }
    total(banks) - total(ranges)
}

fn background_banks(engine: EngineId) -> Vec<Mapping> {
    match engine {
        EngineId::Main => banks!(MainBackgrounds: 'A' 'B' 'C' 'D' 'E' 'F' 'G'),
        EngineId::Sub => banks!(SubBackgrounds: 'C' 'H' 'I'),
    }
}

fn random_layer(rng: &mut Rng, layer: usize) -> Vec<Block> {
    let most = 1 << rng.u32(4..=10);
    let count = rng.usize(1..=most);
    match if layer < 2 { 0 } else { rng.u8(..3) } {
        0 => [Block::map(1024 << rng.u32(..3)), Block::tiles(count, 32 << rng.u32(..2))].into(),
        1 => [Block::map(256 << (2 * rng.u32(..4))), Block::tiles(count, 64)].into(),
        _ => [Block::bitmap(96 * KIB)].into(),
    }
}

fn assert_in_reach(engine: EngineId, base: usize, block: &Block) {
    let most_base = if engine == EngineId::Main { 7 * 64 * KIB } else { 0 };
    assert!(base.is_multiple_of(64 * KIB) && base <= most_base);
    let fits = match block.content {
        Content::Bitmap => block.start.is_multiple_of(16 * KIB) && block.start / (16 * KIB) < 32,
        Content::Map => {
            block.start.is_multiple_of(2 * KIB) && (block.start - base) / (2 * KIB) < 32
        }
        Content::Tiles { tile_bytes } => {
            block.start.is_multiple_of(tile_bytes)
                && (block.start - base) / (16 * KIB) < 16
                && (block.start % (16 * KIB) + block.bytes) / tile_bytes <= 1024
        }
    };
    assert!(fits, "{block:?} from {base}");
}

#[test]
fn random_banks_and_layers_neither_overlap_nor_leak_nor_lose_contents() {
    let mut rng = Rng::with_seed(1);
    for engine in [EngineId::Main, EngineId::Sub] {
        let (mut layout, mut contents) = (Layout::new(), Contents::default());
        let (banks, mut refusals, mut moves) = (background_banks(engine), 0, 0);
        let mut added = [false; 7];
        for _ in 0..10_000 {
            let (bank, layer, before) = (rng.usize(..banks.len()), rng.usize(..4), layout.blocks);
            let free = layout.pool.allocator.free_bytes(0..512 * KIB);
            if rng.bool() {
                if added[bank] {
                    added[bank] = !layout.pool.release(banks[bank].bank);
                } else if rng.u8(..3) == 0 {
                    added[bank] = true;
                    layout.add_bank(banks[bank]);
                }
            } else if before[2 * layer].is_some() {
                (0..2).for_each(|block| layout.free(2 * layer + block));
            } else {
                let wanted = random_layer(&mut rng, layer);
                if let Err(error) = layout.allocate(engine, 2 * layer, &wanted) {
                    refusals += 1;
                    let bytes: usize = wanted.iter().map(|block| block.bytes).sum();
                    let VideoError::OutOfMemory { wanted, free: said, .. } = error else {
                        panic!("{error}")
                    };
                    assert_eq!((wanted, said, layout.blocks), (bytes, free, before));
                } else {
                    if layout.has_moved(&before) {
                        moves += 1;
                        layout.move_contents(&before, &mut |at, chunk| contents.swap(at, chunk));
                    }
                    for slot in 2 * layer..2 * layer + wanted.len() {
                        contents.write(layout.blocks[slot].unwrap().range(), 1 + slot);
                    }
                }
            }
            for (slot, block) in layout.blocks.iter().enumerate() {
                if let Some(block) = block {
                    assert_in_reach(engine, layout.base, block);
                    contents.check(block.range(), 1 + slot);
                }
            }
            let ranges = layout.blocks.iter().flatten().map(Block::range).collect();
            assert_eq!(
                left_by(&layout.pool, ranges),
                layout.pool.allocator.free_bytes(0..512 * KIB)
            );
        }
        assert!(refusals > 0 && moves > 0, "{refusals} refusals, {moves} moves");
    }
}

#[test]
fn layers_that_fit_when_placed_together_fit_in_any_order_of_banks_and_layers() {
    let (mut rng, mut fitted) = (Rng::with_seed(2), 0);
    for round in 0..2000 {
        let engine = [EngineId::Main, EngineId::Sub][round % 2];
        let mut banks = background_banks(engine);
        banks.retain(|_| rng.u8(..5) < 2);
        let mut layers: Vec<_> =
            (0..4).map(|layer| (layer, random_layer(&mut rng, layer))).collect();
        let mut together = Layout::new();
        banks.iter().for_each(|&bank| together.add_bank(bank));
        let all: Vec<_> = layers.iter().flat_map(|(_, blocks)| blocks.clone()).collect();
        if together.allocate(engine, 0, &all).is_ok() {
            fitted += 1;
            rng.shuffle(&mut banks);
            rng.shuffle(&mut layers);
            let mut layout = Layout::new();
            banks.iter().for_each(|&bank| layout.add_bank(bank));
            for (layer, blocks) in &layers {
                assert_eq!(layout.allocate(engine, 2 * layer, blocks), Ok(()), "{layers:?}");
            }
        }
    }
    assert!((400..1600).contains(&fitted), "{fitted} fitted");
}

#[test]
fn random_banks_and_sheets_neither_overlap_nor_leak_nor_lose_contents() {
    let mut rng = Rng::with_seed(3);
    for banks in [banks!(MainSprites: 'A' 'B' 'E' 'F' 'G'), banks!(SubSprites: 'D' 'I')] {
        let (mut layout, mut contents) = (SpriteLayout::new(), Contents::default());
        let (mut added, mut live, mut refusals, mut moves) = ([false; 5], Vec::new(), 0, 0);
        // A sheet's first frame and its last, each with its number.
        let frames = |layout: &SpriteLayout, slot: usize| {
            let sheet = layout.places.sheets[slot];
            [0, sheet.count as usize - 1].map(|frame| {
                let start = layout.places.frame_start(slot, frame);
                (start..start + sheet.bytes as usize, 1 + slot + 64 * frame)
            })
        };
        for step in 0..1500 {
            let mut follow = |layout: &SpriteLayout, moved: Option<Moved>| {
                if let Some(moved) = moved {
                    moves += 1;
                    contents.0 =
                        contents.0.iter().map(|(at, &chunk)| (at + moved.shift, chunk)).collect();
                    layout.move_contents(moved, &mut |at, chunk| contents.swap(at, chunk));
                }
            };
            let bank = rng.usize(..banks.len());
            if rng.u8(..5) == 0 {
                if added[bank] {
                    added[bank] = !layout.pool.release(banks[bank].bank);
                } else if rng.u8(..3) == 0 {
                    added[bank] = true;
                    layout.pool.add(banks[bank]);
                }
                let moved = layout.settle();
                follow(&layout, moved);
            // The odds swing, so that memory fills and drains.
            } else if rng.u8(..10) < if step / 40 % 2 == 0 { 2 } else { 9 } {
                if !live.is_empty() {
                    layout.free(live.swap_remove(rng.usize(..live.len())));
                }
            } else {
                let before = (layout.places, layout.free_bytes());
                match layout.allocate(rng.usize(1..24), 32 << rng.u32(..8)) {
                    Ok((slot, moved)) => {
                        follow(&layout, moved);
                        frames(&layout, slot)
                            .into_iter()
                            .for_each(|(at, id)| contents.write(at, id));
                        live.push(slot);
                    }
                    Err(_) => {
                        refusals += 1;
                        assert!((layout.places, layout.free_bytes()) == before);
                    }
                }
            }
            let (places, boundary) = (&layout.places, layout.places.boundary());
            for (range, id) in live.iter().flat_map(|&slot| frames(&layout, slot)) {
                assert!(range.start.is_multiple_of(boundary) && range.start / boundary < 1024);
                contents.check(range, id);
            }
            let whole = |&slot| places.range(slot);
            assert_eq!(
                left_by(&layout.pool, live.iter().map(whole).collect()),
                layout.free_bytes()
            );
        }
        assert!(refusals > 0 && moves > 0, "{refusals} refusals, {moves} moves");
    }
}

#[test]
fn colours_that_add_up_fit_in_any_order() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let rows = rng.usize(..14);
        let run = rng.usize(1..255 - 16 * rows);
        let mut wanted = Vec::from([(run, 1), (255 - 16 * rows - run, 1)]);
        wanted.extend((0..rows).map(|_| (16, 16)));
        rng.shuffle(&mut wanted);
        let mut palette = PaletteAllocator::<16>::new();
        let taken = wanted.iter().map(|&(count, align)| {
            let first = palette.allocate(count, align).unwrap();
            assert!(first > 0 && first.is_multiple_of(align) && first + count <= 256);
            first..first + count
        });
        assert_eq!(total(taken.collect()), 255);
        assert_eq!(palette.allocate(1, 1), Err(VideoError::OutOfColors { wanted: 1, free: 0 }));
    }
}
