//! The ARM9's bus.

pub use volatile_register::{RO, RW, WO};

/// Whether there is a console to talk to.
#[inline(always)]
pub(crate) fn has_console() -> bool {
    true
}

#[inline(always)]
pub(crate) fn print_without_console(_text: core::fmt::Arguments<'_>) {}

/// # Safety
/// `T` is made of this module's cells, and lays out the registers at `address`.
#[inline(always)]
pub(crate) unsafe fn cells<T>(address: usize) -> &'static T {
    // SAFETY: registers are always mapped, and the cells are volatile.
    unsafe { &*(address as *const T) }
}

/// The address of registers that came from [`cells`].
#[inline(always)]
pub(crate) fn address_of<T>(cells: &T) -> usize {
    core::ptr::from_ref(cells).addr()
}

/// # Safety
/// `address` is in the uncached end of main RAM, and holds a `T` that is sound to share.
#[inline(always)]
pub(crate) unsafe fn shared<T>(address: usize) -> &'static T {
    // SAFETY: the caller vouches for it.
    unsafe { &*(address as *const T) }
}

/// # Safety
/// As for a volatile read of 1, 2 or 4 bytes.
#[inline(always)]
pub(crate) unsafe fn read<T: Copy>(address: usize) -> T {
    // SAFETY: the caller vouches for it.
    unsafe { (address as *const T).read_volatile() }
}

/// # Safety
/// As for a volatile write of 1, 2 or 4 bytes.
#[inline(always)]
pub(crate) unsafe fn write<T: Copy>(address: usize, value: T) {
    // SAFETY: the caller vouches for it.
    unsafe { (address as *mut T).write_volatile(value) }
}

/// Writes blocks of 16-bit pixels from `address` on, up to the first block with one that is transparent.
/// Gives how many it wrote.
///
/// # Safety
/// As for volatile writes of all the words.
#[inline]
pub(crate) unsafe fn write_opaque_blocks(address: usize, blocks: &[[u32; 8]]) -> usize {
    if blocks.is_empty() {
        return 0;
    }
    let range = blocks.as_ptr_range();
    let end: usize;
    // SAFETY: the loads stay within `blocks`, and the caller vouches for the stores. By GBATEK, one of
    // eight words takes 19 ticks, where single ones take 40.
    unsafe {
        core::arch::asm!(
            "2:",
            "ldm r10!, {{r0-r5, r7, r8}}",
            "and lr, r0, r1",
            ".irp word, r2, r3, r4, r5, r7, r8",
            "and lr, lr, \\word",
            ".endr",
            "tst lr, lr, lsl #16",
            "bpl 3f",
            "stm r12!, {{r0-r5, r7, r8}}",
            "cmp r10, r9",
            "bne 2b",
            "3:",
            inout("r10") range.start => _,
            in("r9") range.end,
            inout("r12") address => end,
            out("r0") _, out("r1") _, out("r2") _, out("r3") _, out("r4") _, out("r5") _,
            out("r7") _, out("r8") _, out("lr") _,
            options(nostack),
        );
    }
    (end - address) / size_of::<[u32; 8]>()
}
