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
