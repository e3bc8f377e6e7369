//! `async` functions, stepped once in a frame.

use core::fmt;
use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

/// An `async` function that reads from top to bottom, and runs a little at each [`step`](Self::step).
///
/// It runs only within that call, so it can share the game's state through a `&Cell` or a `&RefCell`. Hold no
/// borrow over an `.await`. With `pin!` it needs no heap. To keep one in a struct, use `Box::pin`.
///
/// ```
/// use core::{cell::Cell, pin::pin};
/// use ferrids::task::{Script, frames};
///
/// let x = Cell::new(0);
/// let walk = pin!(async {
///     frames(30).await;
///     while x.get() < 10 {
///         x.update(|x| x + 1);
///         frames(1).await;
///     }
/// });
/// let mut script = Script::new(walk);
/// for _frame in 0..35 {
///     script.step();
/// }
/// assert_eq!((x.get(), script.is_done()), (5, false));
/// ```
pub struct Script<F>(Option<F>);

impl<F: Future + Unpin> Script<F> {
    /// Nothing runs until the first step.
    pub const fn new(future: F) -> Self {
        Self(Some(future))
    }

    /// Runs it until it has to wait. It gives the result in the step in which it ends, and then does nothing.
    /// Leaving out the call pauses it.
    pub fn step(&mut self) -> Option<F::Output> {
        let polled = Pin::new(self.0.as_mut()?).poll(&mut Context::from_waker(Waker::noop()));
        let Poll::Ready(result) = polled else { return None };
        self.cancel();
        Some(result)
    }

    /// Ends it where it is.
    pub fn cancel(&mut self) {
        self.0 = None;
    }

    /// Whether it has ended, or been cancelled.
    pub fn is_done(&self) -> bool {
        self.0.is_none()
    }
}

impl<F> fmt::Debug for Script<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script").field("is_done", &self.0.is_none()).finish()
    }
}

/// Waits for so many of the [`Script`]'s steps.
pub fn frames(mut count: u32) -> impl Future<Output = ()> {
    until(move || count.checked_sub(1).map(|left| count = left).is_none())
}

/// Waits until something is true, which is asked now and then at each step.
///
/// The keys do not change within a step. So between two waits for a press, wait for a frame.
pub fn until(mut is_so: impl FnMut() -> bool) -> impl Future<Output = ()> {
    poll_fn(move |context| {
        if is_so() {
            return Poll::Ready(());
        }
        // Some crates' combinators poll only what has asked for it.
        context.waker().wake_by_ref();
        Poll::Pending
    })
}
