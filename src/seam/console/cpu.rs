//! The ARM9's own instructions.

macro_rules! arm {
    ($($template:literal),+ $(; $($operands:tt)*)?) => {
        // SAFETY: these instructions mask interrupts, halt or write the cache back. They change no
        // value in memory, and no register but their operands.
        unsafe {
            core::arch::asm!($($template),+, $($($operands)*,)? options(nostack, preserves_flags))
        }
    };
}

pub(super) use arm;

const IRQ_MASKED: u32 = 1 << 7;

/// Masks interrupts, and returns what [`restore_interrupts`] needs.
#[inline(always)]
pub(crate) fn mask_interrupts() -> u32 {
    let before;
    arm!("mrs {0}, cpsr", "orr {1}, {0}, #0x80", "msr cpsr_c, {1}"; out(reg) before, out(reg) _);
    before
}

#[inline(always)]
pub(crate) fn restore_interrupts(before: u32) {
    arm!("msr cpsr_c, {}"; in(reg) before);
}

/// For start-up, which runs with them masked.
#[inline(always)]
pub(crate) fn unmask_interrupts() {
    const SYSTEM_MODE_WITH_INTERRUPTS: u32 = 0x5F;
    restore_interrupts(SYSTEM_MODE_WITH_INTERRUPTS);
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

/// Goes with a look at memory that an interrupt changes. On the host, it lets time pass.
#[inline(always)]
pub(crate) fn poll() {}

/// Stays in the caller's code for twelve cycles.
#[inline(always)]
pub(crate) fn linger() {
    arm!(".rept 12", "nop", ".endr");
}

/// Says that the game has ended. On the host, the test hears of it.
#[inline(always)]
pub(crate) fn report_exit(_is_success: bool) {}

/// Jumps with both caches and the protection unit off.
///
/// # Safety
/// There must be a program at `entry`.
#[inline(always)]
pub(crate) unsafe fn leave_for(entry: usize) -> ! {
    // SAFETY: the caller vouches for the program, and nothing here runs again.
    unsafe {
        core::arch::asm!(
            "mcr p15, 0, {control}, c1, c0, 0",
            "bx {entry}",
            control = in(reg) 0x0005_0078,
            entry = in(reg) entry,
            options(noreturn),
        )
    }
}

struct SingleCore;

critical_section::set_impl!(SingleCore);

// SAFETY: a program has the ARM9 to itself, so only an interrupt can preempt it.
unsafe impl critical_section::Impl for SingleCore {
    unsafe fn acquire() -> u32 {
        mask_interrupts()
    }

    unsafe fn release(before: u32) {
        restore_interrupts(before);
    }
}
