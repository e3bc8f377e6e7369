//! A sound file of any kind: what its header says, and then its samples.

use std::collections::BTreeSet;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};

use super::{aiff, flac, mp3, ogg, resample, tags, wav};
use crate::audio_kinds;

/// In each channel. It is 50 minutes at a rate of 44,100.
pub(super) const MAX_SAMPLES: usize = 128 << 20;
pub(super) const TRUNCATED: &str = "it is truncated";
pub(super) const EXPORT: &str = "export it as WAV, FLAC or Ogg Vorbis";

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

/// A loop that a file names.
#[derive(Clone)]
pub(super) struct Loop {
    pub samples: Range<usize>,
    pub direction: Direction,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    PingPong,
    Backward,
}

#[derive(Default)]
pub(super) struct Header {
    pub rate: u32,
    /// Samples in each channel, at most.
    pub length: usize,
    pub own_loop: Option<Loop>,
    pub is_wav: bool,
    /// Whether its first two channels are not a left and a right.
    pub has_other_speakers: bool,
    pub warnings: Vec<String>,
    /// Those that only matter if the game wants the file's own loop.
    pub loop_warnings: Vec<String>,
}

impl Header {
    pub fn new(rate: u32, length: usize) -> Self {
        Self { rate, length, ..Self::default() }
    }

    fn check(&self) -> Result<()> {
        ensure!(self.rate > 0, "its rate is zero");
        ensure!(self.length > 0, "it has no samples");
        ensure!(self.length <= MAX_SAMPLES, "it has more samples than the limit of {MAX_SAMPLES}");
        Ok(())
    }
}

type Decoder<'a> = Box<dyn FnOnce(&mut Sides) -> Result<()> + 'a>;

/// A file that has not been decoded yet, so that limits can be checked first.
pub(super) struct Source<'a> {
    pub header: Header,
    decoder: Decoder<'a>,
}

impl<'a> Source<'a> {
    pub fn new(header: Header, decoder: impl FnOnce(&mut Sides) -> Result<()> + 'a) -> Self {
        Self { header, decoder: Box::new(decoder) }
    }

    /// It goes by the contents, since names often lie.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let untagged = tags::after_id3(bytes);
        let refusal = audio_kinds::refusal(untagged);
        let mut source = match (untagged.first_chunk(), untagged.get(8..12)) {
            (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE") | None) => wav::open(untagged)?,
            (Some(b"FORM"), Some(b"AIFF" | b"AIFC")) => aiff::open(untagged)?,
            (Some(b"OggS"), _) => ogg::open(untagged)?,
            (Some(b"fLaC"), _) => flac::open(untagged)?,
            _ if refusal.is_some() => bail!(refusal.unwrap_or_default()),
            (Some(b"RIFF"), _) => bail!("it is a RIFF file, but not a WAV file"),
            _ if nanomp3::detect(bytes) => mp3::open(bytes)?,
            _ => bail!(
                "it is not a WAV, AIFF, Ogg Vorbis, FLAC or MP3 file; a tracker's song takes \
                 include_music!"
            ),
        };
        source.header.read_id3(&bytes[..bytes.len() - untagged.len()]);
        source.header.check()?;
        Ok(source)
    }

    /// One after another, with the first one's rate and loop.
    pub fn joined(mut parts: Vec<Self>) -> Result<Self> {
        parts.retain(|part| part.header.length > 0);
        parts.iter().try_for_each(|part| part.header.check())?;
        if parts.len() < 2 {
            return parts.pop().context("it has no samples");
        }
        let first = &mut parts[0].header;
        let (rate, own_loop) = (first.rate, first.own_loop.take());
        let loop_warnings = std::mem::take(&mut first.loop_warnings);
        let mut header = Header { rate, own_loop, loop_warnings, ..Header::default() };
        let scaled =
            move |part: &Header| (part.length * rate as usize).div_ceil(part.rate as usize);
        for Source { header: part, .. } in &parts {
            header.length = header.length.saturating_add(scaled(part));
            if part.rate != rate {
                header
                    .warnings
                    .push(format!("its rate changes part way, and all is brought to {rate}"));
            }
            if part.own_loop.is_some() {
                header.loop_warnings.push("a loop in a later part of it is left out".into());
            }
        }
        Ok(Self::new(header, move |sides| {
            for part in parts {
                let (header, decoded) =
                    part.decode(&Vec::from_iter(sides.kept.iter().map(|s| s.0)))?;
                let length = scaled(&header);
                for ((_, kept), samples) in sides.kept.iter_mut().zip(decoded) {
                    kept.extend(resample::stretched(samples, length));
                }
                sides.length += length;
                sides.warnings.extend(header.warnings);
            }
            Ok(())
        }))
    }

    /// The samples of each of these channels, from -1 to 1, and the header with their true length.
    pub fn decode(self, channels: &[Channel]) -> Result<(Header, Vec<Vec<f32>>)> {
        let Self { mut header, decoder } = self;
        let kept = channels.iter().map(|&channel| (channel, Vec::new())).collect();
        let mut sides = Sides { kept, most: header.length, ..Sides::default() };
        decoder(&mut sides)?;
        ensure!(sides.length > 0, "it has no samples");
        if channels.iter().any(|channel| !matches!(channel, Channel::Mixed)) {
            if header.has_other_speakers {
                sides.warn("its first two channels play as left and right, which they are not");
            }
            if let count @ 3.. = sides.channels {
                sides.warn(&format!("it has {count} channels, and all but two are left out"));
            }
        }
        let samples = Vec::from_iter(sides.kept.into_iter().map(|side| side.1));
        ensure!(
            samples.iter().flatten().all(|sample| sample.is_finite()),
            "a sample is not a number"
        );
        header.length = sides.length;
        header.warnings.extend(sides.warnings);
        Ok((header, samples))
    }
}

/// Where a decoder puts its samples. Only the channels that are wanted take memory.
#[derive(Default)]
pub(super) struct Sides {
    kept: Vec<(Channel, Vec<f32>)>,
    length: usize,
    most: usize,
    /// The most that the file has had.
    channels: usize,
    warnings: BTreeSet<String>,
}

impl Sides {
    /// Takes one sample of each channel. What follows the header's length is padding.
    pub fn push(&mut self, frame: &[f32]) {
        if self.is_full() {
            return;
        }
        self.length += 1;
        self.channels = self.channels.max(frame.len());
        for (channel, samples) in &mut self.kept {
            samples.push(match channel {
                Channel::Mixed => frame.iter().sum::<f32>() / frame.len() as f32,
                Channel::Left => frame[0],
                Channel::Right => *frame.get(1).unwrap_or(&frame[0]),
            });
        }
    }

    pub fn warn(&mut self, warning: &str) {
        self.warnings.insert(warning.into());
    }

    pub fn is_full(&self) -> bool {
        self.length == self.most
    }
}
