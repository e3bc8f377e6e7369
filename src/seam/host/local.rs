//! A driver's state, of which each thread, and so each console, has its own.

use alloc::boxed::Box;
use core::cell::Cell;
use core::ops::Deref;
use core::ptr;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use super::outside_game;

const MOST: usize = 128;

static SLOTS_TAKEN: AtomicUsize = AtomicUsize::new(0);

std::thread_local! {
    static COPIES: [Cell<*const ()>; MOST] = const { [const { Cell::new(ptr::null()) }; MOST] };
}

/// It must be in a static. A thread gets its copy when it first looks, and never frees it.
pub(crate) struct Local<T> {
    /// Nothing ever changes this.
    first: T,
    /// Its place in `COPIES`, or 0 until it has one.
    slot: AtomicUsize,
}

impl<T> Local<T> {
    pub(crate) const fn new(first: T) -> Self {
        Self { first, slot: AtomicUsize::new(0) }
    }

    #[cold]
    fn copy(&self) -> *const () {
        let slot = match self.slot.load(Relaxed) {
            0 => {
                let free = SLOTS_TAKEN.fetch_add(1, Relaxed) + 1;
                self.slot.compare_exchange(0, free, Relaxed, Relaxed).err().unwrap_or(free)
            }
            slot => slot,
        };
        // SAFETY: a static's first value is a constant, which owns nothing, so its bits can be copied.
        let copy = outside_game(|| Box::into_raw(Box::new(unsafe { ptr::read(&self.first) })));
        COPIES.with(|copies| copies[slot].set(copy.cast()));
        copy.cast()
    }
}

impl<T> Deref for Local<T> {
    type Target = T;
    #[inline]
    fn deref(&self) -> &T {
        let copy = COPIES.with(|copies| copies[self.slot.load(Relaxed)].get());
        // SAFETY: the slot is this static's alone, and its copy is never freed.
        unsafe { &*if copy.is_null() { self.copy() } else { copy }.cast() }
    }
}
