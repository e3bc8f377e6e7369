//! Memory that stands for the console's heap.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::Cell;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::alloc::System;

/// All that a DS has for a program and its heap together.
const BYTES: usize = 4032 * 1024;

/// Whether the process's allocator is the one that knows of that memory.
pub(crate) static IN_USE: AtomicBool = AtomicBool::new(false);

std::thread_local! {
    static START: Cell<usize> = const { Cell::new(0) };
}

/// This thread's, which is never freed.
pub(crate) fn memory() -> Range<usize> {
    let layout = Layout::from_size_align(BYTES, 4096).expect("it is a valid layout");
    // SAFETY: its size is not zero.
    START.set(unsafe { System.alloc(layout) }.expose_provenance());
    assert!(START.get() != 0, "there is no room for the console's heap");
    START.get()..START.get() + BYTES
}

#[inline]
pub(crate) fn holds(block: *mut u8) -> bool {
    START.get() != 0 && block.addr().wrapping_sub(START.get()) < BYTES
}

#[track_caller]
pub(crate) fn assert_in_use() {
    assert!(
        IN_USE.load(Relaxed) && super::bus::has_console(),
        "only a game on a `Machine` has the console's heap, and only if the test's file has this line:\n\
         #[global_allocator] static HEAP: ferrids::host::Heap = ferrids::host::Heap;"
    );
}
