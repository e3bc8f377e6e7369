//! GBATEK's "DS Sound Channels 0..15", with the timing and the formats of "DS Sound Notes".

use alloc::vec::Vec;

use super::adpcm::Decoder;
use super::pace::Pace;
use crate::stand_in::surroundings::Surroundings;

const HOLD: u32 = 1 << 15;
const LOOPS: u32 = 1 << 27;
const BUSY: u32 = 1 << 31;

const PCM8: u32 = 0;
const PCM16: u32 = 1;
const GENERATED: u32 = 3;

/// The high level of a square wave and of noise.
const HIGH: i16 = 0x7FFF;
/// The codes that would fit in the header of an ADPCM sound.
const HEADER: i32 = 8;

#[derive(Clone, Copy, Default)]
pub struct Channel {
    /// `SOUNDxCNT`, `SOUNDxSAD`, `SOUNDxTMR` with `SOUNDxPNT`, and `SOUNDxLEN`.
    pub registers: [u32; 4],
    /// It outlasts the busy bit by the last sample.
    pub sounding: bool,
    pace: Pace,
    /// In samples, and below zero while the start is delayed.
    position: i32,
    /// The level of noise or of ADPCM.
    level: i16,
    noise: u16,
    decoder: Decoder,
    decoder_at_loop: Decoder,
}

impl Channel {
    /// Sets the bits of `mask` in one of its words.
    pub fn write(&mut self, word: usize, mask: u32, value: u32) {
        const USED: [u32; 4] = [0xFF7F_837F, u32::MAX, u32::MAX, 0x3F_FFFF];
        let was_busy = self.registers[0] & BUSY != 0;
        self.registers[word] = (self.registers[word] & !mask | value & mask) & USED[word];
        assert_eq!(self.registers[0] & HOLD, 0, "holding a channel's last sample is not modelled");
        if word == 2 {
            self.pace.set(self.timer());
        } else if word == 0 && mask & BUSY != 0 {
            self.sounding = value & BUSY != 0;
            if self.sounding && !was_busy {
                self.pace.restart();
                self.position = if self.format() == GENERATED { -1 } else { -3 };
                (self.level, self.noise) = (0, 0x7FFF);
            }
        }
    }

    pub fn timer(&self) -> u16 {
        self.registers[2] as u16
    }

    fn format(&self) -> u32 {
        self.registers[0] >> 29 & 3
    }

    /// What the divider, the volume and the pan make of a sample on each side, times 2 to the 18th.
    pub fn gains(&self) -> [i32; 2] {
        let control = self.registers[0];
        let [volume, pan] = [control, control >> 16].map(factor);
        let volume = volume << [4, 3, 2, 0][(control >> 8 & 3) as usize];
        [volume * (128 - pan), volume * pan]
    }

    /// Gives its next samples, at the mixer's rate. `index` says which channel it is.
    pub fn play(&mut self, index: usize, samples: &mut [i16], around: &mut dyn Surroundings) {
        // A copy stays in the processor's registers.
        let mut channel = *self;
        match (self.format(), index) {
            (GENERATED, 8..14) => channel.play_square(samples),
            (GENERATED, 14..) => channel.play_noise(samples),
            (GENERATED, _) => samples.fill(0),
            // It hangs, and stays busy.
            _ if self.words()[1] < 4 => samples.fill(0),
            _ => {
                let (source, length) = (self.registers[1] & !3, 4 * self.words()[1] as usize);
                let pieces;
                let data = match around.bytes(source).get(..length) {
                    Some(data) => data,
                    None => {
                        pieces = gather(source, length, around);
                        &pieces
                    }
                };
                match self.format() {
                    PCM8 => channel.play_pcm(samples, data, |[byte]| i16::from_le_bytes([0, byte])),
                    PCM16 => channel.play_pcm(samples, data, i16::from_le_bytes),
                    _ => channel.play_adpcm(samples, data),
                }
            }
        }
        *self = channel;
    }

