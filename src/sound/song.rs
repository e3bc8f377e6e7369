//! What is known of the song that plays.

use ferrids_arm7::music::{Progress, Reports};

use crate::seam::bus;
use crate::system::Global;

/// What has been asked of the player.
#[derive(Clone, Copy)]
pub(super) struct MusicState {
    /// How many songs have been started, which each event is marked with.
    pub songs: u8,
    pub orders: u16,
    /// The command that started the last one.
    #[cfg_attr(not(heap), expect(dead_code))]
    pub start: u32,
    /// The last command that started, moved or stopped a song, and the order that it leads to.
    pub command: u32,
    pub order: Option<u8>,
}

/// None before the first song, when the ARM7 may have no player.
pub(super) static STATE: Global<Option<MusicState>> = Global::new(None);

pub(super) fn state() -> Option<MusicState> {
    STATE.with(|state| *state)
}

pub(super) fn reports() -> &'static Reports {
    // SAFETY: the ARM7 fills this uncached memory before `main` runs if it has the player, which it
    // does once `STATE` is set. Every field is volatile.
    unsafe { bus::shared(Reports::ADDRESS) }
}

/// The ARM7 reports this before it counts a command as done.
pub(super) fn progress() -> Progress {
    state().map(|_| reports().progress.get()).unwrap_or_default()
}
