//! The MODs of 15 samples, whose trackers gave some fields and effects other meanings.

use super::Bytes;
use crate::music::module::{Effect, Module};

/// Corrects a song that was read as ProTracker's.
pub fn correct(module: &mut Module, bytes: Bytes<'_>) {
    // In place of the restart, it has a setting for the Amiga's timer. The usual one means 50 Hz.
    if let beats @ (1..=119 | 121..=220) = bytes.u8(471) {
        let ticks_a_second = 709_379.0 / (122.0 * f64::from(240 - beats));
        module.tempo = 2.5 * ticks_a_second;
    }
    let cells = module.patterns.iter_mut().flatten().flatten();
    let effects = Vec::from_iter(cells.map(|cell| &mut cell.effects[1]).filter(|e| e.is_some()));
    // Ultimate Soundtracker has only effects 1 and 2. As ProTracker's slides, they would be wild.
    let is_slide = |effect| matches!(effect, Some((Effect::PitchUp | Effect::PitchDown, _)));
    let is_ultimate = effects.iter().all(|effect| is_slide(**effect))
        && effects.iter().any(|effect| matches!(effect, Some((_, 0x20..))))
        && module.samples.iter().all(|sample| sample.frames.len() < 10_000);
    for effect in effects {
        *effect = match *effect {
            Some((Effect::PitchUp, x)) if is_ultimate => Some((Effect::Arpeggio, x)),
            Some((_, x)) if is_ultimate && x & 15 != 0 => Some((Effect::PitchUp, x & 15)),
            Some((_, x)) if is_ultimate => Some((Effect::PitchDown, x >> 4)),
            effect => effect,
        };
    }
}
