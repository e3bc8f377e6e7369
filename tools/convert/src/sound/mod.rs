//! WAV files as the sound hardware's words.

pub(crate) mod stream;
mod wav;

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids::__private::Adpcm;
use ferrids::assets::SoundFormat;
pub use wav::Channel;

use crate::Sources;
use crate::files::MIB;

/// The mixer's own rate. A faster sound gains nothing.
const MIXER_RATE: u32 = 32_768;
const MAX_BYTES: usize = 3 << 20;

/// A [`SoundFormat`] by name.
#[derive(Clone, Copy, Debug)]
pub struct Format(pub SoundFormat);

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(Self(match name.to_ascii_lowercase().as_str() {
            "pcm8" => SoundFormat::Pcm8,
            "pcm16" => SoundFormat::Pcm16,
            "adpcm" => SoundFormat::Adpcm,
            _ => bail!("`{name}` is not pcm8, pcm16 or adpcm"),
        }))
    }
}

/// How to convert.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// 16-bit samples, if none is given.
    pub format: Option<Format>,
    /// Samples a second. If none is given, the file's, up to 32,768.
    pub rate: Option<u32>,
    /// Which of a stereo file's channels to keep.
    pub channel: Channel,
    /// The sample of the file that it goes back to.
    pub loop_start: Option<usize>,
}

/// The arguments of a `SoundData`.
#[derive(Debug, PartialEq)]
#[allow(missing_docs, reason = "`SoundData` has them")]
pub struct Sound {
    pub format: SoundFormat,
    pub rate: u32,
    pub words: Vec<u32>,
    pub loop_start: Option<usize>,
}

/// Reads and converts a WAV file.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Sound> {
    let bytes = sources.read(path, 128 * MIB)?;
    from_wav(&bytes, options).with_context(|| path.display().to_string())
}

fn from_wav(bytes: &[u8], options: &Options) -> Result<Sound> {
    let (samples, file_rate) = wav::read(bytes, options.channel)?;
    let format = options.format.map_or(SoundFormat::Pcm16, |format| format.0);
    let (rate, each) =
        (options.rate.unwrap_or(file_rate.min(MIXER_RATE)), format.samples_per_word());
    ensure!((256..=96_000).contains(&rate), "a rate of {rate} is not from 256 to 96,000");
    let ratio = f64::from(rate) / f64::from(file_rate);
    let scaled = |count: usize| (count as f64 * ratio).round() as usize;
    let size = scaled(samples.len()) / each * 4;
    ensure!(
        size <= MAX_BYTES,
        "it would take {} KiB, and the limit is {}; use `format = \"adpcm\"` or a lower `rate`",
        size / 1024,
        MAX_BYTES / 1024
    );
    let mut loop_start = options.loop_start.map(scaled);
    let mut samples = wav::resample(&samples, scaled(samples.len()).max(1));
    if let Some(start) = &mut loop_start {
        ensure!(*start < samples.len(), "`loop_start` is past its end");
        *start = align_loop(&mut samples, *start, each);
        ensure!(*start / each < 0xFFFF, "a loop must start within the first 256 KiB");
    }
    samples.resize(samples.len().next_multiple_of(each).max(4 * each), 0);
    Ok(Sound { format, rate, words: encode(&samples, format), loop_start })
}

/// A loop must be whole words, at least four. Silence before the sound moves its start. A short loop
/// is repeated until it fits, which keeps its pitch; a long one loses its last few samples.
fn align_loop(samples: &mut Vec<i16>, start: usize, each: usize) -> usize {
    let (length, aligned) = (samples.len() - start, start.next_multiple_of(each));
    if length > 8192 {
        samples.truncate(samples.len() - length % each);
    }
    while !(samples.len() - start).is_multiple_of(each) || samples.len() - start < 4 * each {
        samples.extend_from_within(start..start + length);
    }
    samples.splice(..0, vec![0; aligned - start]);
    aligned
}

fn encode(samples: &[i16], format: SoundFormat) -> Vec<u32> {
    let each = format.samples_per_word();
    let pack = |codes: Vec<u32>| -> Vec<u32> {
        let word = |codes: &[u32]| codes.iter().rfold(0, |word, code| word << (32 / each) | code);
        codes.chunks(each).map(word).collect()
    };
    let byte = |sample: i16| u32::from((sample.saturating_add(128) >> 8) as u8);
    match format {
        SoundFormat::Pcm8 => pack(samples.iter().copied().map(byte).collect()),
        SoundFormat::Pcm16 => pack(samples.iter().map(|&sample| (sample as u16).into()).collect()),
        SoundFormat::Adpcm => {
            // The best first step size saves the start of the sound from being smeared.
            let states = (0..=88).map(|index| Adpcm { sample: samples[0].max(-0x7FFF), index });
            let start = &samples[..samples.len().min(64)];
            let first = states.min_by_key(|&state| adpcm(state, start).1).unwrap_or_default();
            [vec![first.to_header()], pack(adpcm(first, samples).0)].concat()
        }
    }
}

/// The nearest code to each sample in turn, and the sum of the squared errors.
fn adpcm(mut state: Adpcm, samples: &[i16]) -> (Vec<u32>, u64) {
    let mut total = 0;
    let encode = |&sample: &i16| {
        let error = |code: u32| u64::from(state.next(code).sample.abs_diff(sample)).pow(2);
        let (error, code) = (0..16).map(|code| (error(code), code)).min().unwrap_or_default();
        (state, total) = (state.next(code), total + error);
        code
    };
    (samples.iter().map(encode).collect(), total)
}
