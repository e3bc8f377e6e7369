//! Sound files as the sound hardware's words.

mod aiff;
mod codecs;
mod flac;
mod mp3;
mod ogg;
mod resample;
mod source;
pub(crate) mod stream;
mod tags;
mod wav;

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids::__private::Adpcm;
use ferrids::assets::SoundFormat;
use resample::Plan;
pub(crate) use resample::lanczos;
pub use source::Channel;
use source::{Header, Source};

use crate::Sources;
use crate::files::MIB;

/// The mixer's own rate. A faster sound gains nothing.
const MIXER_RATE: u32 = 32_768;
const MAX_BYTES: usize = 3 << 20;
/// A loop of more samples is not repeated to make it whole words.
const LONG_LOOP: usize = 8192;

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
    /// The sample of the file that it goes back to. If none is given, the file's own loop is kept.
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

/// What to do with a loop that the file names.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum OwnLoop {
    #[default]
    Kept,
    Ignored,
}

impl FromStr for OwnLoop {
    type Err = Error;

    fn from_str(keep: &str) -> Result<Self> {
        Ok(if keep.parse()? { Self::Kept } else { Self::Ignored })
    }
}

/// Reads and converts a WAV, AIFF, Ogg Vorbis, FLAC or MP3 file.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Sound> {
    convert_with(path, options, OwnLoop::Kept, sources)
}

pub(crate) fn convert_with(
    path: &Path,
    options: &Options,
    own_loop: OwnLoop,
    sources: &mut Sources,
) -> Result<Sound> {
    let bytes = sources.read(path, 128 * MIB)?;
    let warn = |warning| sources.warn(path, warning);
    let sound =
        open(&bytes, options, own_loop).and_then(|source| from_source(source, options, warn));
    sound.with_context(|| path.display().to_string())
}

fn open<'a>(bytes: &'a [u8], options: &Options, own_loop: OwnLoop) -> Result<Source<'a>> {
    let mut source = Source::open(bytes)?;
    let header = &mut source.header;
    if own_loop == OwnLoop::Ignored || options.loop_start.is_some() {
        header.own_loop = None;
    } else {
        header.warnings.append(&mut header.loop_warnings);
    }
    // Editors leave loops behind when a sound is trimmed.
    if header.own_loop.take_if(|looped| looped.samples.start >= header.length).is_some() {
        header.warnings.push("it plays once, since its loop starts past its end".into());
    }
    Ok(source)
}

fn from_source(
    mut source: Source<'_>,
    options: &Options,
    mut warn: impl FnMut(String),
) -> Result<Sound> {
    let format = options.format.map_or(SoundFormat::Pcm16, |format| format.0);
    let each = format.samples_per_word();
    let plan = |header: &Header| {
        let plan = Plan::new(header, options, 256..=96_000, each)?;
        let size = plan.length / each * 4;
        ensure!(
            size <= MAX_BYTES,
            "it would take {} KiB, and the limit is {}; use `format = \"adpcm\"` or a lower `rate`",
            size / 1024,
            MAX_BYTES / 1024
        );
        ensure!(
            plan.loop_start.is_none_or(|start| start.div_ceil(each) < 0xFFFF),
            "a loop must start within the first 256 KiB; use `format = \"adpcm\"`, a lower `rate`, \
             or `stream_file!`"
        );
        Ok(plan)
    };
    if let Err(error) = plan(&source.header) {
        // The game did not ask for the file's own loop, so that must not fail its build.
        if source.header.own_loop.take().is_none() || plan(&source.header).is_err() {
            return Err(error);
        }
        warn(format!("it plays once, without its own loop: {error}"));
    }
    let (header, sides) = source.decode(&[options.channel])?;
    let plan = plan(&header)?;
    header.warnings.into_iter().for_each(warn);
    let (rate, mut samples) = (plan.rate, plan.resample(&sides[0]));
    let loop_start = plan.loop_start.map(|start| align_loop(&mut samples, start, each));
    samples.resize(samples.len().next_multiple_of(each).max(4 * each), 0);
    Ok(Sound { format, rate, words: encode(&samples, format), loop_start })
}

/// A loop must be whole words, at least four. Silence before the sound moves its start. A short loop
/// is repeated until it fits, which keeps its pitch; a long one loses its last few samples.
fn align_loop(samples: &mut Vec<i16>, start: usize, each: usize) -> usize {
    let (length, aligned) = (samples.len() - start, start.next_multiple_of(each));
    if length > LONG_LOOP {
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
