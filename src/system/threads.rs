//! What the drivers know of work in the background: who is running, and locks on the cards.
//!
//! The scheduler is [hooked](SCHEDULER) in by the first job, so a game with none has no code for it.

use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::{Hook, cpu};
use crate::seam::Local;

/// The number of `main`'s thread. No thread has 0.
pub(crate) const MAIN: u32 = 1;

/// The number of the thread that is running.
pub(crate) static RUNNING: Local<AtomicU32> = Local::new(AtomicU32::new(MAIN));

pub(crate) static SCHEDULER: Hook<&Scheduler> = Hook::new();

/// Each is called with interrupts masked.
pub(crate) struct Scheduler {
    /// Lets others run until something has happened. The caller had interrupts on.
    pub wait: fn(Wait),
    /// For the end of the interrupt that ends a frame.
    pub end_frame: unsafe fn(),
    /// What to say if a job's stack overflows.
    pub overflow: &'static str,
}

/// What a thread is waiting for.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Wait {
    /// Only its turn.
    Turn,
    /// The end of this frame.
    Frame(u32),
    Lock(&'static Lock),
    /// The end of the thread of this number.
    Thread(u32),
    Ever,
}

/// The right to something slow, which is used with interrupts on. Whoever waits for it gives their
/// time to its holder.
pub(crate) struct Lock(Local<AtomicU32>);

/// For a whole save, or a whole call on the card's files. It is taken before any other.
pub(crate) static FILES: Lock = Lock::new();
/// For one command, to the SD card or the game card, since a flashcart is both. It is taken last.
pub(crate) static CARD: Lock = Lock::new();

impl Lock {
    pub(crate) const fn new() -> Self {
        Self(Local::new(AtomicU32::new(0)))
    }

    /// The number of the thread that has it, or 0.
    pub(crate) fn holder(&self) -> u32 {
        self.0.load(Relaxed)
    }

    /// Waits for it. It gives false if that would never end: the caller has it, or is an interrupt handler.
    #[inline(never)]
    fn take(&'static self) -> bool {
        let (before, running) = (cpu::mask_interrupts(), RUNNING.load(Relaxed));
        if let Some(scheduler) = SCHEDULER.get().filter(|_| !cpu::were_masked(before)) {
            while ![0, running].contains(&self.holder()) {
                (scheduler.wait)(Wait::Lock(self));
            }
        }
        let is_free = self.holder() == 0;
        if is_free {
            self.0.store(running, Relaxed);
        }
        cpu::restore_interrupts(before);
        is_free
    }

    #[inline(never)]
    fn give_back(&self) {
        let before = cpu::mask_interrupts();
        self.0.store(0, Relaxed);
        if let Some(scheduler) = SCHEDULER.get().filter(|_| !cpu::were_masked(before)) {
            (scheduler.wait)(Wait::Turn);
        }
        cpu::restore_interrupts(before);
    }

    /// Holds it until the result is dropped. There is none for a caller that has it, nor for an interrupt
    /// handler that finds it held.
    #[inline]
    pub(crate) fn hold(&'static self) -> Option<impl Drop> {
        struct Held(&'static Lock);
        impl Drop for Held {
            #[inline]
            fn drop(&mut self) {
                self.0.give_back();
            }
        }
        self.take().then(|| Held(self))
    }

    /// The same, for a caller that may have it already. There is none only if another thread has it, and
    /// interrupts are masked.
    #[cfg(feature = "sd")]
    #[inline]
    pub(crate) fn enter(&'static self) -> Option<impl Sized> {
        let held = self.hold();
        (self.holder() == RUNNING.load(Relaxed)).then_some(held)
    }
}

/// Runs `work` with no other thread coming in between.
#[inline(always)]
pub(crate) fn unbroken<R>(work: impl FnOnce() -> R) -> R {
    if SCHEDULER.get().is_some() { cpu::masked(work) } else { work() }
}

/// Gives the processor to whichever thread should start the next frame.
///
/// # Safety
/// It must be the last thing that the interrupt's vector does.
#[inline(always)]
pub(crate) unsafe fn end_frame() {
    if let Some(scheduler) = SCHEDULER.get() {
        // SAFETY: the caller vouches for it.
        unsafe { (scheduler.end_frame)() };
    }
}

/// Before the game ends, waits for a save or a command that another thread has begun, and lets none begin.
#[inline(always)]
pub(crate) fn close_cards() {
    if SCHEDULER.get().is_some() {
        FILES.take();
        CARD.take();
    }
}

/// Code that is not ours, and how to take the processor from it.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) struct Foreign {
    pub thread: u32,
    /// Calls its argument, which lets other threads run, unless this is no time for that.
    pub suspend: fn(fn()),
}

pub(crate) struct ForeignCall(pub Local<Cell<Option<Foreign>>>);

// SAFETY: it is only touched with interrupts masked.
unsafe impl Sync for ForeignCall {}

/// Only the holder of [`CARD`] calls such code.
pub(crate) static FOREIGN: ForeignCall = ForeignCall(Local::new(Cell::new(None)));

/// Runs a call to a DLDI driver.
#[inline(always)]
pub(crate) fn foreign<R>(suspend: fn(fn()), call: impl FnOnce() -> R) -> R {
    let note = |call| SCHEDULER.get().map(|_| cpu::masked(|| FOREIGN.0.set(call)));
    note(Some(Foreign { thread: RUNNING.load(Relaxed), suspend }));
    let result = call();
    note(None);
    result
}
