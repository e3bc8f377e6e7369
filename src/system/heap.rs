//! The `alloc` feature: a heap over all of the main RAM that the program leaves free.
//!
//! It is a first-fit list, and masks interrupts while it searches. Running out is a panic. `Rc` works;
//! `Arc` does not exist, since the ARM9 cannot compare and swap.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicBool, Ordering};

use embedded_alloc::LlffHeap;

use super::cpu;

/// Starts on first use, so that a program which never allocates links none of it.
#[cfg_attr(ds, global_allocator)]
static ALLOCATOR: Lazy = Lazy;

struct Lazy;

fn heap() -> &'static LlffHeap {
    static HEAP: LlffHeap = LlffHeap::empty();
    static READY: AtomicBool = AtomicBool::new(false);
    cpu::masked(|| {
        if !READY.load(Ordering::Relaxed) {
            READY.store(true, Ordering::Relaxed);
            #[cfg(ds)]
            {
                unsafe extern "C" {
                    static __bss_end: u8;
                    static __ram_end: u8;
                }
                let (start, end) = ((&raw const __bss_end).addr(), (&raw const __ram_end).addr());
                // SAFETY: this runs once, and the linker put nothing in that memory.
                unsafe { HEAP.init(start, end - start) };
            }
        }
    });
    &HEAP
}

// SAFETY: both calls go to one allocator, unchanged.
unsafe impl GlobalAlloc for Lazy {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { heap().alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { heap().dealloc(pointer, layout) }
    }
}

/// Bytes allocated.
pub fn used_bytes() -> usize {
    heap().used()
}

/// Bytes not in use, though perhaps not in one piece.
pub fn free_bytes() -> usize {
    heap().free()
}
