//! The waves of a vibrato, a tremolo and a panbrello.

use crate::music::module::{Format, Wave};

#[derive(Default)]
pub struct Oscillator {
    pub wave: Wave,
    keeps_phase: bool,
    /// 256 to a cycle.
    phase: u32,
    speed: u8,
    depth: u8,
}

impl Oscillator {
    pub fn restart(&mut self) {
        if !self.keeps_phase {
            self.phase = 0;
        }
    }

    pub fn set_wave(&mut self, format: Format, number: u8) {
        self.wave = Wave::numbered(number);
        self.keeps_phase = number & 4 != 0 && matches!(format, Format::Mod | Format::Xm);
    }

    /// A half that is zero stays as it was.
    pub fn set(&mut self, parameter: u8) {
        self.speed = if parameter >> 4 == 0 { self.speed } else { parameter >> 4 };
        self.depth = if parameter & 15 == 0 { self.depth } else { parameter & 15 };
    }

    pub fn is_in_second_half(&self) -> bool {
        self.phase & 128 != 0
    }

    /// The end of the range that this half of the cycle is in.
    pub fn peak(&self) -> f64 {
        Wave::Square.at(self.phase) * f64::from(self.depth)
    }

    pub fn value(&self, format: Format) -> f64 {
        let value = match (self.wave, format) {
            (Wave::Square, Format::It) => self.wave.at(self.phase).max(0.0),
            (Wave::RampDown, Format::Mod | Format::Xm) => Wave::RampUp.at(self.phase + 128),
            (Wave::RampDown, Format::S3m) => self.wave.at(self.phase + 128),
            _ => self.wave.at(self.phase),
        };
        value * f64::from(self.depth)
    }

    pub fn advance(&mut self, steps: u32) {
        self.phase = (self.phase + steps * u32::from(self.speed)) % (1 << 24);
    }
}
