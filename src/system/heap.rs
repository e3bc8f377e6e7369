//! The `alloc` feature: a heap over all of the main RAM that the program leaves free.
//!
//! It is a first-fit list, and masks interrupts while it searches. Running out is a panic. `Rc` works;
//! `Arc` does not exist, since the ARM9 cannot compare and swap.
//!
//! A sound or a song that was [dropped while it plays](crate::sound::Sound::play_loaded) is stopped if
//! something needs its memory.

use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::ops::Range;
use core::ptr;

use ferrids_arm7::Page;

use super::free_list::{FreeList, UNIT};
use super::{Global, NeedsDsiMode, device};
use crate::seam;

/// Starts on first use, so that a program which never allocates links none of it.
pub(crate) struct LazyHeap;

struct Heap {
    holes: FreeList,
    memory: Range<usize>,
    lingering: Option<Lingering>,
}

/// Blocks that the game has dropped, but that are still being played.
#[derive(Clone)]
struct Lingering {
    /// From the first to the last.
    span: Range<usize>,
    bytes: usize,
    /// Frees those that are done with, or by force all of them.
    free: fn(bool),
}

fn with_heap<R>(access: impl FnOnce(&mut Heap) -> R) -> R {
    static HEAP: Global<Heap> =
        Global::new(Heap { holes: FreeList::new(), memory: 0..0, lingering: None });
    HEAP.with(|heap| {
        if heap.memory.end == 0 {
            let free = seam::heap::memory();
            let start = free.start.next_multiple_of(UNIT);
            heap.memory = start..start;
            // SAFETY: nothing else is in that memory.
            unsafe { heap.extend_to(free.end) };
        }
        access(heap)
    })
}

impl Heap {
    /// # Safety
    ///
    /// Nothing else may use the memory that is added, and `end` must be a multiple of 8.
    unsafe fn extend_to(&mut self, end: usize) {
        if end > self.memory.end {
            // SAFETY: the caller vouches for it.
            unsafe { self.holes.give(self.memory.end, end - self.memory.end) };
            self.memory.end = end;
        }
    }
}

/// Notes which blocks linger. New ones keep to either end, so that the heap is in one piece when these go.
pub(crate) fn set_lingering(blocks: &[Vec<u32>], free: fn(bool)) {
    let spans = blocks.iter().map(|it| it.as_ptr_range()).map(|it| it.start.addr()..it.end.addr());
    let bytes = spans.clone().map(|span| span.len().next_multiple_of(UNIT)).sum();
    let span = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
    with_heap(|heap| heap.lingering = span.map(|span| Lingering { span, bytes, free }));
}

/// Frees the lingering blocks that are done with, and gives the rest.
fn still_lingering() -> Option<Lingering> {
    let lingering = || with_heap(|heap| heap.lingering.clone());
    (lingering()?.free)(false);
    lingering()
}

fn take(layout: Layout, between_lingering: bool) -> Option<usize> {
    with_heap(|heap| {
        let avoided = heap.lingering.as_ref().filter(|_| !between_lingering);
        heap.holes.take(layout, avoided.map_or(0..0, |it| it.span.clone()))
    })
}

#[cold]
fn take_from_lingering(layout: Layout) -> Option<usize> {
    let lingering = still_lingering();
    take(layout, false).or_else(|| take(layout, true)).or_else(|| {
        let free_bytes = with_heap(|heap| heap.holes.free_bytes());
        (lingering.filter(|it| free_bytes + it.bytes >= layout.size())?.free)(true);
        take(layout, true)
    })
}

// SAFETY: the list gives out aligned blocks that lie apart.
unsafe impl GlobalAlloc for LazyHeap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = take(layout, false).or_else(|| take_from_lingering(layout));
        ptr::with_exposed_provenance_mut(block.unwrap_or(0))
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller gives back what `alloc` gave out.
        with_heap(|heap| unsafe { heap.holes.give(pointer.expose_provenance(), layout.size()) });
    }
}

/// Adds a DSi's other 12 MiB to the heap, in one piece with the rest. Call it at any time.
///
/// The heap is the same size on every console until then, so that a game which was only tried on a
/// DSi does not run out on a DS.
///
/// ```no_run
/// let levels_to_keep = if ferrids::system::heap::use_dsi_ram().is_ok() { 8 } else { 1 };
/// ```
pub fn use_dsi_ram() -> Result<(), NeedsDsiMode> {
    if !device::has_dsi_ram() {
        return Err(NeedsDsiMode);
    }
    // SAFETY: with 16 MiB, everything from the DS's end to the shared page is free.
    with_heap(|heap| unsafe { heap.extend_to(Page::ADDRESS) });
    Ok(())
}

/// Bytes allocated.
pub fn used_bytes() -> usize {
    seam::heap::assert_in_use();
    still_lingering();
    with_heap(|heap| heap.memory.len() - heap.holes.free_bytes())
}

/// Bytes not in use, though perhaps not in one piece.
pub fn free_bytes() -> usize {
    seam::heap::assert_in_use();
    still_lingering();
    with_heap(|heap| heap.holes.free_bytes())
}
