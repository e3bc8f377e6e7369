//! The DSi's own SD slot, which only the ARM7 reaches.

use ferrids_arm7::{SdError, SdRequest, SdTransfer};

use super::protection::Protection;
use crate::storage::{Sector, StorageError};
use crate::system::{arm7, cache};

arm7::part!(fn require_driver = __ferrids_arm7_sd);

fn ask(request: SdRequest) -> Result<(), StorageError> {
    // A second or more.
    const PATIENCE: u32 = 1 << 23;
    require_driver();
    let page = arm7::page();
    page.sd_requests.send(request).or(Err(StorageError::NoDriver))?;
    arm7::wake();
    if !(0..PATIENCE).any(|_| page.sd_requests.room() > 0) {
        return Err(StorageError::NoDriver);
    }
    // The ARM7 limits each of its own waits.
    loop {
        if let Some(reply) = page.sd_replies.receive() {
            return reply.map_err(|error| match error {
                SdError::Absent => StorageError::NoCard,
                SdError::Shut => StorageError::SlotShut,
                SdError::Locked => StorageError::CardLocked,
                SdError::Failed => StorageError::CardFailed,
            });
        }
    }
}

pub(super) fn start() -> Result<Protection, StorageError> {
    match ask(SdRequest::Start) {
        Err(StorageError::CardLocked) => Ok(Protection::Locked),
        reply => reply.map(|()| Protection::Writable),
    }
}

pub(super) fn is_unchanged() -> bool {
    ask(SdRequest::Check).is_ok()
}

fn transfer(first: u32, buffer: *const u8, bytes: usize) -> SdTransfer {
    let (address, count) = (buffer.expose_provenance() as u32, (bytes / Sector::SIZE) as u16);
    SdTransfer { first, address, count }
}

pub(super) fn read(first: u32, into: &mut [u8]) -> Result<(), StorageError> {
    cache::flush(into);
    let reply = ask(SdRequest::Read(transfer(first, into.as_mut_ptr(), into.len())));
    // The optimiser cannot see the ARM7 write.
    core::hint::black_box(into);
    reply
}

#[cfg(feature = "sd")]
pub(super) fn write(first: u32, from: &[u8]) -> Result<(), StorageError> {
    cache::flush(from);
    ask(SdRequest::Write(transfer(first, from.as_ptr(), from.len())))
}
