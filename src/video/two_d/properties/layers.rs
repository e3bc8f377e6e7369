//! The layers' memory and colours.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use fastrand::Rng;

use super::{Contents, KIB, left_by, random_run, total};
use crate::seam::Socket;
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::layout::{Block, Content, Layout};
use crate::video::two_d::palette::PaletteAllocator;
use crate::video::vram::{Bank, Mapped, Mapping, role};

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
    let _banks = Socket::EMPTY.choose();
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
    let _banks = Socket::EMPTY.choose();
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

#[test]
fn shared_tiles_last_as_long_as_any_layer_that_shows_them() {
    let _banks = Socket::EMPTY.choose();
    let mut rng = Rng::with_seed(5);
    let (mut layout, mut contents) = (Layout::new(), Contents::default());
    layout.add_bank(background_banks(EngineId::Sub)[0]);
    // For each layer, the number of the tiles that it shows, or 0 for a bitmap.
    let (mut shown, mut shares, mut moves) = ([None; 4], 0, 0);
    for id in 1..5000 {
        let (layer, other, before) = (rng.usize(..4), rng.usize(..4), layout.blocks);
        if shown[layer].take().is_some() {
            layout.free_layer(layer);
        } else {
            let (wanted, tiles) = match shown[other] {
                Some(tiles @ 1..) if rng.bool() => {
                    shares += 1;
                    layout.share_tiles(layer, other);
                    (Vec::from([Block::map(1024)]), tiles)
                }
                _ if rng.u8(..3) == 0 => {
                    (Vec::from([Block::bitmap((16 * KIB) << rng.u32(..3))]), 0)
                }
                _ => (random_layer(&mut rng, 0), id),
            };
            if layout.allocate(EngineId::Sub, 2 * layer, &wanted).is_err() {
                layout.free_layer(layer);
                continue;
            }
            if layout.has_moved(&before) {
                moves += 1;
                layout.move_contents(&before, &mut |at, chunk| contents.swap(at, chunk));
            }
            if tiles == id {
                contents.write(layout.blocks[2 * layer + 1].unwrap().range(), id);
            }
            shown[layer] = Some(tiles);
        }
        let mut sets = BTreeMap::new();
        for (layer, tiles) in shown.into_iter().enumerate() {
            if let Some(tiles @ 1..) = tiles {
                contents.check(layout.blocks[layout.tile_slot(layer)].unwrap().range(), tiles);
                sets.insert(tiles, ());
            }
        }
        let blocks = shown.iter().flatten().count() + sets.len();
        assert_eq!(layout.blocks.iter().flatten().count(), blocks);
    }
    assert!(shares > 0 && moves > 0, "{shares} shares, {moves} moves");
}

#[test]
fn shared_and_extended_palettes_neither_overlap_nor_leak() {
    let (mut rng, mut palette) = (Rng::with_seed(6), PaletteAllocator::<16>::new());
    let mut users: Vec<Range<usize>> = Vec::new();
    for _ in 0..10_000 {
        let (count, user) = (rng.usize(1..6), rng.usize(..users.len().max(1)));
        match rng.u8(..5) {
            0 => users.extend(palette.allocate(16 * count, 16).map(|at| at..at + 16 * count)),
            1 => match palette.allocate_extended(count) {
                Ok(at) => {
                    assert!(at % 256 == 1 && at > 256 && at - 1 + 256 * count <= 4096);
                    users.push(at..at - 1 + 256 * count);
                }
                Err(VideoError::OutOfPalettes { free, .. }) => {
                    let is_free = |n: &usize| !users.iter().any(|run| run.contains(&(256 * n + 1)));
                    assert_eq!(free, (1..16).filter(is_free).count());
                }
                Err(error) => assert!(matches!(error, VideoError::TooMany { .. })),
            },
            _ if users.is_empty() => {}
            2 if palette.share(users[user].start).is_ok() => users.push(users[user].clone()),
            _ => palette.free(users.swap_remove(user).start),
        }
        let runs: BTreeMap<_, _> =
            users.iter().map(|run| ((run.start, run.end), run.clone())).collect();
        total(runs.into_values().collect());
        assert_eq!(palette.has_extended(), users.iter().any(|run| run.start > 256));
    }
    users.iter().for_each(|run| palette.free(run.start));
    assert_eq!((palette.allocate(255, 1), palette.allocate_extended(15)), (Ok(1), Ok(257)));
}

#[test]
fn a_lent_bank_keeps_its_place_and_is_never_allocated() {
    let _banks = Socket::EMPTY.choose();
    let (mut rng, mut layout) = (Rng::with_seed(7), Layout::new());
    let banks = background_banks(EngineId::Main);
    let (mut added, mut lent) = ([false; 7], [None; 7]);
    for _ in 0..5000 {
        let index = rng.usize(..7);
        let mapping = banks[index];
        if lent[index].take().is_some() {
            assert!(!layout.pool.release(mapping.bank));
            layout.pool.reclaim(mapping.bank);
        } else if added[index] {
            added[index] = !layout.pool.release(mapping.bank);
        } else if index < 4 && rng.bool() {
            lent[index] = layout.pool.lend(mapping);
        } else {
            added[index] = true;
            layout.add_bank(mapping);
        }
        let ranges = lent.iter().flatten().map(|&start| start..start + 128 * KIB).collect();
        assert_eq!(left_by(&layout.pool, ranges), layout.pool.allocator.free_bytes(0..512 * KIB));
    }
}

#[test]
fn layers_and_their_colours_that_fit_at_start_up_fit_after_any_levels() {
    let _banks = Socket::EMPTY.choose();
    let mut rng = Rng::with_seed(8);
    for round in 0..40 {
        let engine = [EngineId::Main, EngineId::Sub][round % 2];
        let mut banks = background_banks(engine);
        banks.retain(|_| rng.bool());
        let start_up = || {
            let mut layout = Layout::new();
            banks.iter().for_each(|&bank| layout.add_bank(bank));
            (layout, PaletteAllocator::<16>::new())
        };
        let (mut layout, mut colors) = start_up();
        for _ in 0..50 {
            let (mut fresh, mut runs) = (start_up(), Vec::new());
            for layer in 0..4 {
                let (blocks, (kind, count)) = (random_layer(&mut rng, layer), random_run(&mut rng));
                if fresh.0.allocate(engine, 2 * layer, &blocks).is_ok() {
                    assert_eq!(layout.allocate(engine, 2 * layer, &blocks), Ok(()));
                }
                if fresh.1.allocate_kind(kind, count).is_ok() {
                    runs.push(colors.allocate_kind(kind, count).unwrap());
                }
            }
            (0..4).for_each(|layer| layout.free_layer(layer));
            runs.into_iter().for_each(|run| colors.free(run));
        }
    }
}
