//! The heap's holes, in a list that lies within them.

use core::alloc::Layout;
use core::ops::Range;
use core::ptr;

/// What each hole starts with.
#[derive(Clone, Copy)]
struct Hole {
    end: usize,
    /// The address of the next one up, or 0.
    next: usize,
}

/// Every block is a multiple of this, so that whatever is left of a hole is one too.
pub(super) const UNIT: usize = size_of::<Hole>();

pub(super) struct FreeList {
    first: usize,
    free_bytes: usize,
}

fn rounded(bytes: usize) -> usize {
    bytes.max(1).next_multiple_of(UNIT)
}

impl FreeList {
    pub(super) const fn new() -> Self {
        Self { first: 0, free_bytes: 0 }
    }

    pub(super) fn free_bytes(&self) -> usize {
        self.free_bytes
    }

    /// The address 0 stands for an empty hole before all the others.
    fn hole(&self, start: usize) -> Hole {
        match start {
            0 => Hole { end: 0, next: self.first },
            // SAFETY: only the addresses of holes come here, and `give` vouches for those.
            _ => unsafe { ptr::with_exposed_provenance::<Hole>(start).read() },
        }
    }

    fn set_hole(&mut self, start: usize, hole: Hole) {
        match start {
            0 => self.first = hole.next,
            // SAFETY: as in `hole`.
            _ => unsafe { ptr::with_exposed_provenance_mut::<Hole>(start).write(hole) },
        }
    }

    /// Adds memory, and joins it to its neighbours.
    ///
    /// # Safety
    ///
    /// It must start at a multiple of [`UNIT`], and be the list's alone up to the next one after its end.
    pub(super) unsafe fn give(&mut self, start: usize, bytes: usize) {
        let (mut below, mut lower) = (0, self.hole(0));
        while lower.next != 0 && lower.next < start {
            (below, lower) = (lower.next, self.hole(lower.next));
        }
        let end = start + rounded(bytes);
        self.free_bytes += end - start;
        let hole = if lower.next == end { self.hole(end) } else { Hole { end, ..lower } };
        if lower.end == start {
            return self.set_hole(below, hole);
        }
        self.set_hole(start, hole);
        self.set_hole(below, Hole { next: start, ..lower });
    }

    /// Takes the lowest place below `avoided`, or else the highest above it. So the free memory on both
    /// sides of that range stays next to it.
    pub(super) fn take(&mut self, layout: Layout, avoided: Range<usize>) -> Option<usize> {
        let (bytes, mask) = (rounded(layout.size()), layout.align() - 1);
        let (mut below, mut start, mut found) = (0, self.first, None);
        while start != 0 {
            let Hole { end, next } = self.hole(start);
            let lowest = (start + mask) & !mask;
            if end.saturating_sub(lowest) >= bytes {
                if avoided.is_empty() || start < avoided.start {
                    found = Some((below, start, lowest));
                    break;
                } else if start >= avoided.end {
                    found = Some((below, start, (end - bytes) & !mask));
                }
            }
            (below, start) = (start, next);
        }
        let (below, start, block) = found?;
        let Hole { end, mut next } = self.hole(start);
        for rest in [block + bytes..end, start..block] {
            if !rest.is_empty() {
                self.set_hole(rest.start, Hole { end: rest.end, next });
                next = rest.start;
            }
        }
        self.set_hole(below, Hole { next, ..self.hole(below) });
        self.free_bytes -= bytes;
        Some(block)
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use fastrand::Rng;

    use super::*;

    const BYTES: usize = 64 * 1024;

    #[repr(align(256))]
    struct Arena(#[expect(dead_code)] [u8; BYTES]);

    fn list_over(arena: &mut Arena) -> (FreeList, Range<usize>) {
        let (mut list, start) = (FreeList::new(), ptr::from_mut(arena).expose_provenance());
        // SAFETY: each test leaves its arena to its list.
        unsafe { list.give(start, BYTES) };
        (list, start..start + BYTES)
    }

    fn take(list: &mut FreeList, bytes: usize, avoided: Range<usize>) -> Option<Range<usize>> {
        list.take(Layout::from_size_align(bytes, 4).unwrap(), avoided).map(|at| at..at + bytes)
    }

    fn give(list: &mut FreeList, block: Range<usize>) {
        // SAFETY: the list gave it out.
        unsafe { list.give(block.start, block.len()) };
    }

    #[test]
    fn random_blocks_are_aligned_and_neither_overlap_nor_leak() {
        let (mut rng, mut arena) = (Rng::with_seed(1), Arena([0; BYTES]));
        let ((mut list, all), mut live) = (list_over(&mut arena), Vec::<Range<usize>>::new());
        let mut refusals = 0;
        for step in 0..50_000 {
            if !live.is_empty() && rng.u8(..10) < if step / 500 % 2 == 0 { 3 } else { 7 } {
                give(&mut list, live.swap_remove(rng.usize(..live.len())));
            } else {
                let most = 2 << rng.u32(..13);
                let (bytes, align) = (rng.usize(1..most), 1 << rng.u32(..8));
                let avoided = rng.choice(&live).filter(|_| rng.bool()).cloned().unwrap_or(0..0);
                let Some(at) = list.take(Layout::from_size_align(bytes, align).unwrap(), avoided)
                else {
                    refusals += 1;
                    continue;
                };
                assert!(at % align == 0 && all.start <= at && at + bytes <= all.end);
                assert!(live.iter().all(|other| other.end <= at || at + bytes <= other.start));
                // SAFETY: the block is this test's, and the list must not mind.
                unsafe { ptr::with_exposed_provenance_mut::<u8>(at).write_bytes(0xA5, bytes) };
                live.push(at..at + bytes);
            }
            let used: usize = live.iter().map(|it| it.len().next_multiple_of(UNIT)).sum();
            assert_eq!(used + list.free_bytes(), BYTES);
        }
        live.into_iter().for_each(|block| give(&mut list, block));
        assert!(refusals > 0);
        assert_eq!(take(&mut list, BYTES, 0..0), Some(all));
    }

    #[test]
    fn a_level_that_fills_the_heap_fits_around_a_block_that_outlasts_the_one_before() {
        let (mut rng, mut arena) = (Rng::with_seed(2), Arena([0; BYTES]));
        let ((mut list, _), mut lingering, mut spared) = (list_over(&mut arena), 0..0, 0);
        for _ in 0..2000 {
            let (mut level, mut left) = (Vec::new(), BYTES / UNIT);
            while left > 0 {
                let units = rng.usize(1..=left.min(BYTES / UNIT / 3));
                let block = take(&mut list, units * UNIT, lingering.clone());
                spared += usize::from(block.is_some() && !lingering.is_empty());
                level.push(block.unwrap_or_else(|| {
                    give(&mut list, core::mem::replace(&mut lingering, 0..0));
                    take(&mut list, units * UNIT, 0..0).expect("the heap is in pieces")
                }));
                left -= units;
            }
            lingering = level.swap_remove(rng.usize(..level.len()));
            level.into_iter().for_each(|block| give(&mut list, block));
        }
        assert!(spared > 2000, "{spared}");
    }
}
