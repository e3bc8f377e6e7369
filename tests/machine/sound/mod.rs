//! The sound drivers, judged by what the speakers play.

mod capture;
mod effects;
mod medley;
mod microphone;
mod music;
mod placed;
mod streams;

use ferrids::assets::SoundFormat;
use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::system::TICKS_PER_SECOND;

/// The speakers' own rate, at which each sample is heard once.
const RATE: u32 = Machine::SAMPLE_RATE;
/// Samples in a frame.
const FRAME: f64 = 263.0 * 2130.0 / 1024.0;
const LEFT: Mix = Mix::new(127, Mix::LEFT);
const RIGHT: Mix = Mix::new(127, Mix::RIGHT);
/// A level of 0x1000, for ever.
const STEADY: SoundData =
    SoundData::new(SoundFormat::Pcm8, RATE, &[0x1010_1010; 4]).looping_from(0);

fn wait(frames: u32) {
    (0..frames).for_each(|_| wait_for_vblank());
}

fn end() -> ! {
    wait(1);
    ferrids::debug::exit(Exit::Success)
}

/// All that a game plays. It must reach its [`end`].
#[track_caller]
fn listen(game: fn(Ds) -> !) -> Vec<[i16; 2]> {
    let mut ds = Machine::start(game);
    assert_eq!(ds.run(3000).exit(), Some(Exit::Success));
    ds.sound().into()
}

/// One speaker, from its first sound to its last.
fn side(sound: &[[i16; 2]], side: usize) -> Vec<i16> {
    let sounds = |sample: &[i16; 2]| sample[side] != 0;
    let [first, last] = [sound.iter().position(sounds), sound.iter().rposition(sounds)];
    sound[first.expect("it is silent")..=last.unwrap()].iter().map(|sample| sample[side]).collect()
}

/// The levels that follow each other, and for how many frames each lasts.
fn levels(sound: &[[i16; 2]]) -> Vec<([i16; 2], u32)> {
    let runs = sound
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], (run.len() as f64 / FRAME).round() as u32));
    runs.filter(|run| run.1 > 0).collect()
}

/// By its rises through zero.
fn hertz(samples: &[i16], rate: f64) -> f64 {
    let rises =
        Vec::from_iter((1..samples.len()).filter(|&at| samples[at - 1] < 0 && samples[at] >= 0));
    (rises.len() - 1) as f64 * rate / (rises[rises.len() - 1] - rises[0]) as f64
}

fn pitch(samples: &[i16]) -> f64 {
    hertz(samples, f64::from(TICKS_PER_SECOND) / 1024.0)
}

/// A stream whose samples say where in it they are, in steps that the speakers keep.
pub fn counter() -> impl Iterator<Item = [i16; 2]> + Send {
    (0..COUNTS).cycle().map(|count| [count % 31, count / 31].map(|digit| 64 * (1 + digit)))
}

/// The ring's length is no multiple of it, so a sample that is heard again shows.
const COUNTS: i16 = 31 * 31;
