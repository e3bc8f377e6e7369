//! What stands for the ARM9's own instructions. An interrupt is a call, made at the first access to
//! the hardware after it has come due.

use core::cell::Cell;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{CONSOLE, IN_BACKGROUND, MASKED, bus, with_board};
use crate::board::Ending;
use crate::math::Random;

#[inline]
pub(crate) fn mask_interrupts() -> u32 {
    MASKED.replace(true).into()
}

#[inline]
pub(crate) fn restore_interrupts(before: u32) {
    MASKED.set(were_masked(before));
    if !were_masked(before) {
        poll();
    }
}

pub(crate) fn unmask_interrupts() {
    restore_interrupts(0);
}

#[inline]
pub(crate) fn were_masked(before: u32) -> bool {
    before != 0
}

#[inline]
pub(crate) fn masked<R>(work: impl FnOnce() -> R) -> R {
    let before = mask_interrupts();
    let result = work();
    restore_interrupts(before);
    result
}

#[track_caller]
pub(crate) fn halt() {
    with_board(|board| board.idle(u64::MAX));
}

pub(crate) fn poll() {
    // The board allocates, and a game's heap masks interrupts.
    if CONSOLE.get().is_some_and(|console| console.board.try_borrow_mut().is_ok()) {
        with_board(|board| board.spend(2));
        if IN_BACKGROUND.get() && !MASKED.get() {
            stumble();
        }
    }
}

std::thread_local!(static STUMBLES: Cell<Option<Random>> = const { Cell::new(None) });

/// Has work in the background take a while now and then, so that frames end at all sorts of places in it.
pub(crate) fn seed_stumbles(seed: u64) {
    STUMBLES.set(Some(Random::new(seed)));
}

fn stumble() {
    const A_TENTH_OF_A_FRAME: u32 = 56_000;
    let Some(mut random) = STUMBLES.take() else { return };
    let ticks = if random.below(8) == 0 { random.below(A_TENTH_OF_A_FRAME) } else { 0 };
    STUMBLES.set(Some(random));
    wait(ticks.into());
}

/// As [`wait`], but the time counts while other work runs too.
pub(crate) fn wait_out(ticks: u64) {
    let now = || with_board(|board| Ok(board.now()));
    let end = if ticks > 0 && bus::has_console() { now() + ticks } else { return };
    while let Some(left @ 1..) = end.checked_sub(now()) {
        match MASKED.get() {
            true => with_board(|board| board.spend(left)),
            false => _ = with_board(|board| board.idle(left)),
        }
    }
}

/// Takes as long as something slow would on a console, with interrupts served meanwhile.
pub(crate) fn wait(mut ticks: u64) {
    while ticks > 0 && bus::has_console() {
        ticks = match MASKED.get() {
            true => with_board(|board| board.spend(ticks).map(|()| 0)),
            false => with_board(|board| board.idle(ticks)),
        };
    }
}

pub(crate) fn linger() {}

#[track_caller]
pub(crate) fn report_exit(is_success: bool) {
    report(if is_success { Ending::Succeeded } else { Ending::Failed });
}

#[track_caller]
pub(crate) fn report(ending: Ending) {
    with_board(|board| {
        board.outside().stopped(ending);
        Ok(())
    });
}

/// # Safety
/// None is needed.
pub(crate) unsafe fn leave_for(_entry: usize) -> ! {
    unreachable!("the host has no loader")
}

/// Masks this console's interrupts, and keeps other threads out, as tests may share a static.
struct OneThread;

critical_section::set_impl!(OneThread);

static LOCK: Mutex<()> = Mutex::new(());

std::thread_local! {
    /// While this thread is in a critical section, the lock and the mask from before it.
    static HELD: Cell<Option<(MutexGuard<'static, ()>, u32)>> = const { Cell::new(None) };
}

// SAFETY: the outermost section holds the lock until it ends.
unsafe impl critical_section::Impl for OneThread {
    unsafe fn acquire() -> bool {
        let held = HELD.take();
        let is_nested = held.is_some();
        let lock = || (LOCK.lock().unwrap_or_else(PoisonError::into_inner), mask_interrupts());
        HELD.set(Some(held.unwrap_or_else(lock)));
        is_nested
    }

    unsafe fn release(is_nested: bool) {
        if let Some((lock, before)) = (!is_nested).then(|| HELD.take()).flatten() {
            drop(lock);
            restore_interrupts(before);
        }
    }
}
