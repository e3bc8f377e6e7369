//! A value with several owners, of which some may be in the background.

use alloc::rc::Rc;
use core::mem::ManuallyDrop;
use core::ops::Deref;

use super::cpu;

/// As `Arc`, which the ARM9 lacks. Its count changes only with interrupts masked.
pub(crate) struct Counted<T>(ManuallyDrop<Rc<T>>);

// SAFETY: there is one core, so nothing comes between the steps of a change to the count.
unsafe impl<T: Send + Sync> Send for Counted<T> {}
// SAFETY: likewise.
unsafe impl<T: Send + Sync> Sync for Counted<T> {}

impl<T> Counted<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(ManuallyDrop::new(Rc::new(value)))
    }
}

impl<T> Clone for Counted<T> {
    fn clone(&self) -> Self {
        cpu::masked(|| Self(self.0.clone()))
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        // SAFETY: it is not used again.
        let owner = unsafe { ManuallyDrop::take(&mut self.0) };
        // The value itself may take long to drop.
        drop(cpu::masked(|| Rc::into_inner(owner)));
    }
}
