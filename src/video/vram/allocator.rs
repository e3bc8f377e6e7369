//! First-fit allocation of a range of offsets, whose records lie outside the memory.

use core::ops::Range;

use crate::video::VideoError;

/// Hands out up to `N` blocks.
#[derive(Clone)]
pub(crate) struct Allocator<const N: usize> {
    /// Bit n is set if the nth granule is there.
    present: u32,
    /// The start and end of each block, in order.
    used: heapless::Vec<(u32, u32), N>,
}

/// Memory comes and goes in multiples of the smallest bank.
const GRANULE: usize = 16 * 1024;

/// Every offset that an allocator can manage.
pub(crate) const ANYWHERE: Range<usize> = 0..32 * GRANULE;

fn granules(range: &Range<usize>) -> u32 {
    ((1u64 << range.end.div_ceil(GRANULE)) - (1 << (range.start / GRANULE))) as u32
}

impl<const N: usize> Allocator<N> {
    /// With no memory.
    pub(crate) const fn new() -> Self {
        Self { present: 0, used: heapless::Vec::new() }
    }

    /// With memory that is always there, of one granule or less.
    pub(crate) const fn built_in() -> Self {
        Self { present: 1, used: heapless::Vec::new() }
    }

    /// Adds whatever part of the range is not there yet.
    pub(crate) fn extend(&mut self, range: Range<usize>) {
        self.present |= granules(&range);
    }

    /// The same memory, all of it free.
    pub(crate) fn emptied(&self) -> Self {
        Self { present: self.present, used: heapless::Vec::new() }
    }

    /// A clone in place, which needs no stack.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.present = other.present;
        self.used.clear();
        let _ = self.used.extend_from_slice(&other.used);
    }

    /// Takes memory away, unless some of it is in use.
    pub(crate) fn remove(&mut self, range: Range<usize>) -> bool {
        let unused = self.gaps(range.clone()).next() == Some(range.clone());
        if unused {
            self.present &= !granules(&range);
        }
        unused
    }

    /// The free runs within a range, in order.
    fn gaps(&self, within: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut used =
            self.used.iter().map(|&(start, end)| start as usize..end as usize).peekable();
        let mut at = within.start;
        core::iter::from_fn(move || {
            while at < within.end {
                let granule = at / GRANULE;
                let run = (self.present >> granule).trailing_ones() as usize;
                if let Some(block) = used.next_if(|block| block.start <= at) {
                    at = at.max(block.end);
                } else if run == 0 {
                    at = (granule + 1) * GRANULE;
                } else {
                    let next_block = used.peek().map_or(usize::MAX, |block| block.start);
                    let gap = at..next_block.min((granule + run) * GRANULE).min(within.end);
                    at = gap.end;
                    return Some(gap);
                }
            }
            None
        })
    }

    /// The lowest aligned place with room.
    pub(crate) fn find(&self, size: usize, align: usize, within: Range<usize>) -> Option<usize> {
        self.gaps(within).find_map(|gap| {
            Some(gap.start.next_multiple_of(align)).filter(|start| start + size <= gap.end)
        })
    }

    /// The highest aligned place with room.
    pub(crate) fn find_last(
        &self,
        size: usize,
        align: usize,
        within: Range<usize>,
    ) -> Option<usize> {
        let last_in = |gap: Range<usize>| {
            Some(gap.end.checked_sub(size)? / align * align).filter(|&start| start >= gap.start)
        };
        self.gaps(within).filter_map(last_in).last()
    }

    /// Takes a place that [`find`](Self::find) gave.
    pub(crate) fn take(&mut self, start: usize, size: usize) -> Result<usize, VideoError> {
        debug_assert!(size > 0 && self.find(size, 1, start..start + size) == Some(start));
        let index = self.used.partition_point(|block| (block.0 as usize) < start);
        match self.used.insert(index, (start as u32, (start + size) as u32)) {
            Ok(()) => Ok(start),
            Err(_) => Err(VideoError::TooMany { what: "blocks of one kind of memory", limit: N }),
        }
    }

    /// [`find`](Self::find), then [`take`](Self::take). `memory` names the memory in an error.
    pub(crate) fn allocate(
        &mut self,
        memory: &'static str,
        size: usize,
        align: usize,
        within: Range<usize>,
    ) -> Result<usize, VideoError> {
        match self.find(size, align, within.clone()) {
            Some(start) => self.take(start, size),
            None => Err(self.shortage(memory, size, within)),
        }
    }

    pub(crate) fn free(&mut self, start: usize) {
        self.used.retain(|block| block.0 as usize != start);
    }

    pub(crate) fn free_bytes(&self, within: Range<usize>) -> usize {
        self.gaps(within).map(|gap| gap.len()).sum()
    }

    pub(crate) fn shortage(
        &self,
        memory: &'static str,
        wanted: usize,
        within: Range<usize>,
    ) -> VideoError {
        let largest = self.gaps(within.clone()).map(|gap| gap.len()).max().unwrap_or(0);
        VideoError::OutOfMemory { memory, wanted, free: self.free_bytes(within), largest }
    }
}
