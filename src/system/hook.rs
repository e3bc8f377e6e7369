//! Code that only some games need, called from code that all have.

use core::cell::Cell;

use crate::seam::Local;

/// Functions that a feature puts in place when it is first used. If nothing in a game sets it, the
/// compiler drops it along with the calls through it.
pub(crate) struct Hook<T>(Local<Cell<Option<T>>>);

// SAFETY: a hook is a single word, which an interrupt cannot split, or else only the one owner of `Sound`
// touches it.
unsafe impl<T: Send> Sync for Hook<T> {}

impl<T: Copy> Hook<T> {
    pub(crate) const fn new() -> Self {
        Self(Local::new(Cell::new(None)))
    }

    #[inline(always)]
    pub(crate) fn set(&self, functions: T) {
        self.0.set(Some(functions));
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<T> {
        self.0.get()
    }
}
