//! The game's end of the wire.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::io;

use super::wire::{Tag, Wire};

/// It rises with each frame and each message, and is odd while the game waits for the test.
pub(super) static PROGRESS: AtomicU32 = AtomicU32::new(0);

/// The wire, whose loss is the loss of power.
pub(super) struct End {
    pub wire: Wire,
    /// It returns only to a game that has [crashed](super::crash::release).
    pub power_off: fn(),
}

impl End {
    pub(super) fn or_off<T>(&self, result: io::Result<T>) -> Option<T> {
        result.inspect_err(|_| (self.power_off)()).ok()
    }

    pub(super) fn send(&mut self, tag: Tag, words: &[u32], bytes: &[u8]) {
        let sent = self.wire.send(tag, words, bytes);
        self.or_off(sent);
    }

    pub(super) fn receive(&mut self) -> Option<(Tag, Vec<u8>)> {
        PROGRESS.fetch_add(1, Relaxed);
        let received = self.wire.receive(&mut Vec::new());
        PROGRESS.fetch_add(1, Relaxed);
        self.or_off(received)
    }
}
