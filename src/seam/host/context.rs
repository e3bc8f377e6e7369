//! A stack of its own for other work. It stays on the console's thread, whose statics it shares.

use alloc::vec::Vec;

use super::stack::Stack;
use super::{IN_BACKGROUND, IN_GAME, outside_game};

/// A stack, and where its work has got to.
pub(crate) struct Context {
    /// None for `main`'s.
    stack: Option<Stack>,
    /// What a console's would take of the heap.
    _share: Vec<u8>,
}

impl Context {
    pub(crate) const fn of_main() -> Self {
        Self { stack: None, _share: Vec::new() }
    }

    pub(crate) fn adopt(&self) {}

    /// The first switch to it calls `entry`, with interrupts masked.
    pub(crate) fn new(bytes: usize, entry: fn() -> !, _is_modest: bool) -> Self {
        let share = core::hint::black_box(Vec::with_capacity(bytes + (bytes / 4).max(4096)));
        // A debug build's frames are far larger than a ROM's.
        let stack = outside_game(|| Stack::new(16 * bytes + (1 << 20), entry));
        Self { stack: Some(stack), _share: share }
    }

    pub(crate) fn is_intact(&self) -> bool {
        self.stack.as_ref().is_none_or(Stack::is_intact)
    }

    /// # Safety
    /// This one is running, the other is not, and interrupts are masked. Neither may move.
    pub(crate) unsafe fn switch_to(&self, other: &Self) {
        let was_in_game = IN_GAME.replace(true);
        IN_BACKGROUND.set(other.stack.is_some());
        // SAFETY: the caller vouches for them.
        unsafe { Stack::switch(self.stack.as_ref(), other.stack.as_ref()) };
        IN_GAME.set(was_in_game);
    }
}

/// # Safety
/// None is needed.
pub(crate) unsafe fn from_interrupt(switch: impl FnOnce()) {
    switch();
}
