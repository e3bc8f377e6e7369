//! A flashcart's SD card, through the DLDI driver that its menu patches into the game.

use super::drive::Protection;
use crate::regs;
use crate::storage::{Sector, StorageError};
use crate::system::cache;

core::arch::global_asm!(include_str!("dldi.s"));

const CAN_READ: u32 = 1;
const CAN_WRITE: u32 = 2;

/// The result is C's `bool` or `int`.
type Query = unsafe extern "C" fn() -> u32;
type Transfer = unsafe extern "C" fn(first: u32, count: u32, buffer: *mut u8) -> u32;

#[repr(C)]
struct Header {
    for_patchers: [u32; 25],
    features: u32,
    start_up: Query,
    is_inserted: Query,
    read: Transfer,
    write: Transfer,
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

fn call(function: impl FnOnce(&Header) -> u32) -> bool {
    const SLOTS_FOR_THE_ARM7: u16 = 1 << 7 | 1 << 11;
    // SAFETY: the ARM7 uses neither slot. Some drivers name the wrong one, so they get both.
    unsafe { regs::EXMEMCNT.modify(|control| control & !SLOTS_FOR_THE_ARM7) };
    // Some drivers use DMA, and some empty the cache.
    cache::flush_all();
    function(header()) != 0
}

pub(super) fn start() -> Result<Protection, StorageError> {
    // SAFETY: the loader vouches for its driver.
    if !call(|driver| unsafe { (driver.start_up)() }) || !is_unchanged() {
        return Err(StorageError::NoCard);
    }
    Ok(if header().features & CAN_WRITE != 0 { Protection::Writable } else { Protection::Locked })
}

pub(super) fn is_unchanged() -> bool {
    // SAFETY: as above.
    call(|driver| unsafe { (driver.is_inserted)() })
}

pub(super) fn read(first: u32, into: &mut [u8]) -> Result<(), StorageError> {
    let count = (into.len() / Sector::SIZE) as u32;
    // SAFETY: the driver fills that many sectors of the buffer.
    let done = call(|driver| unsafe { (driver.read)(first, count, into.as_mut_ptr()) });
    done.then_some(()).ok_or(StorageError::CardFailed)
}

#[cfg(feature = "sd")]
pub(super) fn write(first: u32, from: &[u8]) -> Result<(), StorageError> {
    let count = (from.len() / Sector::SIZE) as u32;
    // SAFETY: the driver only reads that many sectors of the buffer.
    let done = call(|driver| unsafe { (driver.write)(first, count, from.as_ptr().cast_mut()) });
    done.then_some(()).ok_or(StorageError::CardFailed)
}
