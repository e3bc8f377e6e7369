//! The microphone, fed by a script's `blow`.

use crate::harness::*;
use crate::sound::record;

/// 16,000 samples a second, at 59.8261 frames.
const SAMPLES_PER_FRAME: f64 = 267.44;

#[test]
fn a_recording_keeps_its_rate_while_the_screen_is_touched() {
    for core in CORES {
        let script = "20-80: A; 30-70: touch 100,100; 40-59: blow";
        let outcome = diagnosed("microphone").on(core).frames(90).input(script).go();
        let count: f64 = outcome.log.split(' ').nth(1).unwrap().parse().unwrap();
        assert!((count / (60.0 * SAMPLES_PER_FRAME) - 1.0).abs() < 0.003, "{core}: {count}");

        // A column is 250 samples, so the blow is from column 21 to column 42.
        let paper = outcome.top.at(0, 0);
        let height = |x| outcome.top.area((x, 0), (x + 1, 150)).count(|color| color != paper);
        let heights = Vec::from_iter((0..256).map(height));
        let (before, after) = (&heights[..18], &heights[50..]);
        assert!(before.iter().chain(after).all(|&height| height == 1), "{core}: {heights:?}");
        assert!(heights[23..40].iter().all(|&height| height > 8), "{core}: {heights:?}");
    }
}

#[test]
fn the_level_follows_a_blow_and_outlasts_sleep() {
    let lit = |script: &str| {
        let top = diagnosed("microphone").frames(80).input(script).go().top;
        (0..16).filter(|lamp| top.at(16 * lamp + 8, 170) != top.at(0, 76)).count()
    };
    assert_eq!(lit("20-40: blow"), 0);
    assert!(lit("70-: blow") >= 2);
    // The moment of falling asleep differs in each.
    for start in 20..24 {
        assert!(lit(&format!("{start}-45: lid; 70-: blow")) >= 2, "{start}");
    }
}

#[test]
fn a_recording_plays_back_as_it_was_heard() {
    let run = diagnosed("microphone").frames(150).input("20-70: A; 35-54: blow; 80: B");
    for track in record(&run) {
        // The blow came 15 frames into the recording, and lasted 20.
        assert!(track.level(10..92) < 0.002 && track.level(122..148) < 0.002);
        assert!((97..113).all(|frame| track.level(frame..frame + 1) > 0.03));
    }
}
