//! Periods, which slides change evenly. A semitone is 64 of them if slides are linear, and otherwise
//! they are quarters of an Amiga's.

use crate::music::module::{Format, MIDDLE, Module, Sample};

const SCREAM_TRACKER: [u16; 12] =
    [1712, 1616, 1524, 1440, 1356, 1280, 1208, 1140, 1076, 1016, 960, 907];
/// Three octaves, from the one below the middle note. They are not exact halves.
const PROTRACKER: [u16; 36] = [
    856, 808, 762, 720, 678, 640, 604, 570, 538, 508, 480, 453, 428, 404, 381, 360, 339, 320, 302,
    285, 269, 254, 240, 226, 214, 202, 190, 180, 170, 160, 151, 143, 135, 127, 120, 113,
];

impl Module {
    fn clock(&self) -> f64 {
        if self.format == Format::Mod { 4.0 * 3_546_895.0 } else { 8363.0 * 1712.0 }
    }

    /// `finetune` is in semitones.
    pub(super) fn period(&self, note: u8, sample: &Sample, finetune: f64) -> f64 {
        let rate = sample.rate * ((finetune - sample.finetune) / 12.0).exp2();
        let octaves = (f64::from(note) - f64::from(MIDDLE)) / 12.0;
        let listed = PROTRACKER.get(usize::from(note.wrapping_sub(MIDDLE - 12)));
        match (self.format, listed) {
            _ if self.rules.linear_slides => 4608.0 - 768.0 * ((rate / 8363.0).log2() + octaves),
            (Format::Mod, Some(&period)) if finetune == 0.0 => 4.0 * f64::from(period),
            (Format::S3m | Format::It, _) => {
                let period = f64::from(SCREAM_TRACKER[usize::from(note % 12)]) * 8363.0 / rate;
                (period * 32.0 / f64::from(1 << (note / 12))).floor().max(1.0)
            }
            _ => self.clock() / (rate * octaves.exp2()),
        }
    }

    pub(super) fn limit(&self, period: f64) -> f64 {
        match self.format {
            _ if self.rules.amiga_limits => period.clamp(4.0 * 113.0, 4.0 * 856.0),
            Format::It if self.rules.linear_slides => period.clamp(-2000.0, 12_000.0),
            Format::Xm => period.clamp(1.0, 31_999.0),
            Format::S3m => period.clamp(1.0, 32_767.0),
            _ => period.clamp(16.0, 1e6),
        }
    }

    /// Frames a second.
    pub(super) fn rate(&self, period: f64) -> f64 {
        if self.rules.linear_slides {
            8363.0 * ((4608.0 - period) / 768.0).exp2()
        } else {
            self.clock() / period.max(if self.rules.scream_tracker { 64.0 } else { 1.0 })
        }
    }

    /// The semitones that an arpeggio's step really adds to a period.
    pub(super) fn arpeggio(&self, period: f64, finetune: f64, step: u8) -> f64 {
        let middle = if self.format == Format::Mod { 3_546_895.0 / 428.0 } else { 8363.0 };
        let now = 12.0 * (self.rate(period) / middle).log2() - finetune;
        let listed = PROTRACKER.iter().position(|&listed| 4.0 * f64::from(listed) <= period);
        let next =
            listed.filter(|_| finetune == 0.0).map_or((now - 0.1).ceil(), |at| at as f64 - 12.0);
        let note = match now.round() + f64::from(step) {
            note if self.rules.fasttracker => note.min(48.0),
            _ if self.format != Format::Mod || !self.rules.amiga_limits => return step.into(),
            // ProTracker takes the next note up. Past its three octaves it has a zero, and starts again.
            _ => match next + f64::from(step) {
                24.0 => -120.0,
                note @ 25.0.. => note - 37.0,
                note => note,
            },
        };
        note - now
    }
}
