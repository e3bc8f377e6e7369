//! Transfers that do not need the processor.
//!
//! The hardware's rule: a channel may only be switched on or off by code that is not being fetched
//! from main RAM, and never switched off at the moment that a trigger starts it.

use core::sync::atomic::{Ordering, compiler_fence};

use super::{cpu, is_dsi_mode};
use crate::regs::{self, DmaControl, DmaRegisters};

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
                switch(registers, how.with_busy(true));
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

/// Stops every channel, the DSi's four further ones included.
pub(crate) fn stop_all() {
    // SAFETY: a stopped channel touches nothing, and with no trigger or repeat none starts again.
    unsafe {
        for channel in regs::DMA.iter().filter(|channel| channel.control.read().busy()) {
            let idle = channel.control.read().with_trigger(0).with_repeat(false);
            switch(channel, idle);
            switch(channel, DmaControl::from_bits(0));
        }
        if is_dsi_mode() {
            regs::NDMA.iter().for_each(|channel| channel.control.write(0));
        }
    }
}

/// Writes a channel's control from ITCM. Reading it back holds the processor there until the write
/// has crossed the bus and the channel has acted on it.
///
/// # Safety
/// As for [`start`], if `control` starts a transfer.
#[cfg_attr(ds, unsafe(link_section = ".itcm.dma"))]
#[inline(never)]
unsafe fn switch(channel: &DmaRegisters, control: DmaControl) {
    // SAFETY: the caller vouches for the transfer.
    unsafe { channel.control.write(control) };
    channel.control.read();
}
