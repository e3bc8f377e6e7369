//! The timer of a channel or a capture unit, seen once in each of the mixer's samples.

/// Its cycles in one of the mixer's samples. It counts at half of the bus's clock.
const SAMPLE: i32 = 512;

#[derive(Clone, Copy)]
pub struct Pace {
    period: i32,
    /// `SAMPLE / period`, and the remainder.
    whole: i32,
    part: i32,
    /// Cycles until the next step, from 1.
    left: i32,
}

impl Default for Pace {
    fn default() -> Self {
        Self { period: 0x1_0000, whole: 0, part: SAMPLE, left: 0x1_0000 }
    }
}

impl Pace {
    /// Takes a value of `SOUNDxTMR`, which counts from the next step on.
    pub fn set(&mut self, timer: u16) {
        self.period = 0x1_0000 - i32::from(timer);
        (self.whole, self.part) = (SAMPLE / self.period, SAMPLE % self.period);
    }

    pub fn restart(&mut self) {
        self.left = self.period;
    }

    /// How many of the mixer's samples so many steps take.
    pub fn samples_in(&self, steps: usize) -> usize {
        (steps as u64 * self.period as u64 / SAMPLE as u64) as usize
    }

    /// Moves on by one of the mixer's samples, and gives the steps in it.
    #[inline(always)]
    pub fn advance(&mut self) -> i32 {
        if self.left > self.period {
            return self.finish_longer_period();
        }
        self.left -= self.part;
        // All ones if there is one step more. A branch on that would often be guessed wrong.
        let more = (self.left - 1) >> 31;
        self.left += self.period & more;
        self.whole - more
    }

    #[inline(always)]
    fn finish_longer_period(&mut self) -> i32 {
        core::hint::cold_path();
        self.left -= SAMPLE;
        let steps = if self.left > 0 { 0 } else { 1 - self.left / self.period };
        self.left += steps * self.period;
        steps
    }
}
