//! The trackers' quirks and the formats' fields, tick by tick against `openmpt123`.

mod effects;
mod fields;
mod write;

use std::process::Command;

use ferrids_convert::music::{self, PREVIEW_RATE};

use crate::folder;
use crate::music::convert;

/// At tempo 125.
const TICK_SECONDS: f64 = 0.02;
const TICKS: usize = 48;

/// The middle of a tick: each sleveler's level, and the hertz of the louder.
#[derive(Clone, Copy, Debug)]
struct Tick {
    levels: [f64; 2],
    hertz: f64,
}

fn ticks(sound: &[[i16; 2]], rate: u32) -> Vec<Tick> {
    let tick = |index: usize| {
        let place = |share: f64| ((index as f64 + share) * TICK_SECONDS * f64::from(rate)) as usize;
        let middle = sound.get(place(0.2)..place(0.8)).unwrap_or_default();
        let levels = |part: &[[i16; 2]]| {
            let sum = |side: usize| part.iter().map(|s| f64::from(s[side]).abs()).sum::<f64>();
            [0, 1].map(|side| sum(side) / part.len() as f64)
        };
        let side = usize::from(levels(middle)[1] > levels(middle)[0]);
        let is_rise = |&at: &usize| middle[at - 1][side] <= 0 && middle[at][side] > 0;
        let rises = Vec::from_iter((1..middle.len()).filter(is_rise));
        // Only whole cycles count, since OpenMPT lets a sample's last value die away.
        let [first, .., last] = rises[..] else { return Tick { levels: [0.0; 2], hertz: 0.0 } };
        let hertz = (rises.len() - 1) as f64 * f64::from(rate) / (last - first) as f64;
        Tick { levels: levels(&middle[first..last]), hertz }
    };
    let mut ticks = Vec::from_iter((0..TICKS).map(tick));
    let loudest = ticks.iter().flat_map(|tick| tick.levels).fold(1.0, f64::max);
    ticks.iter_mut().flat_map(|tick| &mut tick.levels).for_each(|level| *level /= loudest);
    ticks
}

fn ours(file: &[u8]) -> Vec<Tick> {
    let sound = music::preview(&convert(file).unwrap().0.bytes, PREVIEW_RATE as usize);
    ticks(&sound, PREVIEW_RATE)
}

fn openmpt(file: &[u8]) -> Vec<Tick> {
    let output = Command::new("openmpt123")
        .args("--batch --quiet --no-float --stdout --dither 0 --ramping 0 --repeat -1".split(' '))
        .args("--subsong 0 --ctl render.resampler.emulate_amiga=0 --end-time 1".split(' '))
        .arg(folder(&[("song", file)]).path().join("song"))
        .output()
        .expect("openmpt123 is needed");
    let sides = |&[a, b, c, d]: &[u8; 4]| [[a, b], [c, d]].map(i16::from_le_bytes);
    assert!(!output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    ticks(&Vec::from_iter(output.stdout.as_chunks().0.iter().map(sides)), 48_000)
}

/// Each file's first 48 ticks must be as loud to 8% of its loudest, and in tune to 2%.
#[track_caller]
fn assert_as_in_openmpt<'a>(songs: impl IntoIterator<Item = (&'a str, Vec<u8>)>) {
    let differ = |expected: Tick, [before, heard]: [Tick; 2]| {
        // OpenMPT takes a whole tick over some changes of volume.
        let is_near = |share: f64| {
            let level = |side: usize| {
                heard.levels[side] + share * (before.levels[side] - heard.levels[side])
            };
            (0..2).all(|side| (expected.levels[side] - level(side)).abs() <= 0.08)
        };
        let is_heard = |tick: Tick| tick.levels.iter().any(|&level| level > 0.1);
        !is_near(0.0) && !is_near(0.5)
            || is_heard(expected)
                && is_heard(heard)
                && (heard.hertz / expected.hertz - 1.0).abs() > 0.02
    };
    let mut faults = String::new();
    for (name, file) in songs {
        let (expected, heard) = (openmpt(&file), ours(&file));
        let is_wrong = |&at: &usize| differ(expected[at], [heard[at.saturating_sub(1)], heard[at]]);
        if let Some(first) = (0..TICKS).find(is_wrong) {
            let show = |ticks: &[Tick]| {
                let show = |Tick { levels, hertz }: &Tick| format!(" {levels:.2?} {hertz:.0}");
                String::from_iter(ticks[first..].iter().take(8).map(show))
            };
            faults += &format!(
                "{name}, from tick {first}:\n{}, not\n{}\n",
                show(&heard),
                show(&expected)
            );
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
