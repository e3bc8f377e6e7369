//! Code that only some games need, called from code that all have.

use core::cell::Cell;

/// Functions that a feature puts in place when it is first used. If nothing in a game sets it, the
/// compiler drops it along with the calls through it.
pub(super) struct Hook<T>(Cell<Option<T>>);

// SAFETY: only the owner of `Sound` sets one, and only it and the owners of `Loaded` assets get one.
// The first has one owner at a time, and a hook that the second get is a single word.
unsafe impl<T: Send> Sync for Hook<T> {}

impl<T: Copy> Hook<T> {
    pub(super) const fn new() -> Self {
        Self(Cell::new(None))
    }

    #[inline(always)]
    pub(super) fn set(&self, functions: T) {
        self.0.set(Some(functions));
    }

    #[inline(always)]
    pub(super) fn get(&self) -> Option<T> {
        self.0.get()
    }
}
