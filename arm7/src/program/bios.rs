//! Halting and waiting.

use crate::regs;

macro_rules! call {
    ($instruction:literal) => {
        #[cfg(target_os = "none")]
        // SAFETY: these functions take no arguments, and keep to the C calling convention.
        unsafe {
            core::arch::asm!($instruction, clobber_abi("C"))
        }
    };
}

/// Stops this processor until an enabled interrupt is pending.
pub fn halt() {
    call!("swi 0x060000");
}

/// Stops the console's clocks until an enabled interrupt is pending.
pub fn sleep() {
    call!("swi 0x070000");
}

/// Waits for at least so many microseconds.
pub fn delay(microseconds: u32) {
    // A pass takes five cycles or more, and there are 33.5 in a microsecond.
    for _ in 0..7 * microseconds {
        call!("nop");
    }
}

/// Moves the speakers' resting level to the middle or to zero, slowly enough not to click.
pub fn ramp_sound_bias(up: bool) {
    let target = if up { 0x200 } else { 0 };
    let mut level = regs::SOUNDBIAS.get() & 0x3FF;
    while level != target {
        level = if level < target { level + 1 } else { level - 1 };
        regs::SOUNDBIAS.set(level);
        delay(20);
    }
}
