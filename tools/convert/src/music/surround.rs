//! Surround: a note in both speakers, upside down in the right one. No channel can invert, so that takes
//! a second channel and a second copy of the sample.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::module::{Module, Sample};
use super::play::{Performance, Take};
use super::{CHANNELS, FAINT, loads, ticks_of};
use crate::sort::Arrange;

/// Of all the inverted copies together.
const MOST_FRAMES: usize = 256 << 10;

/// Gives each surround note its right side, if that cuts no other note. The rest stay in the centre.
pub fn split(module: &mut Module, performance: &mut Performance) {
    let mut notes = Vec::from_iter(loads(module, performance).iter().map(|load| load.notes));
    let (mut copies, mut copied, mut right_sides) = (FxHashMap::default(), 0, Vec::new());
    let Performance { ticks, takes, losses, .. } = performance;
    for take in takes.iter_mut().filter(|take| take.moments.iter().any(|moment| moment.surround)) {
        let heard = ticks_of(ticks, take).filter(|(_, moment)| moment.gain >= FAINT);
        let heard = Vec::from_iter(heard.map(|(tick, _)| tick));
        if heard.is_empty() {
            continue;
        }
        if heard.iter().any(|&tick| notes[tick] >= CHANNELS) {
            losses.insert("surround plays in the centre where it finds no second channel".into());
            continue;
        }
        if let Entry::Vacant(copy) = copies.entry(take.sample) {
            let original = &module.samples[take.sample];
            if copied + original.frames.len() > MOST_FRAMES {
                losses.insert("surround plays in the centre past 256 Ki frames of samples".into());
                continue;
            }
            copied += original.frames.len();
            copy.insert(module.samples.len());
            module.samples.push(inverted(original));
        }
        heard.iter().for_each(|&tick| notes[tick] += 1);
        let mut right = Take { sample: copies[&take.sample], ..take.clone() };
        for (left, right) in take.moments.iter_mut().zip(&mut right.moments) {
            (right.gain, right.pan) = (0.0, 1.0);
            if left.surround {
                (left.gain, left.pan, right.gain) = (left.gain / 2.0, 0.0, left.gain / 2.0);
            }
        }
        right_sides.push(right);
    }
    takes.extend(right_sides);
    takes.arrange_by_key(|take| take.tick);
}

fn inverted(sample: &Sample) -> Sample {
    // The lowest value of 8 bits must not become one that needs 16.
    let invert = |&frame: &i16| frame.checked_neg().unwrap_or(0x7F00);
    Sample { frames: sample.frames.iter().map(invert).collect(), ..*sample }
}
