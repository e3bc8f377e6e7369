//! Transfers that do not need the processor.

use core::sync::atomic::{Ordering, compiler_fence};

use super::cpu;
use crate::regs::{self, DmaControl};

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
        if idle {
            // SAFETY: the caller vouches for the transfer.
            unsafe {
                registers.source.write(source as u32);
                registers.destination.write(destination as u32);
                registers.control.write(how.with_busy(true));
            }
        }
        idle
    }) {}
}

#[inline]
pub(crate) fn wait(channel: usize) {
    while regs::DMA[channel].control.read().busy() {}
    compiler_fence(Ordering::SeqCst);
}

pub(crate) fn stop_all() {
    for channel in regs::DMA.iter() {
        // SAFETY: a stopped channel touches nothing.
        unsafe { channel.control.write(DmaControl::from_bits(0)) };
    }
}
