//! Texture memory's banks, what is free in them, and the way to their contents.

use core::ops::Range;

use super::place::{Exposure, MAX_ALLOCATIONS, Shape, Space};
use super::retired::{Bound, Retired, RetiredList};
use crate::seam::Socket;
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Pool, VideoMemory, relocate_by};

/// Every place is a multiple of this.
const LEAST_STEP: usize = 8;

pub(super) struct TextureAllocator {
    pub banks: Banks,
    retired: [RetiredList; 2],
    /// Room for [`move_contents`](Self::move_contents) to work in, since the stack is small.
    moves: heapless::Vec<(Range<usize>, usize), MAX_ALLOCATIONS>,
    lifted: [u32; ANYWHERE.end / LEAST_STEP / 32],
}

pub(super) struct Banks {
    pools: [Pool<MAX_ALLOCATIONS>; 2],
    pub(super) socket: Socket,
}

impl TextureAllocator {
    pub(super) const fn new(socket: Socket) -> Self {
        Self {
            banks: Banks { pools: [Pool::new(), Pool::new()], socket },
            retired: [RetiredList::new(), RetiredList::new()],
            moves: heapless::Vec::new(),
            lifted: [0; _],
        }
    }

    pub(super) fn pool(&mut self, space: Space) -> &mut Pool<MAX_ALLOCATIONS> {
        &mut self.banks.pools[space as usize]
    }

    /// Allocates with retired memory out of reach. Only if that fails does it use some: first what is
    /// merely on screen, then what only a list may use, then all.
    #[inline(never)]
    pub(super) fn allocate_sparing(&mut self, shape: Shape) -> Result<usize, VideoError> {
        const SPARED: [fn(&Retired) -> bool; 3] =
            [|_| true, |old| old.recorded || old.bound, Retired::on_screen];
        let index = shape.space() as usize;
        self.retired[index].expire(shape.space());
        let allocator = &mut self.banks.pools[index].allocator;
        for spared in SPARED {
            let mut held = heapless::Vec::<u32, MAX_ALLOCATIONS>::new();
            for Retired { range, .. } in self.retired[index].iter().filter(|old| spared(old)) {
                // Its bank may have been removed.
                if allocator.find(range.len(), 1, range.clone()).is_some()
                    && allocator.take(range.start, range.len()).is_ok()
                {
                    let _ = held.push(range.start as u32);
                }
            }
            let result = shape.allocate(allocator);
            held.iter().for_each(|&start| allocator.free(start as usize));
            if result.is_ok() {
                return result;
            }
        }
        shape.allocate(allocator)
    }

    /// Notes that a range has been allocated.
    pub(super) fn reuse(&mut self, space: Space, range: Range<usize>) {
        self.retired[space as usize].reuse(space, range);
    }

    pub(super) fn free(&mut self, space: Space, range: Range<usize>, exposure: Exposure) {
        self.pool(space).allocator.free(range.start);
        // A simulator has no screen, and no flush there would ever bring the memory back.
        if self.banks.socket.is_console() || exposure == Exposure::Recorded {
            self.retired[space as usize].retire(space, range, exposure);
        }
    }

    /// Moves what each range holds to the offset beside it. If it is bound, the engine follows it.
    pub(super) fn move_contents(
        &mut self,
        space: Space,
        all: impl Iterator<Item = (Range<usize>, usize)>,
    ) {
        let (bound, mut bound_to, mut steps) = (Bound::now(space), None, 128);
        self.moves.clear();
        for (from, to) in all.filter(|(from, to)| from.start != *to) {
            self.reuse(space, to..to + from.len());
            bound_to = bound_to.or((bound.start() == Some(from.start)).then_some(to));
            let from = from.start..from.end.next_multiple_of(LEAST_STEP);
            steps |= from.start | from.end | to;
            let index = self.moves.partition_point(|it| it.0.start < from.start);
            let _ = self.moves.insert(index, (from, to));
        }
        let Self { moves, banks, lifted, .. } = self;
        let destination = |offset: usize| {
            let (from, to) = moves.get(moves.partition_point(|it| it.0.end <= offset))?;
            Some(to + offset.checked_sub(from.start)?)
        };
        let mut swap = |offset: usize, chunk: &mut [u16]| {
            banks.with_access(space, offset..offset + 2 * chunk.len(), |it, _| it.swap_with(chunk));
        };
        let mut blocks = moves.iter().map(|it| it.0.clone());
        relocate_by(1 << steps.trailing_zeros(), lifted, &mut blocks, &destination, &mut swap);
        if let Some(start) = bound_to {
            bound.move_to(start);
        }
    }
}

impl Banks {
    /// Takes each bank that `range` touches from the renderer in turn. `access` gets that bank's
    /// part of the range, and how many bytes into the range that is.
    pub(super) fn with_access(
        &mut self,
        space: Space,
        range: Range<usize>,
        mut access: impl FnMut(VideoMemory, usize),
    ) {
        for placed in &self.pools[space as usize].banks {
            let (start, end) = (range.start.max(placed.start), range.end.min(placed.range().end));
            if start < end {
                self.socket.with(|| {
                    placed.bank.map_plain();
                    let address = placed.bank.plain_address() + start - placed.start;
                    access(VideoMemory::new(address, end - start), start - range.start);
                    placed.map();
                });
            }
        }
    }

    /// Writes `bytes` over `range`, or zeros if there are none.
    pub(super) fn upload(&mut self, space: Space, range: Range<usize>, bytes: &[u8]) {
        self.with_access(space, range, |memory, first| match bytes {
            [] => memory.fill(0),
            _ => memory.copy_from(&bytes[first..]),
        });
    }
}
