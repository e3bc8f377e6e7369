//! One channel of a WAV file, at any rate.

use std::f64::consts::PI;
use std::io::Cursor;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use hound::{SampleFormat, WavReader};
use rayon::prelude::*;

/// Which of a file's channels to keep.
#[derive(Clone, Copy, Debug, Default)]
pub enum Channel {
    /// The mean of them all.
    #[default]
    Mixed,
    /// The first.
    Left,
    /// The second, if there is one.
    Right,
}

impl FromStr for Channel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name.to_ascii_lowercase().as_str() {
            "left" => Self::Left,
            "right" => Self::Right,
            _ => bail!("`{name}` is not left or right"),
        })
    }
}

/// The samples, from -1 to 1, and their rate.
pub(super) fn read(bytes: &[u8], channel: Channel) -> Result<(Vec<f32>, u32)> {
    ensure!(bytes.starts_with(b"RIFF"), "it is not a WAV file");
    let reader = WavReader::new(Cursor::new(essential_chunks(bytes)?))
        .context("it is not a WAV file of plain integers or 32-bit floats")?;
    let spec = reader.spec();
    ensure!(spec.sample_rate > 0, "its rate is zero");
    let all: Result<Vec<f32>, _> = if spec.sample_format == SampleFormat::Float {
        reader.into_samples().collect()
    } else {
        let full = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
        reader.into_samples::<i32>().map(|sample| sample.map(|value| value as f32 / full)).collect()
    };
    let all = all.context("its samples are damaged")?;
    ensure!(!all.is_empty(), "it has no samples");
    ensure!(all.iter().all(|sample| sample.is_finite()), "a sample is not a number");
    let keep = |frame: &[f32]| match channel {
        Channel::Mixed => frame.iter().sum::<f32>() / frame.len() as f32,
        Channel::Left => frame[0],
        Channel::Right => *frame.get(1).unwrap_or(&frame[0]),
    };
    Ok((all.chunks(spec.channels.into()).map(keep).collect(), spec.sample_rate))
}

/// The file with only its format and samples. hound trips on the byte that pads an odd-sized tag,
/// and on the unknown length that a program writes to a pipe.
fn essential_chunks(bytes: &[u8]) -> Result<Vec<u8>> {
    const TRUNCATED: &str = "it is truncated";
    let (head, mut rest) = bytes.split_at_checked(12).context(TRUNCATED)?;
    let mut kept = head.to_vec();
    loop {
        let (&[a, b, c, d, ref length @ ..], body) =
            rest.split_first_chunk::<8>().context(TRUNCATED)?;
        let (name, length) = ([a, b, c, d], u32::from_le_bytes(*length) as usize);
        let length = if &name == b"data" && length >= 0x7FFF_0000 { body.len() } else { length };
        let chunk = body.get(..length).context(TRUNCATED)?;
        if matches!(&name, b"fmt " | b"data") {
            kept.extend([&name, &(length as u32).to_le_bytes(), chunk].concat());
        }
        if &name == b"data" {
            return Ok(kept);
        }
        rest = body.get(length.next_multiple_of(2)..).context(TRUNCATED)?;
    }
}

/// Stretches the samples to `count` of 16 bits, through a Lanczos filter that stops aliasing.
pub(super) fn resample(samples: &[f32], count: usize) -> Vec<i16> {
    const LOBES: f64 = 8.0;
    let step = samples.len() as f64 / count as f64;
    let (width, sinc) =
        (step.max(1.0), |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) });
    let filtered = |centre: f64| {
        let first = (centre - LOBES * width).ceil() as usize;
        let last = ((centre + LOBES * width) as usize).min(samples.len() - 1);
        let (sum, weights) = (first..=last).fold((0.0, 0.0), |(sum, weights), index| {
            let distance = (index as f64 - centre) / width;
            let weight = sinc(distance) * sinc(distance / LOBES);
            (sum + weight * f64::from(samples[index]), weights + weight)
        });
        sum / weights
    };
    let sample = |index: usize| {
        let value = if step == 1.0 { samples[index].into() } else { filtered(index as f64 * step) };
        (value * 32768.0).round() as i16
    };
    (0..count).into_par_iter().map(sample).collect()
}
