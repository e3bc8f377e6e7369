//! What a switch must keep.

extern crate alloc;

use alloc::vec::Vec;
use core::hint::black_box;
use core::sync::atomic::{AtomicU32, Ordering::SeqCst};

use ferrids::math::Random;
use ferrids::prelude::*;
use ferrids::system::interrupt::{self, Source, scanline};
use ferrids::system::{frame_count, heap};
use ferrids::task::Job;

/// Divisions and roots, which are checked by multiplying.
fn calculate(random: &mut Random) {
    let (top, bottom) = (random.next_u32() as i32 >> 13, 4096 + random.below(1 << 20) as i32);
    let quotient = (F32::from_bits(top) / F32::from_bits(bottom)).to_bits();
    let error = (i64::from(top) << 12) - i64::from(quotient) * i64::from(bottom);
    assert!(error.abs() < bottom.into(), "{top} / {bottom} gave {quotient}");
    let root = i64::from(F32::from_bits(bottom).sqrt().to_bits());
    assert!(
        ((root - 1) * (root - 1)..(root + 1) * (root + 1)).contains(&(i64::from(bottom) << 12))
    );
}

fn allocate(random: &mut Random, kept: &mut [Vec<u8>; 8]) {
    let block = &mut kept[random.below(8) as usize];
    assert!(block.iter().all(|&byte| usize::from(byte) == block.len()));
    let length = random.below(40) as u8;
    *block = alloc::vec![length; length.into()];
}

#[ferrids::test]
fn the_maths_unit_and_the_heap_are_right_wherever_a_frame_ends() {
    // A handler uses the unit too.
    interrupt::set_handler(Source::Line(191), |_| {
        _ = black_box(black_box(fx!(7)) / black_box(fx!(3)))
    });
    let (end, before) = (frame_count() + 90, heap::used_bytes());
    let jobs = [0, 1, 2].map(|seed| {
        Job::start(move || {
            let (mut random, mut kept) = (Random::new(seed), Default::default());
            let rounds = (0..).take_while(|_| frame_count() < end);
            rounds
                .map(|_| {
                    if seed == 0 {
                        allocate(&mut random, &mut kept)
                    } else {
                        calculate(&mut random)
                    }
                })
                .count()
        })
    });
    let (mut random, mut kept) = (Random::new(9), Default::default());
    while frame_count() < end {
        let frame = frame_count();
        (0..random.below(20))
            .for_each(|_| (calculate(&mut random), allocate(&mut random, &mut kept)).0);
        wait_for_vblank();
        assert_eq!((frame_count() - frame, scanline()), (1, 192));
    }
    assert!(jobs.into_iter().all(|job| job.wait() > 1000));
    drop(kept);
    wait_for_vblank();
    assert_eq!(heap::used_bytes(), before);
}

#[ferrids::test]
fn a_job_keeps_its_registers_and_its_flags() {
    static ROUNDS: AtomicU32 = AtomicU32::new(0);
    /// More words than there are registers, and carries between them.
    fn churn() -> [u64; 6] {
        let mut words = black_box([1, 2, 3, 4, 5, 6]);
        for round in 0..black_box(60_000) {
            words = core::array::from_fn(|at| {
                (words[at] + (words[(at + 1) % 6] >> 13) + round) & (u64::MAX >> 2)
            });
        }
        words
    }
    let (expected, job) = (churn(), Job::start(churn));
    while !job.is_done() {
        ROUNDS.store(ROUNDS.load(SeqCst) + 1, SeqCst);
        wait_for_vblank();
    }
    assert!(job.wait() == expected && ROUNDS.load(SeqCst) > 3);
}

#[ferrids::test]
#[should_panic(expected = "stack overflow in the background")]
fn a_jobs_stack_is_guarded() {
    fn recurse(depth: u32) -> u32 {
        if depth == 0 { 0 } else { black_box([recurse(black_box(depth - 1)); 8])[3] }
    }
    Job::with_stack(1024, || recurse(80)).wait();
}
