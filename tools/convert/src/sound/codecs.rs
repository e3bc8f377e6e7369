//! The ways in which WAV and AIFF files store their samples.

use anyhow::{Context, Result, ensure};
use ferrids::__private::Adpcm;

use super::source::Sides;

/// The weights of the last two samples, out of 256, unless a file lists its own.
pub(super) const MICROSOFT_PREDICTORS: [[i32; 2]; 7] =
    [[256, 0], [512, -256], [0, 0], [192, 64], [240, 0], [460, -208], [392, -232]];

const DAMAGED: &str = "its samples are damaged";

pub(super) enum Codec {
    Unsigned,
    Signed,
    /// The low three bytes of four.
    Low24,
    Float,
    Double,
    ALaw,
    MuLaw,
    Ima,
    Microsoft(Vec<[i32; 2]>),
}

/// A codec, and the shape of the blocks that it decodes one at a time.
pub(super) struct Blocks {
    pub codec: Codec,
    pub channels: usize,
    pub size: usize,
    /// The most samples of each channel that a block uses.
    pub most: usize,
}

impl Blocks {
    /// Each block is one sample of each channel, of `width` bytes.
    pub fn plain(codec: Codec, channels: usize, width: usize) -> Self {
        Self { codec, channels, size: channels * width, most: 1 }
    }

    /// The samples of each channel in a block, which may be the short one at the end.
    pub fn samples_in(&self, bytes: usize) -> usize {
        let held = match (&self.codec, bytes / self.channels) {
            (Codec::Ima, each @ 4..) => 1 + (each - 4) / 4 * 8,
            (Codec::Microsoft(_), each @ 7..) => 2 + (each - 7) * 2,
            _ => usize::from(bytes == self.size),
        };
        held.min(self.most)
    }

    pub fn decode(&self, data: &[u8], sides: &mut Sides) -> Result<()> {
        let (mut samples, width) = (Vec::new(), self.size / self.channels);
        let mut peak = 0f32;
        for block in data.chunks(self.size) {
            samples.clear();
            samples.resize(self.samples_in(block.len()) * self.channels, 0.0);
            let mut each = |decode: fn(&[u8]) -> f32| {
                samples
                    .iter_mut()
                    .zip(block.chunks(width))
                    .for_each(|(to, from)| *to = decode(from));
            };
            match &self.codec {
                Codec::Unsigned => each(|bytes| signed(&[bytes[0] ^ 0x80])),
                Codec::Signed => each(signed),
                Codec::Low24 => each(|bytes| signed(&bytes[..3])),
                Codec::Float => each(|bytes| f32::from_le_bytes(array(bytes))),
                Codec::Double => each(|bytes| f64::from_le_bytes(array(bytes)) as f32),
                Codec::ALaw => each(|bytes| a_law(bytes[0])),
                Codec::MuLaw => each(|bytes| mu_law(bytes[0])),
                _ if samples.is_empty() => {}
                Codec::Ima => ima(block, self.channels, &mut samples)?,
                Codec::Microsoft(predictors) => {
                    microsoft(block, self.channels, predictors, &mut samples)?
                }
            }
            samples.chunks(self.channels).for_each(|frame| sides.push(frame));
            peak = samples.iter().fold(peak, |peak, sample| sample.abs().max(peak));
        }
        if peak > 1.01 {
            let over = 20.0 * peak.log10();
            sides.warn(&format!("it peaks at +{over:.1} dB, and clips; lower its volume"));
        }
        Ok(())
    }
}

fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| bytes[index])
}

fn signed(bytes: &[u8]) -> f32 {
    let word = bytes.iter().fold(0, |word: u32, &byte| word >> 8 | u32::from(byte) << 24);
    word as i32 as f32 / 2_147_483_648.0
}

fn from_16_bits(sample: i32) -> f32 {
    sample as f32 / 32768.0
}

/// G.711: a sign, three bits of exponent and four of fraction, with every other bit inverted.
fn a_law(code: u8) -> f32 {
    let code = i32::from(code ^ 0x55);
    let size = match (code >> 4 & 7, (code & 15) * 16 + 8) {
        (0, fraction) => fraction,
        (exponent, fraction) => (256 + fraction) << (exponent - 1),
    };
    from_16_bits(if code < 0x80 { -size } else { size })
}

/// The same with every bit inverted, and a bias in place of the straight part.
fn mu_law(code: u8) -> f32 {
    const BIAS: i32 = 132;
    let code = i32::from(!code);
    let size = (((code & 15) * 8 + BIAS) << (code >> 4 & 7)) - BIAS;
    from_16_bits(if code < 0x80 { size } else { -size })
}

/// The channels take turns by the word: a sample and a step size, and then eight codes at a time.
fn ima(block: &[u8], channels: usize, samples: &mut [f32]) -> Result<()> {
    for channel in 0..channels {
        let mut words = block.as_chunks::<4>().0.iter().skip(channel).step_by(channels);
        let &[low, high, index, _] = words.next().context(DAMAGED)?;
        ensure!(index <= 88, DAMAGED);
        let first = Adpcm { sample: i16::from_le_bytes([low, high]), index };
        let mut codes = words.flatten().flat_map(|&byte| [byte & 15, byte >> 4]);
        let states =
            std::iter::successors(Some(first), |state| Some(state.next(codes.next()?.into())));
        for (to, state) in samples[channel..].iter_mut().step_by(channels).zip(states) {
            *to = from_16_bits(state.sample.into());
        }
    }
    Ok(())
}

/// Each channel's predictor, step, second sample and first, and then a code for each in turn.
fn microsoft(
    block: &[u8],
    channels: usize,
    predictors: &[[i32; 2]],
    samples: &mut [f32],
) -> Result<()> {
    /// What a code of each size does to the step, out of 256.
    const GROWTH: [i64; 9] = [230, 230, 230, 230, 307, 409, 512, 614, 768];
    for channel in 0..channels {
        let weights = predictors.get(usize::from(block[channel])).context(DAMAGED)?.map(i64::from);
        let [mut step, mut last, mut before] = [1, 3, 5].map(|field| {
            i64::from(i16::from_le_bytes(array(&block[field * channels + 2 * channel..])))
        });
        let codes = block[7 * channels..]
            .iter()
            .flat_map(|&byte| [byte as i8 >> 4, (byte << 4) as i8 >> 4]);
        let first = [before, last];
        let rest = codes.skip(channel).step_by(channels).map(|code| {
            let predicted = (last * weights[0] + before * weights[1]) >> 8;
            (before, last) = (last, (predicted + i64::from(code) * step).clamp(-0x8000, 0x7FFF));
            step = ((step * GROWTH[usize::from(code.unsigned_abs())]) >> 8).clamp(16, 1 << 24);
            last
        });
        for (to, sample) in
            samples[channel..].iter_mut().step_by(channels).zip(first.into_iter().chain(rest))
        {
            *to = from_16_bits(sample as i32);
        }
    }
    Ok(())
}
