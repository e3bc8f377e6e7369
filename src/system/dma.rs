//! Transfers that do not need the processor.
//!
//! The hardware's rule: a channel may only be switched on or off by code that is not being fetched
//! from main RAM, and never switched off at the moment that a trigger starts it.
//!
//! A lower channel goes first. Channels 0 and 2 serve scanline effects, 1 reads the card a word at a
//! time, and 3 does the long transfers: copies and display lists, which never overlap.

use core::sync::atomic::{AtomicU8, Ordering, compiler_fence};

use super::{cpu, is_dsi_mode};
use crate::regs::{self, DmaControl, DmaRegisters};
use crate::seam::Local;

/// The channel that sends display lists.
pub(crate) const LIST_CHANNEL: usize = 3;

/// The channels that repeat at each horizontal blank.
pub(crate) const SCANLINE_CHANNELS: [usize; 2] = [0, 2];

/// A `DmaControl` trigger.
pub(crate) const EACH_LINE: u8 = 2;
/// The trigger of the channel that feeds the main memory display. It is one of the scanline channels.
pub(crate) const DISPLAY_FIFO: u8 = 4;

/// The set of those channels that an effect owns, with the first in bit 0.
pub(crate) static SCANLINE_OWNERS: Local<AtomicU8> = Local::new(AtomicU8::new(0));

/// A `DmaControl` step that leaves the address where it is.
pub(crate) const FIXED: u8 = 2;

/// Whether a scanline effect may start a transfer at any moment. The geometry FIFO must not be fed by
/// DMA then: libnds warns of a hardware bug when another channel runs beside that one.
#[inline]
pub(crate) fn has_scanline_effects() -> bool {
    SCANLINE_OWNERS.load(Ordering::Relaxed) != 0
}

/// Whether every channel is idle, but for those of scanline effects, which never are.
#[inline(always)]
pub(crate) fn is_idle() -> bool {
    regs::DMA.iter().all(|channel| {
        let control = channel.control.read();
        !control.busy() || matches!(control.trigger(), EACH_LINE | DISPLAY_FIFO)
    })
}

/// Starts a transfer once the others are [idle](is_idle).
///
/// # Safety
/// The transfer must be sound as a volatile access, until [`wait`] returns. Its memory must be out
/// of the cache and not in TCM, and its count must not be zero.
#[inline]
pub(crate) unsafe fn start(channel: usize, source: usize, destination: usize, how: DmaControl) {
    let registers = &regs::DMA.get()[channel];
    // The check and the start are one step, since an interrupt handler may start a transfer too.
    while !cpu::masked(|| {
        let idle = is_idle();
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

/// Starts a stopped channel at once, whatever the others are doing.
///
/// # Safety
/// As for [`start`], until [`stop`] is called.
pub(crate) unsafe fn arm(channel: usize, source: usize, destination: usize, how: DmaControl) {
    let registers = &regs::DMA.get()[channel];
    // SAFETY: the caller vouches for the transfer.
    unsafe {
        registers.source.write(source as u32);
        registers.destination.write(destination as u32);
        switch(registers, how.with_busy(true));
    }
}

/// Stops a channel, even one that a trigger may start.
pub(crate) fn stop(channel: &DmaRegisters) {
    let control = channel.control.read();
    if control.busy() {
        // SAFETY: a stopped channel touches nothing, and with no trigger or repeat none starts again.
        unsafe {
            switch(channel, control.with_trigger(0).with_repeat(false));
            switch(channel, DmaControl::from_bits(0));
        }
    }
}

/// Stops every channel, the DSi's four further ones included.
pub(crate) fn stop_all() {
    regs::DMA.iter().for_each(stop);
    if is_dsi_mode() {
        // SAFETY: a stopped channel touches nothing.
        regs::NDMA.iter().for_each(|channel| unsafe { channel.control.write(0) });
    }
}

/// Writes a channel's control from ITCM. Reading it back holds the processor there until the write
/// has crossed the bus and the channel has acted on it.
///
/// # Safety
/// As for [`start`], if `control` starts a transfer.
#[ferrids_macros::section(".itcm.dma")]
#[inline(never)]
unsafe fn switch(channel: &DmaRegisters, control: DmaControl) {
    // SAFETY: the caller vouches for the transfer.
    unsafe { channel.control.write(control) };
    channel.control.read();
}
