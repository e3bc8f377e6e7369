//! Which thread runs: `main` until it waits, then the stream's, and then the jobs, a frame each in turn.
//!
//! The processor is taken from a thread only at the end of a frame. Everything here runs with interrupts
//! masked.

use alloc::boxed::Box;
use core::cell::Cell;
use core::ptr;
use core::sync::atomic::Ordering::Relaxed;

use crate::seam::context::{self, Context};
use crate::seam::{Local, cpu};
use crate::system::interrupt::frames_so_far;
use crate::system::threads::{FOREIGN, MAIN, RUNNING, SCHEDULER, Scheduler, Wait};

const OVERFLOW: &str = "stack overflow in the background: for more, use Job::with_stack";
/// After so many frames without a wait, `main` is taken to be busy with something long, such as a save.
const BUSY_FRAMES: u32 = 4;
/// Filling the whole buffer from a slow card takes fewer frames than this.
const LONGEST_FEED: u32 = 32;

/// It stays where it is until it has ended and been taken off the list, which the `'static` stands for.
type Link = Cell<Option<&'static Thread>>;

struct Thread {
    number: u32,
    wait: Cell<Wait>,
    next: Link,
    context: Context,
    work: Cell<Option<Box<dyn FnOnce() + Send>>>,
}

struct Threads {
    /// The others follow it, in the order of their turns.
    main: Thread,
    running: Link,
    /// One that has ended, and whose stack is freed at the next switch.
    ended: Link,
    last_number: Cell<u32>,
    /// The thread that feeds a stream, and how many eighths of its buffer are still to play.
    feeder: Link,
    eighths_left: Cell<fn() -> u32>,
    urgency: Cell<Urgency>,
    frames_since_wait: Cell<u32>,
    /// How many frames in a row have ended with the feeder still at work.
    frames_feeding: Cell<u32>,
}

/// Where the feeder comes in this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Urgency {
    /// After `main`, and before the jobs.
    Usual,
    /// Before `main`.
    Itself,
    /// And so does whatever it is waiting for.
    WithHolders,
    /// It takes its turn as a job does.
    Last,
}

// SAFETY: there is one core, and interrupts are masked. On the host, each console has its own.
unsafe impl Sync for Threads {}

#[ferrids_macros::section(".dtcm.threads")]
static THREADS: Local<Threads> = Local::new(Threads {
    main: Thread::new(MAIN, Context::of_main(), None),
    running: Cell::new(None),
    ended: Cell::new(None),
    last_number: Cell::new(MAIN),
    feeder: Cell::new(None),
    eighths_left: Cell::new(|| 8),
    urgency: Cell::new(Urgency::Usual),
    frames_since_wait: Cell::new(0),
    frames_feeding: Cell::new(0),
});

impl Thread {
    const fn new(number: u32, context: Context, work: Option<Box<dyn FnOnce() + Send>>) -> Self {
        let (wait, next) = (Cell::new(Wait::Turn), Cell::new(None));
        Self { number, wait, next, context, work: Cell::new(work) }
    }
}

impl Threads {
    #[inline(always)]
    fn running(&'static self) -> &'static Thread {
        self.running.get().unwrap_or(&self.main)
    }

    #[inline(always)]
    fn all(&'static self) -> impl Iterator<Item = &'static Thread> {
        core::iter::successors(Some(&self.main), |thread| thread.next.get())
    }

    /// The thread if it can run, or else the one that it waits for, and so on.
    #[inline(always)]
    fn able(&'static self, thread: &'static Thread) -> Option<&'static Thread> {
        match thread.wait.get() {
            Wait::Turn => Some(thread),
            Wait::Frame(frame) => (frames_so_far() != frame).then_some(thread),
            _ => self.able_in_chain(thread),
        }
    }

    #[inline(never)]
    fn able_in_chain(&'static self, mut thread: &'static Thread) -> Option<&'static Thread> {
        // Jobs that wait for each other would go round for ever.
        for _ in self.all() {
            let number = match thread.wait.get() {
                Wait::Turn => 0,
                Wait::Frame(frame) if frames_so_far() != frame => 0,
                Wait::Frame(_) | Wait::Ever => return None,
                Wait::Lock(lock) => lock.holder(),
                Wait::Thread(number) => number,
            };
            match self.all().find(|other| other.number == number) {
                Some(other) => thread = other,
                None => return Some(thread),
            }
        }
        None
    }

