//! Ordinary code, run in the time that each frame leaves over.

use alloc::boxed::Box;
use core::cell::RefCell;
use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll};

use critical_section::Mutex;

use super::scheduler;
use crate::seam::{Counted, bus};

/// Work that goes on in the background, such as a save, a load or the search for a path. It needs the
/// feature `alloc`.
///
/// It runs while the game waits for the next frame, and the game has the processor back as soon as that
/// begins. So it may block, or take seconds. Several jobs have a frame each in turn.
///
/// Ask whether it [is done](Self::is_done), or `.await` it in a [`Script`](super::Script). If it is
/// dropped, the work goes on to its end. In a host test with no `Machine`, it is done at once.
///
/// ```
/// use ferrids::{prelude::*, task::Job};
///
/// let job = Job::start(|| (1..=1000).sum::<u32>());
/// while !job.is_done() {
///     // Update the game, and draw.
///     wait_for_vblank();
/// }
/// assert_eq!(job.wait(), 500_500);
/// ```
///
/// The work can be stopped between any two instructions. So it owns what it uses, or shares it through an
/// atomic or a [`critical_section::Mutex`]:
///
/// ```compile_fail
/// # extern crate alloc;
/// let score = alloc::rc::Rc::new(core::cell::Cell::new(0));
/// let theirs = score.clone();
/// ferrids::task::Job::start(move || theirs.set(1));
/// ```
#[doc(alias("thread", "spawn", "cothread_create", "threadCreate"))]
pub struct Job<T> {
    thread: u32,
    outcome: Counted<Mutex<RefCell<Option<T>>>>,
}

impl<T: Send + 'static> Job<T> {
    /// With a stack of 16 KiB, as `main` has. That and 4 KiB to guard it come from the heap, until it ends.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::with_stack(16 << 10, work)
    }

    /// With a stack of so many bytes. An overflow is a crash that says so, unless one function's frame is so large
    /// that it steps over the guard. That is 4 KiB, or up to a quarter of a larger stack.
    pub fn with_stack(bytes: usize, work: impl FnOnce() -> T + Send + 'static) -> Self {
        // The work and its result pass through the stack.
        let bytes = bytes.max(1024) + size_of_val(&work) + 2 * size_of::<T>();
        let outcome = Counted::new(Mutex::new(RefCell::new(None)));
        let place = outcome.clone();
        let work = move || {
            let result = work();
            critical_section::with(|cs| place.replace(cs, Some(result)));
        };
        if !bus::has_console() {
            work();
            return Self { thread: 0, outcome };
        }
        Self { thread: scheduler::spawn(bytes, None, Box::new(work)), outcome }
    }
}

impl<T> Job<T> {
    /// Whether [`wait`](Self::wait) would return at once.
    pub fn is_done(&self) -> bool {
        critical_section::with(|cs| self.outcome.borrow_ref(cs).is_some())
    }

    /// Gives the result. If the work is not done, it has all of the processor until it is.
    ///
    /// Panics if it would have to wait in an interrupt handler or a critical section.
    #[doc(alias("join", "cothread_has_joined"))]
    #[track_caller]
    pub fn wait(self) -> T {
        if !self.is_done() {
            scheduler::join(self.thread);
        }
        self.take().expect("the job's result has been awaited already")
    }

    fn take(&self) -> Option<T> {
        critical_section::with(|cs| self.outcome.take(cs))
    }
}

impl<T> Future for Job<T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let result = self.take();
        if result.is_none() {
            context.waker().wake_by_ref();
        }
        result.map_or(Poll::Pending, Poll::Ready)
    }
}

impl<T> fmt::Debug for Job<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job").field("is_done", &self.is_done()).finish()
    }
}
