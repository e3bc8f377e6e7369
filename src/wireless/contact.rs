//! Whether the console at the other end is still there.

/// The frames between a player's datagrams when it has nothing to say.
pub(super) const HEARTBEAT: u32 = 4;

pub(super) struct Contact {
    /// In its newest datagram.
    pub(super) clock: u32,
    /// The frames since then.
    pub(super) silence: u32,
}

impl Contact {
    pub(super) const fn new(clock: u32) -> Self {
        Self { clock, silence: 0 }
    }

    /// Whether a datagram is newer than any so far. One from much later is not believed, since it
    /// would make all that follow look old.
    pub(super) fn is_news(&self, clock: u32, timeout: u32) -> bool {
        (1..=timeout + 60).contains(&clock.wrapping_sub(self.clock))
    }

    pub(super) fn wait(&mut self, frames: u32) {
        self.silence = self.silence.saturating_add(frames);
    }
}