    #[inline(always)]
    fn choose(&'static self) -> Option<&'static Thread> {
        if self.urgency.get() != Urgency::Usual {
            return self.choose_unusually();
        }
        self.able(&self.main).or_else(|| self.able(self.feeder.get()?)).or_else(|| self.next_job())
    }

    #[cold]
    #[inline(never)]
    fn choose_unusually(&'static self) -> Option<&'static Thread> {
        let (urgency, feeder) = (self.urgency.get(), self.feeder.get());
        let feeding = feeder.filter(|_| urgency != Urgency::Last).and_then(|it| self.able(it));
        let first = feeding.filter(|&it| urgency == Urgency::WithHolders || is(feeder, it));
        first.or_else(|| self.able(&self.main)).or(feeding).or_else(|| self.next_job())
    }

    #[inline(always)]
    fn next_job(&'static self) -> Option<&'static Thread> {
        self.all().skip(1).find_map(|job| self.able(job))
    }

    #[inline(always)]
    fn switch(&'static self, running: &'static Thread, other: &'static Thread) {
        self.running.set(Some(other));
        RUNNING.store(other.number, Relaxed);
        // SAFETY: the callers have seen that they differ, and threads do not move.
        unsafe { running.context.switch_to(&other.context) };
        self.free_ended();
    }

    #[inline(always)]
    fn free_ended(&self) {
        if let Some(ended) = self.ended.get() {
            self.ended.set(None);
            free(ended);
        }
    }

    #[inline(never)]
    fn judge_urgency(&self, running: &Thread) {
        let is_waiting = matches!(self.main.wait.get(), Wait::Frame(_));
        let busy = if is_waiting { 0 } else { self.frames_since_wait.get().saturating_add(1) };
        self.frames_since_wait.set(busy);
        let is_feeding = is(self.feeder.get(), running);
        self.frames_feeding.update(|frames| if is_feeding { frames % LONGEST_FEED + 1 } else { 0 });
        self.urgency.set(match self.eighths_left.get()() {
            // A source that cannot keep up must not stop the game, nor a save.
            _ if self.frames_feeding.get() == LONGEST_FEED => Urgency::Last,
            // A write of 250 ms may begin at any time, and that is half of the buffer.
            ..6 if busy >= BUSY_FRAMES => Urgency::WithHolders,
            0 if !is_feeding || self.urgency.get() != Urgency::Itself => Urgency::Itself,
            _ => Urgency::Usual,
        });
    }

    /// The turn may have been that of a job which waits for the one that ran.
    #[inline(never)]
    fn end_turn(&'static self, running: &'static Thread) {
        if let Some(job) = self.all().skip(1).find(|&job| is(self.able(job), running)) {
            self.remove(job);
            self.append(job);
        }
    }

    fn append(&'static self, thread: &'static Thread) {
        self.all().last().unwrap_or(&self.main).next.set(Some(thread));
    }

    fn remove(&'static self, thread: &'static Thread) {
        if let Some(before) = self.all().find(|before| is(before.next.get(), thread)) {
            before.next.set(thread.next.take());
        }
    }
}

#[inline(always)]
fn is(one: Option<&Thread>, other: &Thread) -> bool {
    one.is_some_and(|one| ptr::eq(one, other))
}

#[cold]
#[inline(never)]
fn free(thread: &'static Thread) {
    // SAFETY: `spawn` leaked it, it is not running, and nothing links to it.
    drop(unsafe { Box::from_raw(ptr::from_ref(thread).cast_mut()) });
}

#[ferrids_macros::section(".itcm.scheduler")]
fn wait(what: Wait) {
    let threads: &'static Threads = &THREADS;
    let (running, main) = (threads.running(), &threads.main);
    running.wait.set(what);
    loop {
        match threads.choose() {
            Some(next) if ptr::eq(next, running) => break,
            // It is `main` that halts, so that a frame with nothing else to do needs no switch.
            None if ptr::eq(running, main) => {
                cpu::halt();
                cpu::unmask_interrupts();
                cpu::mask_interrupts();
            }
            next => {
                threads.switch(running, next.unwrap_or(main));
                if is(threads.able(running), running) {
                    break;
                }
            }
        }
    }
    running.wait.set(Wait::Turn);
}

/// # Safety
/// It must be called from the interrupt's vector.
#[ferrids_macros::section(".itcm.scheduler")]
unsafe fn end_frame() {
    let threads: &'static Threads = &THREADS;
    let running = threads.running();
    if !running.context.is_intact() {
        overflow();
    }
    if threads.main.next.get().is_some_and(|first| first.next.get().is_some()) {
        threads.end_turn(running);
    }
    if threads.feeder.get().is_some() {
        threads.judge_urgency(running);
    }
    let Some(next) = threads.choose().filter(|&next| !ptr::eq(next, running)) else { return };
    match FOREIGN.0.get().filter(|foreign| foreign.thread == running.number) {
        // SAFETY: the caller vouches for it.
        Some(foreign) => (foreign.suspend)(|| unsafe { leave_foreign_code() }),
        // SAFETY: likewise.
        None => unsafe { context::from_interrupt(|| threads.switch(running, next)) },
    }
}

/// # Safety
/// As for [`end_frame`].
#[inline(never)]
unsafe fn leave_foreign_code() {
    let threads: &'static Threads = &THREADS;
    if let Some(next) = threads.choose().filter(|&next| !ptr::eq(next, threads.running())) {
        // SAFETY: the caller vouches for it.
        unsafe { context::from_interrupt(|| threads.switch(threads.running(), next)) };
    }
}

#[cold]
#[inline(never)]
fn overflow() -> ! {
    panic!("{OVERFLOW}")
}

fn enter() -> ! {
    let threads: &'static Threads = &THREADS;
    threads.free_ended();
    let thread = threads.running();
    if let Some(work) = thread.work.take() {
        cpu::unmask_interrupts();
        work();
        cpu::mask_interrupts();
    }
    if !thread.context.is_intact() {
        overflow();
    }
    threads.remove(thread);
    if is(threads.feeder.get(), thread) {
        threads.feeder.set(None);
        threads.urgency.set(Urgency::Usual);
    }
    threads.ended.set(Some(thread));
    wait(Wait::Ever);
    unreachable!("nothing switches to a thread that has ended")
}

/// Starts work on a stack of so many bytes, and gives its thread's number. With `eighths_left`, it feeds
/// the stream, in place of any other.
pub(crate) fn spawn(
    stack: usize,
    eighths_left: Option<fn() -> u32>,
    work: Box<dyn FnOnce() + Send>,
) -> u32 {
    let threads: &'static Threads = &THREADS;
    let context = Context::new(stack, enter, eighths_left.is_some());
    let mut thread = Box::new(Thread::new(0, context, Some(work)));
    cpu::masked(|| {
        if SCHEDULER.get().is_none() {
            threads.main.context.adopt();
            SCHEDULER.set(&Scheduler { wait, end_frame, overflow: OVERFLOW });
        }
        thread.number = threads.last_number.get().checked_add(1).unwrap_or(MAIN + 1);
        threads.last_number.set(thread.number);
        let thread = Box::leak(thread);
        threads.append(thread);
        if let Some(eighths_left) = eighths_left {
            threads.feeder.set(Some(thread));
            threads.eighths_left.set(eighths_left);
            threads.urgency.set(Urgency::Usual);
        }
        thread.number
    })
}

/// Gives the caller's time to a thread until that has ended.
#[track_caller]
pub(super) fn join(number: u32) {
    let before = cpu::mask_interrupts();
    let threads: &'static Threads = &THREADS;
    while threads.all().any(|thread| thread.number == number) {
        assert!(!cpu::were_masked(before), "waited for a job with interrupts masked");
        wait(Wait::Thread(number));
    }
    cpu::restore_interrupts(before);
}
