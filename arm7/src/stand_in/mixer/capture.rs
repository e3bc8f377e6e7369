//! GBATEK's "DS Sound Capture", from the mixer.

use alloc::vec::Vec;

use super::pace::Pace;
use crate::stand_in::surroundings::Surroundings;

const FROM_A_CHANNEL: u8 = 0b11;
const ONCE: u8 = 1 << 2;
const PCM8: u8 = 1 << 3;
const BUSY: u8 = 1 << 7;

/// The bytes that wait in its FIFO, whose size GBATEK does not give. An echo needs more than the three
/// samples by which a channel starts late: it must play each place before that is recorded again.
const FIFO: usize = 16;

#[derive(Default)]
pub struct Capture {
    /// `SNDCAPxCNT`
    control: u8,
    /// `SNDCAPxDAD` and `SNDCAPxLEN`.
    pub registers: [u32; 2],
    pub pace: Pace,
    fifo: Vec<u8>,
    /// Where in the buffer the FIFO's first byte goes.
    offset: usize,
}

impl Capture {
    pub fn control(&self) -> u8 {
        self.control
    }

    pub fn set_control(&mut self, control: u8) {
        assert_eq!(control & FROM_A_CHANNEL, 0, "capturing or adding one channel is not modelled");
        if control & !self.control & BUSY != 0 {
            self.pace.restart();
            self.fifo.clear();
            self.offset = 0;
        }
        self.control = control & (ONCE | PCM8 | BUSY);
    }

    pub fn is_busy(&self) -> bool {
        self.control & BUSY != 0
    }

    fn bytes(&self) -> usize {
        4 * usize::from(self.registers[1] as u16).max(1)
    }

    /// How many samples the channels may be mixed ahead of it, and still play back what it records.
    pub fn slack(&self) -> usize {
        if self.is_busy() { self.pace.samples_in(self.bytes() / 8).max(1) } else { usize::MAX }
    }

    /// Takes one side of the mixer's samples, which have eight bits of fraction.
    pub fn record(&mut self, mixed: &[i32], around: &mut dyn Surroundings) {
        let width = if self.control & PCM8 == 0 { 2 } else { 1 };
        for &level in mixed {
            let level = level.clamp(-0x80_0000, 0x7F_FFFF);
            let fraction = 24 - 8 * width;
            // A negative one is rounded up if the first bit of its fraction is set.
            let sample = (level >> fraction) + (level >> (fraction - 1) & i32::from(level < 0));
            for _ in 0..self.pace.advance() {
                self.fifo.extend_from_slice(&sample.to_le_bytes()[..width]);
            }
        }
        let rest = self.bytes().saturating_sub(self.offset);
        if self.control & ONCE != 0 && self.fifo.len() >= rest {
            self.control &= !BUSY;
            self.store(rest, around);
        } else {
            self.store(self.fifo.len().saturating_sub(FIFO), around);
        }
    }

    /// Moves bytes from the FIFO to the buffer.
    fn store(&mut self, mut count: usize, around: &mut dyn Surroundings) {
        while count > 0 {
            self.offset %= self.bytes();
            let run = count.min(self.bytes() - self.offset);
            let address = (self.registers[0] & !3).wrapping_add(self.offset as u32);
            around.store(address, self.fifo.drain(..run).as_slice());
            (self.offset, count) = (self.offset + run, count - run);
        }
    }
}