    /// Where the loop starts, and where the sound ends.
    fn words(&self) -> [i32; 2] {
        let start = self.registers[2] >> 16;
        [start as i32, (start + self.registers[3]) as i32]
    }

    fn loops(&self) -> bool {
        self.registers[0] & LOOPS != 0 && self.registers[3] != 0
    }

    /// Call it from the start of a one-shot sound's last sample. It says whether that is over.
    #[inline(always)]
    fn finish(&mut self, end: i32) -> bool {
        self.registers[0] &= !BUSY;
        self.sounding = self.position < end;
        !self.sounding
    }

    #[inline(always)]
    fn play_pcm<const N: usize>(
        &mut self,
        samples: &mut [i16],
        data: &[u8],
        decode: impl Fn([u8; N]) -> i16,
    ) {
        let (data, loops) = (data.as_chunks::<N>().0, self.loops());
        let [start, end] = self.words().map(|words| words * (4 / N as i32));
        let limit = if loops { end } else { end - 1 };
        for at in 0..samples.len() {
            samples[at] = data.get(self.position as usize).map_or(0, |&bytes| decode(bytes));
            self.position += self.pace.advance();
            if self.position >= limit {
                if loops {
                    self.position = start + (self.position - end) % (end - start);
                } else if self.finish(end) {
                    return samples[at + 1..].fill(0);
                }
            }
        }
    }

    #[inline(always)]
    fn play_adpcm(&mut self, samples: &mut [i16], data: &[u8]) {
        let ([start, end], loops) = (self.words().map(|words| 8 * words), self.loops());
        for at in 0..samples.len() {
            samples[at] = self.level;
            for _ in 0..self.pace.advance() {
                self.position += 1;
                if loops && self.position >= end {
                    (self.position, self.decoder) = (start, self.decoder_at_loop);
                } else if !loops && self.position >= end - 1 && self.finish(end) {
                    return samples[at + 1..].fill(0);
                }
                if self.position == start {
                    self.decoder_at_loop = self.decoder;
                }
                if self.position == 0 {
                    self.decoder = Decoder::new(data.first_chunk().copied().unwrap_or_default());
                } else if self.position >= HEADER {
                    let byte = data.get(self.position as usize / 2).copied().unwrap_or(0);
                    self.level = self.decoder.decode(byte >> (4 * (self.position & 1)));
                }
            }
        }
    }

    #[inline(always)]
    fn play_square(&mut self, samples: &mut [i16]) {
        let duty = (self.registers[0] >> 24 & 7) as i32;
        let rise = if duty == 7 { 8 } else { 7 - duty };
        for sample in samples {
            *sample = match self.position {
                ..0 => 0,
                position if position < rise => -HIGH,
                _ => HIGH,
            };
            self.position = (self.position + self.pace.advance()) % 8;
        }
    }

    #[inline(always)]
    fn play_noise(&mut self, samples: &mut [i16]) {
        for sample in samples {
            *sample = self.level;
            for _ in 0..self.pace.advance() {
                let (change, level) = if self.noise & 1 == 1 { (0x6000, -HIGH) } else { (0, HIGH) };
                (self.noise, self.level) = (self.noise >> 1 ^ change, level);
            }
        }
    }
}

/// A volume or a pan of seven bits, in 128ths.
pub fn factor(bits: u32) -> i32 {
    if bits & 127 == 127 { 128 } else { (bits & 127) as i32 }
}

/// A sound that no one buffer holds, as far as there is memory.
#[cold]
fn gather(source: u32, length: usize, around: &mut dyn Surroundings) -> Vec<u8> {
    let mut data = Vec::new();
    while data.len() < length {
        let piece = around.bytes(source.wrapping_add(data.len() as u32));
        if piece.is_empty() {
            break;
        }
        data.extend(piece.iter().take(length - data.len()));
    }
    data
}
