//! Seeded random levels, which must look the same on the host's console as on the melonDS core.
//! `FERRIDS_ROUNDS` is how many each test plays.

#[path = "../../../../tests/roms/src/bin/random/player.rs"]
#[allow(dead_code, reason = "the host's own tests use the rest")]
mod player;
#[path = "../../../../tests/roms/src/bin/random/program/mod.rs"]
mod program;

use std::path::Path;
use std::sync::LazyLock;

use ferrids::host::Machine;
use player::{FLAT, RAW, Turn};

use crate::harness::{Run, fixture, succeed, text};

static ROM: LazyLock<Run> = LazyLock::new(|| fixture("random", ""));

fn levels(usual: i32) -> std::ops::Range<i32> {
    0..std::env::var("FERRIDS_ROUNDS").map_or(usual, |count| count.parse().unwrap())
}

/// The core is given `frames` for each turn. The first has more, since it may fill every bank.
fn assert_same_pictures(name: &str, turns: &[Turn], frames: u32) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    let (mut script, mut shots, mut now) = (String::new(), Vec::new(), 40);
    for (index, turn) in turns.iter().enumerate() {
        let keys = match *turn {
            Turn::Level(kind, seed) => {
                let (x, y) = Turn::place(kind, seed);
                format!("touch {x},{y}")
            }
            Turn::Change => "A".into(),
            Turn::Disturb => "B".into(),
        };
        script += &format!("{now}-{}: {keys};", now + 1);
        now += if index == 0 { frames + 30 } else { frames };
        let path = folder.join(format!("{index}-core.png"));
        shots.push(format!("--screenshot-at={}={}", now - 1, path.display()));
    }
    let output = succeed(ROM.frames(now).input(&script).command().arg("--no-sd").args(shots));

    let mut ds = Machine::start(|ds| program::play(ds, || 0));
    let screens: Vec<_> = turns.iter().map(|turn| turn.play(&mut ds)).collect();
    assert_eq!(text(&output.stdout), ds.log(), "the two took different turns");
    for (index, [top, bottom]) in screens.iter().enumerate() {
        let core = image::open(folder.join(format!("{index}-core.png"))).unwrap().into_rgb8();
        let host = top.pixels().iter().chain(bottom.pixels());
        let wrong = core.pixels().zip(host).filter(|(core, host)| core.0 != **host).count();
        if wrong > 0 {
            top.save(folder.join(format!("{index}-top.png"))).unwrap();
            bottom.save(folder.join(format!("{index}-bottom.png"))).unwrap();
            panic!("{wrong} pixels differ after turn {index}: see {}", folder.display());
        }
    }
}

#[test]
fn levels_made_through_the_drivers_look_the_same() {
    let turns = levels(6).flat_map(|seed| [Turn::Level(FLAT, seed), Turn::Change]);
    assert_same_pictures("random-levels", &turns.collect::<Vec<_>>(), 36);
}

#[test]
fn levels_of_random_registers_and_memory_look_the_same() {
    let turns: Vec<_> = levels(24).map(|seed| Turn::Level(RAW, seed)).collect();
    assert_same_pictures("random-registers", &turns, 12);
}
