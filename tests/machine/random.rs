//! Seeded random games. `FERRIDS_ROUNDS` is how many levels each test plays.

#[path = "../roms/src/bin/random/player.rs"]
#[allow(dead_code, reason = "the emulator's tests use the rest")]
mod player;
#[path = "../roms/src/bin/random/program/mod.rs"]
mod program;

use std::path::Path;

use ferrids::host::{Machine, Screenshot};
use ferrids::system::heap;
use player::{FLAT, SOLID, Turn};

fn start() -> Machine {
    Machine::start(|ds| program::play(ds, heap::used_bytes))
}

fn levels(usual: i32) -> i32 {
    std::env::var("FERRIDS_ROUNDS").map_or(usual, |count| count.parse().unwrap())
}

#[track_caller]
fn assert_same(one: &[Screenshot; 2], other: &[Screenshot; 2], name: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random").join(name);
    for (screen, (one, other)) in one.iter().zip(other).enumerate().filter(|(_, it)| it.0 != it.1) {
        one.save(folder.join(format!("{screen}-one.png"))).unwrap();
        other.save(folder.join(format!("{screen}-other.png"))).unwrap();
    }
    assert!(one == other, "the pictures differ: see {}", folder.display());
}

/// The game checks for leaks as each level ends.
fn play_levels(kind: i32, count: i32) {
    let mut ds = start();
    for seed in 0..count {
        Turn::Level(kind, seed).play(&mut ds);
        for _ in 0..2 {
            let before = Turn::Change.play(&mut ds);
            assert_same(&before, &Turn::Disturb.play(&mut ds), &format!("disturbed-{kind}-{seed}"));
        }
    }
    Turn::Level(kind, count).play(&mut ds);
}

#[test]
fn flat_levels_leak_nothing_and_what_is_not_shown_leaves_no_trace() {
    play_levels(FLAT, levels(16));
}

#[test]
fn nor_do_levels_with_3d() {
    play_levels(SOLID, levels(8));
}

#[test]
fn a_level_looks_the_same_whatever_came_before() {
    for kind in [FLAT, SOLID] {
        let play = |ds: &mut Machine, seed: i32| {
            [Turn::Level(kind, 1000 + seed), Turn::Change].map(|turn| turn.play(ds))
        };
        let mut ds = start();
        let onward: Vec<_> = (0..levels(4)).map(|seed| play(&mut ds, seed)).collect();
        for (seed, first) in onward.iter().enumerate().rev() {
            for (first, again) in first.iter().zip(play(&mut ds, seed as i32)) {
                assert_same(first, &again, &format!("again-{kind}-{seed}"));
            }
        }
    }
}
