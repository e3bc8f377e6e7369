//! State that one call at a time may use, with interrupts left on, since a card is slow.

/// Declares a function that lends the state. Another thread waits for the lock, and an interrupt handler that
/// finds it lent gets [`Busy`](crate::storage::StorageError::Busy). On the host each test has its own.
macro_rules! exclusive {
    (fn $name:ident, $lock:expr => $type:ty = $first:expr) => {
        fn $name<R>(
            work: impl FnOnce(&mut $type) -> Result<R, $crate::storage::StorageError>,
        ) -> Result<R, $crate::storage::StorageError> {
            use core::cell::RefCell;
            use $crate::seam::{Local, cpu};
            struct State(Local<RefCell<$type>>);
            // SAFETY: there is one core, and a borrow starts with interrupts masked. Other threads are kept
            // out, and a handler that comes as one ends leaves the count as it found it.
            unsafe impl Sync for State {}
            static STATE: State = State(Local::new(RefCell::new($first)));
            let _held = $lock.ok_or($crate::storage::StorageError::Busy)?;
            let state = cpu::masked(|| STATE.0.try_borrow_mut());
            work(&mut *state.or(Err($crate::storage::StorageError::Busy))?)
        }
    };
}

pub(super) use exclusive;
