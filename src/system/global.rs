//! Driver state that outlives any handle.

use core::cell::RefCell;

use crate::seam::{Local, cpu};

/// A static that is only touched with interrupts masked.
pub(crate) struct Global<T>(Local<RefCell<T>>);

// SAFETY: `with` masks interrupts on the only core. On the host, each thread has its own.
unsafe impl<T: Send> Sync for Global<T> {}

impl<T> Global<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(Local::new(RefCell::new(value)))
    }

    #[inline]
    pub(crate) fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        cpu::masked(|| access(&mut self.0.borrow_mut()))
    }
}
