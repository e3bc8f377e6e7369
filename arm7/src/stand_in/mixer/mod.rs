//! GBATEK's "DS Sound". It panics at the few settings that no driver makes.

mod adpcm;
mod capture;
mod channel;
mod pace;

use alloc::vec::Vec;
use core::ops::Range;

use self::capture::Capture;
use self::channel::{Channel, factor};
use super::surroundings::Surroundings;

const ENABLED: u32 = 1 << 15;
/// The bits of `SOUNDCNT` that send channels 1 and 3 another way.
const ROUTES: u32 = 0x3F00;
/// The most samples that are mixed at once.
const BLOCK: usize = 256;

/// The sixteen channels, both capture units and the speakers.
///
/// The hardware mixes 32 times as often as the speakers take a sample. This takes each channel's level
/// once, as a sample begins, and a write to a register counts from the start of the sample that it is in.
#[derive(Default)]
pub struct Mixer {
    channels: [Channel; 16],
    captures: [Capture; 2],
    /// `SOUNDCNT` and `SOUNDBIAS`.
    master: [u32; 2],
    /// Samples since tick 0.
    mixed: u64,
}

impl Mixer {
    /// Its registers.
    pub const ADDRESSES: Range<u32> = 0x0400_0400..0x0400_0520;
    /// The ticks in a sample.
    pub const TICKS: u64 = 1024;

    /// Reads 1, 2 or 4 bytes of a register. Those that can only be written read as zero.
    pub fn read(&self, address: u32, bytes: usize) -> u32 {
        let word = match (address - Self::ADDRESSES.start) as usize / 4 {
            word @ ..64 if word % 4 == 0 => self.channels[word / 4].registers[0],
            word @ (64 | 65) => self.master[word - 64],
            66 => u16::from_le_bytes(self.captures.each_ref().map(Capture::control)).into(),
            word @ (68 | 70) => self.captures[word / 2 % 2].registers[0],
            _ => 0,
        };
        word >> (8 * (address & 3)) & u32::MAX >> (32 - 8 * bytes)
    }

    /// Writes 1, 2 or 4 bytes of a register.
    pub fn write(&mut self, address: u32, bytes: usize, value: u32) {
        let shift = 8 * (address & 3);
        let (mask, value) = (u32::MAX >> (32 - 8 * bytes) << shift, value << shift);
        let merge = |register: &mut u32| *register = *register & !mask | value & mask;
        match (address - Self::ADDRESSES.start) as usize / 4 {
            word @ ..64 => {
                self.channels[word / 4].write(word % 4, mask, value);
                if let 6 | 14 = word {
                    self.captures[word / 8].pace.set(self.channels[word / 4].timer());
                }
            }
            word @ (64 | 65) => {
                merge(&mut self.master[word - 64]);
                assert_eq!(self.master[0] & ROUTES, 0, "routing channels 1 and 3 is not modelled");
            }
            66 => {
                for side in (0..2).filter(|side| mask >> (8 * side) & 1 != 0) {
                    self.captures[side].set_control((value >> (8 * side)) as u8);
                }
            }
            word @ 68..72 => merge(&mut self.captures[word / 2 % 2].registers[word % 2]),
            _ => {}
        }
    }

    /// Appends the left and right samples that are complete by a tick. They have the speakers' ten bits,
    /// at the top.
    pub fn run_until(
        &mut self,
        tick: u64,
        around: &mut dyn Surroundings,
        into: &mut Vec<[i16; 2]>,
    ) {
        while self.mixed < tick / Self::TICKS {
            let mut count = (tick / Self::TICKS - self.mixed).min(1 << 20) as usize;
            if self.channels.iter().any(|channel| channel.sounding)
                || self.captures.iter().any(Capture::is_busy)
            {
                count = self.captures.iter().map(Capture::slack).fold(count.min(BLOCK), usize::min);
                self.mix(count, around, into);
            } else {
                into.resize(into.len() + count, [self.speaker()(0); 2]);
            }
            self.mixed += count as u64;
        }
    }

    fn mix(&mut self, count: usize, around: &mut dyn Surroundings, into: &mut Vec<[i16; 2]>) {
        let (mut samples, mut sides) = ([0; BLOCK], [[0; BLOCK]; 2]);
        let samples = &mut samples[..count];
        for (index, channel) in self.channels.iter_mut().enumerate().filter(|(_, c)| c.sounding) {
            channel.play(index, samples, around);
            for (side, gain) in sides.iter_mut().zip(channel.gains()) {
                add(side, samples, gain);
            }
        }
        for (capture, side) in self.captures.iter_mut().zip(&sides).filter(|(c, _)| c.is_busy()) {
            capture.record(&side[..count], around);
        }
        let ([left, right], speaker) = (&sides, self.speaker());
        into.extend(left[..count].iter().zip(right).map(|(&l, &r)| [speaker(l), speaker(r)]));
    }

    /// Steps 6 to 9 of GBATEK's "Channel/Mixer Bit-Widths".
    fn speaker(&self) -> impl Fn(i32) -> i16 + use<> {
        let [control, bias] = self.master;
        let volume = if control & ENABLED == 0 { 0 } else { factor(control) };
        move |mixed| {
            // The product would not fit, so its low part is shifted first.
            let scaled =
                (mixed >> 7).wrapping_mul(volume).wrapping_add(((mixed & 127) * volume) >> 7);
            ((((scaled >> 14) + (bias & 0x3FF) as i32).clamp(0, 0x3FF) - 0x200) << 6) as i16
        }
    }
}

/// Steps 1 to 5: adds each sample times `gain`, less ten bits. In two parts, the factors have 16 bits, which
/// the host multiplies several at a time. No sum of sixteen can overflow.
fn add(side: &mut [i32], samples: &[i16], gain: i32) {
    let [high, low] = [gain >> 10, gain & 0x3FF].map(|part| i32::from(part as i16));
    for (sum, &sample) in side.iter_mut().zip(samples) {
        let sample = i32::from(sample);
        *sum = sum
            .wrapping_add(sample.wrapping_mul(high))
            .wrapping_add(sample.wrapping_mul(low) >> 10);
    }
}
