//! The samples that melonDS puts out.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::harness::*;

/// One speaker's samples, from -1 to 1.
pub struct Track {
    samples: Vec<f64>,
    rate: f64,
}

pub fn record(run: &Run) -> [Track; 2] {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("out.wav");
    succeed(run.command().arg("--audio").arg(&path));
    tracks(&path)
}

pub fn tracks(path: &std::path::Path) -> [Track; 2] {
    let mut reader = hound::WavReader::open(path).unwrap();
    let rate = reader.spec().sample_rate.into();
    let both: Vec<f64> =
        reader.samples::<i16>().map(|sample| f64::from(sample.unwrap()) / 32768.0).collect();
    [0, 1].map(|side| Track { samples: both.iter().copied().skip(side).step_by(2).collect(), rate })
}

impl Track {
    fn during(&self, frames: Range<usize>) -> &[f64] {
        // The core gives no sound for the first frame.
        &self.samples[(frames.start - 1) * 547..(frames.end - 1) * 547]
    }

    /// The root mean square.
    pub fn level(&self, frames: Range<usize>) -> f64 {
        let samples = self.during(frames);
        (samples.iter().map(|sample| sample * sample).sum::<f64>() / samples.len() as f64).sqrt()
    }

    /// The share of the power that is in one steady tone, within half a percent of this pitch.
    pub fn purity(&self, frames: Range<usize>, hertz: f64) -> f64 {
        let samples = self.during(frames.clone());
        let power = |hertz: f64| {
            let along = |wave: fn(f64) -> f64| -> f64 {
                samples
                    .iter()
                    .zip(0..)
                    .map(|(sample, at)| sample * wave(TAU * hertz * f64::from(at) / self.rate))
                    .sum()
            };
            2.0 * (along(f64::sin).hypot(along(f64::cos)) / samples.len() as f64).powi(2)
        };
        let best =
            (-50..=50).map(|step| power(hertz * (1.0 + f64::from(step) / 1e4))).fold(0.0, f64::max);
        best / self.level(frames).powi(2)
    }
}

fn play(script: &str) -> [Track; 2] {
    record(&diagnosed("sound").frames(80).input(script))
}

#[test]
fn each_format_plays_the_tone_once_at_the_same_level() {
    let reference = play("10: A")[0].level(13..23);
    assert!(reference > 0.1);
    for key in ["A", "B", "X"] {
        for track in play(&format!("10: {key}")) {
            assert!(track.purity(13..23, 500.0) > 0.99, "{key}: {}", track.purity(13..23, 500.0));
            assert!((track.level(13..23) / reference - 1.0).abs() < 0.005);
            // It lasts 15 frames.
            assert!(track.level(4..9) < 0.001 && track.level(28..78) < 0.001);
        }
    }
}

#[test]
fn a_loop_is_seamless_until_it_is_changed_or_stopped() {
    let [steady, _] = play("10: Y; 70: START");
    assert!(steady.purity(13..68, 500.0) > 0.99 && steady.level(73..78) < 0.001);
    let [left, right] = play("10: Y; 20: L; 30: R; 40: LEFT; 50: RIGHT");
    let full = steady.level(13..68);
    let near =
        |track: &Track, frames, share: f64| (track.level(frames) / full - share).abs() < 0.005;
    // Half the volume on one side is as loud as all of it in the middle.
    assert!(near(&left, 23..29, 1.0) && near(&right, 23..29, 0.0));
    assert!(near(&left, 33..39, 0.0) && near(&right, 33..39, 1.0));
    assert!(near(&left, 43..49, 0.25) && left.purity(53..78, 750.0) > 0.99);
}

#[test]
fn a_square_wave_has_its_pitch_and_duty_and_noise_has_no_pitch() {
    let [square, _] = play("10: UP");
    let high = square.during(13..73).iter().filter(|&&sample| sample > 0.0).count() as f64;
    assert!((high / (60.0 * 547.0) - 0.25).abs() < 0.002);
    // The first harmonic of that duty has 4 / pi^2 of the power.
    assert!((square.purity(13..73, 440.0) - 0.405).abs() < 0.005);
    let [noise, _] = play("10: DOWN");
    assert!(noise.level(13..73) > 0.05 && noise.purity(13..73, 440.0) < 0.002);
}

#[test]
fn a_stream_has_no_gap_over_many_turns_of_its_buffer() {
    let run = example("stream").frames(300);
    let [left, right] = record(&run);
    for start in (20..260).step_by(30) {
        assert!(left.purity(start..start + 35, 500.0) > 0.99, "{start}");
        assert!(right.purity(start..start + 35, 300.0) > 0.99, "{start}");
    }
    assert_eq!(run.go().log, "");
    assert_eq!(run.frames(120).input("50-90: B").go().log, "the stream ran dry\n");
}
