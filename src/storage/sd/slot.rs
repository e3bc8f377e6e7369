//! Which of a console's two ways to an SD card is the game's.

use super::protection::Protection;
use super::{dldi, dsi};
use crate::storage::StorageError;
use crate::system::{args, cache, is_dsi_mode};

/// The card that the game came from, or else whichever there is. In DS mode, the console's slot
/// is shut unless the loader has opened it, so a flashcart's driver comes first.
fn is_dsi_slot() -> bool {
    let came_from_it = || args().next().is_some_and(|path| path.starts_with("sd:"));
    if dldi::is_patched() {
        dldi::is_relay() || is_dsi_mode() && came_from_it()
    } else {
        is_dsi_mode() || came_from_it()
    }
}

/// Only the host has to make a card.
#[cfg(feature = "sd")]
pub(super) fn provide_card() {}

pub(super) fn start() -> Result<Protection, StorageError> {
    match (is_dsi_slot(), dldi::is_patched()) {
        (true, _) => dsi::start(),
        (false, true) => dldi::start(),
        (false, false) => Err(StorageError::NoDriver),
    }
}

/// Whether the card that was started is still there.
pub(super) fn is_unchanged() -> bool {
    if is_dsi_slot() { dsi::is_unchanged() } else { dldi::is_unchanged() }
}

/// Whether the ARM7 and DMA can use this memory, if it is aligned.
pub(super) fn reaches(buffer: &[u8]) -> bool {
    cache::is_in_main_ram(buffer)
}

pub(super) fn read(first: u32, into: &mut [u8]) -> Result<(), StorageError> {
    if is_dsi_slot() { dsi::read(first, into) } else { dldi::read(first, into) }
}

#[cfg(feature = "sd")]
pub(super) fn write(first: u32, from: &[u8]) -> Result<(), StorageError> {
    if is_dsi_slot() { dsi::write(first, from) } else { dldi::write(first, from) }
}
