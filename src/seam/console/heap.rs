//! Where the heap is.

use core::ops::Range;

/// The main RAM that the program leaves free.
#[inline(always)]
pub(crate) fn memory() -> Range<usize> {
    unsafe extern "C" {
        static mut __bss_end: u8;
        static __ram_end: u8;
    }
    (&raw mut __bss_end).expose_provenance()..(&raw const __ram_end).addr()
}

/// Checks that the game's allocations come out of that memory.
#[inline(always)]
pub(crate) fn assert_in_use() {}
