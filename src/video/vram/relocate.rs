//! Moving blocks within video memory that has no room for a second copy.

use core::ops::Range;

use super::ANYWHERE;

/// The least that moves: one 4bpp tile.
type Chunk = [u16; 16];

const BYTES: usize = size_of::<Chunk>();

/// Moves each chunk of `blocks` to the offset that `destination` gives for its own, if any. No two
/// may have the same destination. `swap` trades a chunk for the one at an offset.
// Out of line, so that its 2 KiB of stack are only needed when something moves.
#[inline(never)]
pub(crate) fn relocate(
    blocks: &mut dyn Iterator<Item = Range<usize>>,
    destination: &dyn Fn(usize) -> Option<usize>,
    swap: &mut dyn FnMut(usize, &mut Chunk),
) {
    let mut lifted = [0; ANYWHERE.end / BYTES / 32];
    relocate_by(BYTES, &mut lifted, blocks, destination, &mut |offset, chunk| {
        chunk.first_chunk_mut().into_iter().for_each(|chunk| swap(offset, chunk));
    });
}

/// As [`relocate`], in chunks of `bytes`, a power of two up to 128. `lifted` has a bit for each chunk.
pub(crate) fn relocate_by(
    bytes: usize,
    lifted: &mut [u32],
    blocks: &mut dyn Iterator<Item = Range<usize>>,
    destination: &dyn Fn(usize) -> Option<usize>,
    swap: &mut dyn FnMut(usize, &mut [u16]),
) {
    lifted.fill(0);
    let (shift, held) = (bytes.trailing_zeros(), &mut [0; 64][..bytes / 2]);
    // Where a chunk goes, the first time that it is asked.
    let mut lift = |offset: usize| {
        let (word, bit) = (&mut lifted[(offset >> shift) / 32], 1 << ((offset >> shift) % 32));
        let first = *word & bit == 0;
        *word |= bit;
        first.then(|| destination(offset)).flatten().filter(|&to| to != offset)
    };
    for start in blocks.flat_map(|block| block.step_by(bytes)) {
        let mut next = lift(start);
        if next.is_some() {
            held.fill(0);
            swap(start, held);
        }
        // Putting one down picks up what lay there, which may have to move in its turn.
        while let Some(offset) = next {
            swap(offset, held);
            next = lift(offset);
        }
    }
}
