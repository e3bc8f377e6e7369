//! The console's heap for a game, and the system's for everything else.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::Ordering::Relaxed;
use std::alloc::System;

use crate::seam::{heap, host};
use crate::system::heap::LazyHeap;

/// The allocator that gives a game on a [`Machine`](super::Machine) the console's heap, so that it runs
/// out, and breaks into pieces, much as it would there. Put it in the test's file. A program with an
/// [`entry`](crate::entry) has it already.
///
/// The heap is 4,032 KiB, of which a ROM's code would take a part.
///
/// ```
/// use ferrids::{host::{Heap, Machine}, println, system::heap};
///
/// #[global_allocator]
/// static HEAP: Heap = Heap;
///
/// let mut ds = Machine::start(|_| {
///     let level = std::hint::black_box(vec![0u8; 100_000]);
///     println!("{}", heap::used_bytes());
///     ferrids::system::power::off()
/// });
/// assert_eq!(ds.run(1).log(), "100000\n");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Heap;

/// A crash's report must not depend on the heap having room.
fn is_games() -> bool {
    if !heap::IN_USE.load(Relaxed) {
        heap::IN_USE.store(true, Relaxed);
    }
    host::is_in_game() && !std::thread::panicking()
}

// SAFETY: each block goes back to the allocator that it came from.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe { if is_games() { LazyHeap.alloc(layout) } else { System.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe {
            if is_games() { LazyHeap.alloc_zeroed(layout) } else { System.alloc_zeroed(layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above.
        unsafe {
            match heap::holds(block) {
                true => LazyHeap.realloc(block, layout, bytes),
                false => System.realloc(block, layout, bytes),
            }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe {
            if heap::holds(block) {
                LazyHeap.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }
}
