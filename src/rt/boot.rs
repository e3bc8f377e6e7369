//! The first Rust code to run.

use super::{Ds, exception};
use crate::math::unit;
use crate::system::{arguments, device, dma};

core::arch::global_asm!(include_str!("start.s"), take_over = sym take_over, boot = sym boot);

#[cfg(feature = "alloc")]
#[global_allocator]
static ALLOCATOR: crate::system::heap::LazyHeap = crate::system::heap::LazyHeap;

unsafe extern "Rust" {
    /// Defined by `#[ferrids::entry]`.
    safe fn __ferrids_main(ds: Ds) -> !;
}

/// What cannot wait until statics have been zeroed, and so uses none: a loader's DMA could write
/// over them, and its arguments lie where they will be.
extern "C" fn take_over() {
    dma::stop_all();
    arguments::rescue();
    device::reset();
}

extern "C" fn boot() -> ! {
    exception::set_guards();
    unit::hardware::reset();
    __ferrids_main(Ds::start())
}
