//! The `alloc` feature: a heap over all of the main RAM that the program leaves free.
//!
//! It is a first-fit list, and masks interrupts while it searches. Running out is a panic. `Rc` works;
//! `Arc` does not exist, since the ARM9 cannot compare and swap.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr::{self, NonNull};

use ferrids_arm7::Page;
use linked_list_allocator::Heap;

use super::{Global, NeedsDsiMode, device};

/// Starts on first use, so that a program which never allocates links none of it.
#[cfg_attr(ds, global_allocator)]
static ALLOCATOR: LazyHeap = LazyHeap;

struct LazyHeap;

fn with_heap<R>(access: impl FnOnce(&mut Heap) -> R) -> R {
    static HEAP: Global<Heap> = Global::new(Heap::empty());
    HEAP.with(|heap| {
        #[cfg(ds)]
        if heap.bottom().is_null() {
            unsafe extern "C" {
                static mut __bss_end: u8;
                static __ram_end: u8;
            }
            let (start, end) = (&raw mut __bss_end, &raw const __ram_end);
            // SAFETY: this runs once, and the linker put nothing in that memory.
            unsafe { heap.init(start, end.addr() - start.addr()) };
        }
        access(heap)
    })
}

// SAFETY: both calls go to one allocator, unchanged.
unsafe impl GlobalAlloc for LazyHeap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_heap(|heap| heap.allocate_first_fit(layout)).map_or(ptr::null_mut(), NonNull::as_ptr)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller gives back what `alloc` gave out.
        with_heap(|heap| unsafe { heap.deallocate(NonNull::new_unchecked(pointer), layout) });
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
    with_heap(|heap| {
        let more = Page::ADDRESS - heap.top().addr();
        if more > 0 {
            // SAFETY: with 16 MiB, everything from the DS's end to the shared page is free.
            unsafe { heap.extend(more) };
        }
    });
    Ok(())
}

/// Bytes allocated.
pub fn used_bytes() -> usize {
    with_heap(|heap| heap.used())
}

/// Bytes not in use, though perhaps not in one piece.
pub fn free_bytes() -> usize {
    with_heap(|heap| heap.free())
}
