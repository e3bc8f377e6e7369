//! The examples that use the radio, on linked consoles.

use std::collections::BTreeMap;

use ferrids::host::Air;
use ferrids::input::Keys;

use crate::example;

/// Holds that consoles log the same checksum for a step. Gives each one's steps.
fn agreed_steps(air: &Air, consoles: usize) -> Vec<Vec<u32>> {
    let mut checksums = BTreeMap::new();
    let steps = (0..consoles).map(|console| {
        let lines = air[console].log().lines().map(|line| {
            let (step, checksum) =
                line.strip_prefix("step ").expect(line).split_once(": ").unwrap();
            assert_eq!(*checksums.entry(step).or_insert(checksum), checksum, "at step {step}");
            step.parse().unwrap()
        });
        lines.collect()
    });
    steps.collect()
}

#[test]
fn four_that_start_together_find_each_other_and_agree_at_a_fifth_lost() {
    let mut air = Air::new(1);
    air.set_loss(20);
    (0..4).for_each(|_| _ = air.add(example("multiplayer")));
    air.run(130);
    air[2].hold(Keys::UP | Keys::A);
    air.run(110);
    assert_eq!(agreed_steps(&air, 4), [[60, 120]; 4]);
    assert!(air[0].sound().iter().any(|&[left, _]| left > 1000));
}

#[test]
fn one_that_starts_seconds_later_is_let_in() {
    let mut air = Air::new(2);
    air.set_loss(20);
    for frames in [45, 195, 70] {
        air.add(example("multiplayer"));
        air.run(frames);
    }
    assert_eq!(agreed_steps(&air, 3), [&[60, 120][..], &[60, 120], &[120]]);
}

#[test]
fn the_selftest_checks_two_radios_when_it_is_asked_to() {
    let mut air = Air::new(3);
    (0..2).for_each(|_| _ = air.add(example("selftest")));
    while !air[1].log().ends_with(" did not\n") {
        assert!(air.run(1).frames().is_empty() && air[1].frame() < 400);
    }
    air.set_loss(10).run(3);
    (0..2).for_each(|console| _ = air[console].hold(Keys::X | Keys::Y));
    air.run(360);
    for (console, other) in [(0, "Player 2\n"), (1, "Player 1\n")] {
        let log = air[console].log();
        assert!(log.contains("\nradio: ok, ") && log.ends_with(other), "{log}");
    }
    assert!((0..8).all(|_| air.run(1).frames().is_empty()));
}
