//! The first Rust code to run.

use super::{Ds, exception};
use crate::math::unit;
use crate::system::{arm7, cpu, interrupt};

core::arch::global_asm!(include_str!("start.s"), boot = sym boot);

unsafe extern "Rust" {
    /// Defined by `#[ferrids::entry]`.
    safe fn __ferrids_main(ds: Ds) -> !;
}

extern "C" fn boot() -> ! {
    const SYSTEM_MODE_WITH_INTERRUPTS: u32 = 0x5F;

    exception::set_guards();
    unit::hardware::reset();
    let ds = Ds::new();
    #[cfg(feature = "log")]
    crate::debug::logger::install();
    arm7::connect();
    interrupt::reset();
    cpu::restore_interrupts(SYSTEM_MODE_WITH_INTERRUPTS);
    __ferrids_main(ds)
}
