//! State that one call at a time may use, with interrupts left on, since a card is slow.

/// Declares a function that lends the state, or gives [`Busy`](crate::storage::StorageError::Busy)
/// to an interrupt handler that finds it lent. On the host each thread, and so each test, has its own.
macro_rules! exclusive {
    (fn $name:ident: $type:ty = $first:expr) => {
        fn $name<R>(
            work: impl FnOnce(&mut $type) -> Result<R, $crate::storage::StorageError>,
        ) -> Result<R, $crate::storage::StorageError> {
            use core::cell::RefCell;
            let lend = |state: &RefCell<$type>| {
                let state = $crate::storage::sd::exclusive::atomically(|| state.try_borrow_mut());
                work(&mut *state.or(Err($crate::storage::StorageError::Busy))?)
            };
            #[cfg(ds)]
            {
                struct State(RefCell<$type>);
                // SAFETY: there is one core, and a borrow starts with interrupts masked. A handler
                // that comes as one ends leaves the count as it found it.
                unsafe impl Sync for State {}
                static STATE: State = State(RefCell::new($first));
                lend(&STATE.0)
            }
            #[cfg(not(ds))]
            {
                extern crate std;
                std::thread_local!(static STATE: RefCell<$type> = const { RefCell::new($first) });
                STATE.with(lend)
            }
        }
    };
}

pub(super) use exclusive;

#[inline(always)]
pub(super) fn atomically<R>(work: impl FnOnce() -> R) -> R {
    if cfg!(ds) { crate::system::cpu::masked(work) } else { work() }
}
