//! Switches between `main` and a job, and a load in a job against one in slices.

use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use ferrids::prelude::*;
use ferrids::storage::{Budget, Files};
use ferrids::system::{Stopwatch, TICKS_PER_FRAME, frame_count};
use ferrids::task::Job;
use ferrids::{println, regs};

use crate::scenery::stage::HAMLET;

/// When the job last looked at the timer, and when it first did after `main` had run.
static LAST: AtomicU32 = AtomicU32::new(0);
static FIRST: AtomicU32 = AtomicU32::new(0);
static IS_ASKED: AtomicBool = AtomicBool::new(false);
static IS_OVER: AtomicBool = AtomicBool::new(false);

/// The low half of the stopwatch.
#[inline(always)]
fn now() -> u32 {
    regs::TIMERS[0].count.read().into()
}

fn since(start: u32, end: u32) -> u32 {
    end.wrapping_sub(start) & 0xFFFF
}

/// The worst of some frames: the ticks from `main`'s wait to the job, and from the job to the wait's end.
fn switches(job: fn()) -> (u32, u32) {
    IS_OVER.store(false, Relaxed);
    let job = Job::start(job);
    let frame = |_| {
        IS_ASKED.store(true, Relaxed);
        let start = now();
        wait_for_vblank();
        (since(LAST.load(Relaxed), now()), since(start, FIRST.load(Relaxed)))
    };
    let worst = (0..20).map(frame).skip(4).fold((0, 0), |a, b| (a.0.max(b.1), a.1.max(b.0)));
    IS_OVER.store(true, Relaxed);
    job.wait();
    worst
}

/// The longest that the end of a frame keeps `main` itself from the timer.
fn interrupt() -> u32 {
    let (end, mut last, mut worst) = (frame_count() + 4, now(), 0);
    while frame_count() != end {
        let before = core::mem::replace(&mut last, now());
        worst = worst.max(since(before, last));
    }
    worst
}

pub fn measure(files: Files, watch: &Stopwatch) {
    let alone = interrupt();
    let (to_waiting, _) = switches(|| {
        while !IS_OVER.load(Relaxed) {
            FIRST.store(now(), Relaxed);
            wait_for_vblank();
        }
    });
    let (to_interrupted, back) = switches(|| {
        let mut last = now();
        while !IS_OVER.load(Relaxed) {
            let before = core::mem::replace(&mut last, now());
            LAST.store(last, Relaxed);
            if since(before, last) > 100 && IS_ASKED.load(Relaxed) {
                FIRST.store(last, Relaxed);
                IS_ASKED.store(false, Relaxed);
            }
        }
    });
    println!("{:<16}{to_waiting:>8}  to a job that waited", "switch");
    println!("{:<16}{to_interrupted:>8}  to one that was interrupted", "switch");
    println!(
        "{:<16}{back:>8}  back to main, with the interrupt, which takes {alone} with no job",
        "switch"
    );

    // The game's own work takes the other 40% of each frame, but for a step's margin.
    let frames_to = |step: &mut dyn FnMut() -> bool| {
        wait_for_vblank();
        let start = frame_count();
        loop {
            let began = watch.ticks();
            while watch.ticks() - began < TICKS_PER_FRAME * 35 / 100 {}
            if step() {
                return frame_count() - start;
            }
            wait_for_vblank();
        }
    };
    let mut loading = files.start_loading(HAMLET).unwrap();
    let sliced = frames_to(&mut || loading.advance(&mut Budget::percent_of_frame(60)).unwrap()) + 1;
    let mut job = None;
    let in_job = frames_to(&mut || {
        job.get_or_insert_with(|| Job::start(move || files.load(HAMLET).unwrap())).is_done()
    });
    println!("{:<16}{in_job:>8}  frames in a job, and {sliced} with a Budget of 60%", "level_load");
}
