//! The first Rust code to run.

use super::{Ds, exception};
use crate::math::unit;
use crate::regs::{self, TimerControl};
use crate::system::{cpu, interrupt};

core::arch::global_asm!(include_str!("start.s"), boot = sym boot);

unsafe extern "Rust" {
    /// Defined by `#[ferrids::entry]`.
    safe fn __ferrids_main(ds: Ds) -> !;
}

extern "C" fn boot() -> ! {
    const SYSTEM_MODE_WITH_INTERRUPTS: u32 = 0x5F;

    exception::set_guards();
    unit::hardware::reset();
    for timer in regs::TIMERS.iter() {
        // SAFETY: nothing uses the timers yet.
        unsafe { timer.control.write(TimerControl::from_bits(0)) };
    }
    let ds = Ds::new();
    interrupt::reset();
    cpu::restore_interrupts(SYSTEM_MODE_WITH_INTERRUPTS);
    __ferrids_main(ds)
}
