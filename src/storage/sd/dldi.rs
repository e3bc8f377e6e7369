//! A flashcart's SD card, through the DLDI driver that its menu patches into the game.

use core::ptr::null_mut;

use super::protection::Protection;
use crate::regs;
use crate::storage::{Sector, StorageError};
use crate::system::{cache, dma, sleep, threads};

core::arch::global_asm!(include_str!("dldi.s"));
core::arch::global_asm!(include_str!("dldi_bios.s"));

const CAN_READ: u32 = 1;
const CAN_WRITE: u32 = 2;

/// The address of one of the driver's functions, in ARM or Thumb code.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Function(usize);

#[repr(C)]
struct Header {
    for_patchers: [u32; 24],
    id: [u8; 4],
    features: u32,
    start_up: Function,
    is_inserted: Function,
    read: Function,
    write: Function,
}

fn header() -> &'static Header {
    unsafe extern "C" {
        static __ferrids_dldi: Header;
    }
    // SAFETY: dldi.s defines it, out of the optimiser's sight, and only a loader writes it.
    unsafe { &__ferrids_dldi }
}

pub(super) fn is_patched() -> bool {
    header().features & CAN_READ != 0
}

/// Whether the driver is nds-bootstrap's for the console's own slot. That one only passes requests to
/// code which the loader hooks into libnds's ARM7 program, and so not into ours.
pub(super) fn is_relay() -> bool {
    header().id == *b"DSID"
}

/// # Safety
/// The arguments must suit the function.
#[inline(never)]
unsafe fn call(function: Function, first: u32, buffer: *mut u8, bytes: usize) -> bool {
    const SLOTS_FOR_THE_ARM7: u16 = 1 << 7 | 1 << 11;
    unsafe extern "C" {
        /// The result is C's `bool` or `int`.
        fn __ferrids_call_driver(first: u32, count: usize, buffer: *mut u8, to: Function) -> u32;
    }
    // SAFETY: the ARM7 uses neither slot. Some drivers name the wrong one, so they get both.
    unsafe { regs::EXMEMCNT.modify(|control| control & !SLOTS_FOR_THE_ARM7) };
    // Some drivers use DMA, and some empty the cache.
    if threads::SCHEDULER.get().is_some() {
        await_others_transfers();
    }
    cache::flush_all();
    let count = bytes / Sector::SIZE;
    let _awake = sleep::defer();
    // SAFETY: the loader vouches for its driver, and the caller for the arguments.
    let call = || unsafe { __ferrids_call_driver(first, count, buffer, function) };
    threads::foreign(suspend, call) != 0
}

/// Another thread may have been stopped while a list was being sent.
fn await_others_transfers() {
    while !dma::is_idle() {}
}

/// Lets other threads run in the middle of a call, and then leaves things as the driver had them.
fn suspend(let_others_run: fn()) {
    // Their transfers would wait for ever for one of the driver's. They run when it returns.
    if !dma::is_idle() {
        return;
    }
    let addresses = regs::DMA.get().each_ref().map(|it| (it.source.read(), it.destination.read()));
    let_others_run();
    await_others_transfers();
    for (channel, (source, destination)) in regs::DMA.iter().zip(addresses) {
        if !channel.control.read().busy() {
            // SAFETY: the channel is stopped. The driver may have been about to start it.
            unsafe {
                channel.source.write(source);
                channel.destination.write(destination);
            }
        }
    }
    cache::flush_all();
}

pub(super) fn start() -> Result<Protection, StorageError> {
    // SAFETY: it takes no arguments.
    if !unsafe { call(header().start_up, 0, null_mut(), 0) } || !is_unchanged() {
        return Err(StorageError::NoCard);
    }
    Ok(if header().features & CAN_WRITE != 0 { Protection::Writable } else { Protection::Locked })
}

pub(super) fn is_unchanged() -> bool {
    // SAFETY: it takes no arguments.
    unsafe { call(header().is_inserted, 0, null_mut(), 0) }
}

pub(super) fn read(first: u32, into: &mut [u8]) -> Result<(), StorageError> {
    // SAFETY: the driver fills the buffer's whole sectors.
    let done = unsafe { call(header().read, first, into.as_mut_ptr(), into.len()) };
    done.then_some(()).ok_or(StorageError::CardFailed)
}

#[cfg(feature = "sd")]
pub(super) fn write(first: u32, from: &[u8]) -> Result<(), StorageError> {
    // SAFETY: the driver only reads the buffer's whole sectors.
    let done = unsafe { call(header().write, first, from.as_ptr().cast_mut(), from.len()) };
    done.then_some(()).ok_or(StorageError::CardFailed)
}
