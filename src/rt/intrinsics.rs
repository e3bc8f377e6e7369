//! Routines that the compiler calls: for atomic loads and stores, which ARMv5 lacks, and for speed.

use crate::system::cpu;

core::arch::global_asm!(include_str!("routines.s"));

/// One core that runs in order needs no fence.
#[unsafe(no_mangle)]
extern "C" fn __sync_synchronize() {}

macro_rules! exchanges {
    ($($swap:ident $compare_and_swap:ident: $type:ty;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $swap(place: *mut $type, new: $type) -> $type {
            // SAFETY: the compiler passes an atomic's address, and nothing can interrupt.
            cpu::masked(|| unsafe { place.replace(new) })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $compare_and_swap(place: *mut $type, old: $type, new: $type) -> $type {
            // SAFETY: as above.
            cpu::masked(|| unsafe { if *place == old { place.replace(new) } else { *place } })
        }
    )*};
}

exchanges! {
    __sync_lock_test_and_set_1 __sync_val_compare_and_swap_1: u8;
    __sync_lock_test_and_set_2 __sync_val_compare_and_swap_2: u16;
    __sync_lock_test_and_set_4 __sync_val_compare_and_swap_4: u32;
}
