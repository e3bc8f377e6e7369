//! Transfers that do not need the processor.

use core::sync::atomic::{Ordering, compiler_fence};

use super::cpu;
use crate::regs::{self, DmaControl, DmaRegisters};

#[cfg(ds)]
core::arch::global_asm!(include_str!("dma.s"));

unsafe extern "C" {
    fn __ferrids_dma_start(channel: &DmaRegisters, source: usize, destination: usize, how: u32);
    fn __ferrids_dma_stop(channel: &DmaRegisters);
}

/// The channel that sends display lists.
pub(crate) const LIST_CHANNEL: usize = 0;

/// A `DmaControl` step that leaves the address where it is.
pub(crate) const FIXED: u8 = 2;

/// Starts a transfer once every channel is idle: libnds warns of a hardware bug when several run.
///
/// # Safety
/// The transfer must be sound as a volatile access, until [`wait`] returns. Its memory must be out
/// of the cache and not in TCM, and its count must not be zero.
#[inline]
pub(crate) unsafe fn start(channel: usize, source: usize, destination: usize, how: DmaControl) {
    let registers = &regs::DMA.get()[channel];
    // The check and the start are one step, since an interrupt handler may start a transfer too.
    while !cpu::masked(|| {
        let idle = regs::DMA.iter().all(|other| !other.control.read().busy());
        if idle && cfg!(ds) {
            // SAFETY: the caller vouches for the transfer.
            unsafe {
                __ferrids_dma_start(registers, source, destination, how.with_busy(true).to_bits())
            };
        }
        idle
    }) {}
}

#[inline]
pub(crate) fn wait(channel: usize) {
    while regs::DMA[channel].control.read().busy() {}
    compiler_fence(Ordering::SeqCst);
}

#[cfg(ds)]
pub(crate) fn stop_all() {
    for channel in regs::DMA.iter() {
        // SAFETY: a stopped channel touches nothing.
        unsafe { __ferrids_dma_stop(channel) };
    }
}
