//! The 2D allocators, against GBATEK's rules of placement and a stand-in for the memory's contents.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use fastrand::Rng;

use super::palette::PaletteKind;
use crate::video::vram::Pool;

const KIB: usize = 1024;

type Chunk = [u16; 16];

macro_rules! banks {
    ($role:ident: $($letter:literal)+) => {
        Vec::from([$(<Bank<$letter> as Mapped<role::$role>>::MAPPING),+])
    };
}

mod layers;
mod sprites;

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

fn random_run(rng: &mut Rng) -> (PaletteKind, usize) {
    match rng.u8(..3) {
        0 => (PaletteKind::Bpp4, rng.usize(1..50)),
        1 => (PaletteKind::Bpp8, rng.usize(1..100)),
        _ => (PaletteKind::Extended, rng.usize(1..1200)),
    }
}
