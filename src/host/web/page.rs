//! What the page's script does for the console. The script is in `tools/cargo-ferrids/page`.

use alloc::vec;
use alloc::vec::Vec;

/// The tool and a game may come from different releases. Change this with anything here.
pub(super) const VERSION: u32 = 1;

/// What is passed one way or the other.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Kind {
    /// A bundle: the ROM's files, or the card's.
    Files,
    /// The card's sectors that are not all zeros, each after its number.
    Card,
    /// From the page: the year from 2000, the month, the day, the weekday, the hour, minute and second.
    Time,
    /// To the page, like the rest.
    Log,
    /// Both screens, in red, green, blue and alpha.
    Screens,
    /// Pairs of samples.
    Sound,
    /// The game has left or switched off.
    Ended,
    /// A crash's report, or why a job failed.
    Error,
}

/// The low half of what [`next_frame`] gives has the keys, and then these. The pen's x and y follow.
pub(super) const KEYS: u32 = 0x3FFF;
pub(super) const BLOWING: u32 = 1 << 14;
pub(super) const WILL_BE_SEEN: u32 = 1 << 15;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Suspends the game until another frame is due.
    pub(super) safe fn next_frame() -> u32;
    /// Whether another tab has written the card, since the last call.
    pub(super) safe fn has_card_changed() -> bool;
    safe fn length_of(kind: Kind) -> usize;
    fn copy_from_page(kind: Kind, into: *mut u8);
    fn give_to_page(kind: Kind, from: *const u8, length: usize) -> bool;
}

pub(super) fn take(kind: Kind) -> Vec<u8> {
    let mut bytes = vec![0; length_of(kind)];
    // SAFETY: the page writes as many bytes as it has just said.
    unsafe { copy_from_page(kind, bytes.as_mut_ptr()) };
    bytes
}

/// Says whether the page could keep it.
pub(super) fn give<T: Copy>(kind: Kind, data: &[T]) -> bool {
    // SAFETY: the page only reads them, and only during the call.
    unsafe { give_to_page(kind, data.as_ptr().cast(), size_of_val(data)) }
}
