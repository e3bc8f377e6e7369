//! IMA-ADPCM with the DS's own rounding, as GBATEK gives it.

/// The decoder's state, which is also the header of a sound.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adpcm {
    /// The last sample.
    pub sample: i16,
    /// Which step size is next, from 0 to 88.
    pub index: u8,
}

static STEPS: [u16; 89] = {
    let (mut steps, mut step, mut index) = ([0x7FFF; 89], 0x7_76D2u32, 0);
    while index < 88 {
        steps[index] = (step >> 16) as u16;
        step += step / 10;
        index += 1;
    }
    (steps[3], steps[4]) = (10, 11);
    steps
};

impl Adpcm {
    /// From a sound's first word.
    pub fn from_header(word: u32) -> Self {
        Self { sample: word as i16, index: ((word >> 16) as u8 & 0x7F).min(88) }
    }

    /// As a sound's first word.
    pub fn to_header(self) -> u32 {
        u32::from(self.sample as u16) | u32::from(self.index) << 16
    }

    /// The state after a code of four bits.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn next(self, code: u32) -> Self {
        let step = i32::from(STEPS[usize::from(self.index)]);
        let part = |bit: u32| if code >> bit & 1 == 0 { 0 } else { step >> (2 - bit) };
        let (sample, change) = (i32::from(self.sample), (step >> 3) + part(0) + part(1) + part(2));
        let sample = match code & 8 {
            0 => (sample + change).min(0x7FFF),
            _ => (sample - change).max(-0x7FFF),
        };
        let index = match code & 4 {
            0 => self.index.saturating_sub(1),
            _ => (self.index + 2 * (code as u8 & 3) + 2).min(88),
        };
        Self { sample: sample as i16, index }
    }
}
