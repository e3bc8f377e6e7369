//! The ARM9's own instructions. On the host, each panics.

/// Inline assembly on the console. The operands are still type-checked on the host.
macro_rules! arm {
    ($($template:literal),+ $(; $($operands:tt)*)?) => {{
        $crate::system::cpu::require_console();
        #[cfg(ds)]
        // SAFETY: these instructions mask interrupts, halt or write the cache back. They change no
        // value in memory, and no register but their operands.
        unsafe {
            core::arch::asm!($($template),+, $($($operands)*,)? options(nostack, preserves_flags))
        }
    }};
}

pub(super) use arm;

const IRQ_MASKED: u32 = 1 << 7;

#[inline(always)]
#[track_caller]
pub(crate) fn require_console() {
    #[cfg(not(ds))]
    panic!("this needs the DS's hardware: run it with `cargo ferrids run` or `cargo ferrids test`");
}

/// Masks interrupts, and returns what [`restore_interrupts`] needs.
#[inline(always)]
#[cfg_attr(not(ds), expect(unused_mut))]
pub(crate) fn mask_interrupts() -> u32 {
    let mut before = 0;
    arm!("mrs {0}, cpsr", "orr {1}, {0}, #0x80", "msr cpsr_c, {1}"; out(reg) before, out(reg) _);
    before
}

#[inline(always)]
pub(crate) fn restore_interrupts(_before: u32) {
    arm!("msr cpsr_c, {}"; in(reg) _before);
}

#[inline(always)]
pub(crate) fn were_masked(before: u32) -> bool {
    before & IRQ_MASKED != 0
}

/// Runs `work` with interrupts masked.
#[inline(always)]
pub(crate) fn masked<R>(work: impl FnOnce() -> R) -> R {
    let before = mask_interrupts();
    let result = work();
    restore_interrupts(before);
    result
}

/// Sleeps until an enabled interrupt is pending, masked or not. With `IME` off, that is for ever.
#[inline(always)]
pub(crate) fn halt() {
    arm!("mcr p15, 0, {}, c7, c0, 4"; in(reg) 0);
}

#[cfg(ds)]
struct SingleCore;

#[cfg(ds)]
critical_section::set_impl!(SingleCore);

// SAFETY: a program has the ARM9 to itself, so only an interrupt can preempt it.
#[cfg(ds)]
unsafe impl critical_section::Impl for SingleCore {
    unsafe fn acquire() -> u32 {
        mask_interrupts()
    }

    unsafe fn release(before: u32) {
        restore_interrupts(before);
    }
}
