//! A sound file of any kind: what its header says, and then its samples.

use std::ops::Range;
use std::str::FromStr;

use anyhow::{Error, Result, bail, ensure};

use super::{compressed, wav};

/// In each channel. It is 50 minutes at a rate of 44,100.
pub(super) const MAX_SAMPLES: usize = 128 << 20;
pub(super) const TRUNCATED: &str = "it is truncated";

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

pub(super) struct Header {
    pub rate: u32,
    /// Samples in each channel, at most.
    pub length: usize,
    pub own_loop: Option<Loop>,
    pub is_wav: bool,
}

type Decoder<'a> = Box<dyn FnOnce(&mut Sides) -> Result<()> + 'a>;

/// A file that has not been decoded yet, so that limits can be checked first.
pub(super) struct Source<'a> {
    pub header: Header,
    pub decoder: Decoder<'a>,
}

impl<'a> Source<'a> {
    /// It goes by the contents, since names often lie.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let untagged = bytes.get(nanomp3::id3v2_len(bytes)..).unwrap_or_default();
        let source = match untagged.first_chunk() {
            Some(b"RIFF" | b"RF64") => wav::open(untagged)?,
            Some(b"RIFX") => bail!("it is a big-endian WAV file; save it as an ordinary one"),
            Some(b"OggS") => compressed::vorbis(untagged)?,
            Some(b"fLaC") => compressed::flac(untagged)?,
            _ if nanomp3::detect(bytes) => compressed::mp3(bytes)?,
            _ => bail!(
                "it is not a WAV, Ogg Vorbis, FLAC or MP3 file; a tracker's song takes include_music!"
            ),
        };
        let Header { rate, length, .. } = source.header;
        ensure!(rate > 0, "its rate is zero");
        ensure!(length > 0, "it has no samples");
        ensure!(length <= MAX_SAMPLES, "it has more samples than the limit of {MAX_SAMPLES}");
        Ok(source)
    }

    /// The samples of each of these channels, from -1 to 1, and the header with their true length.
    pub fn decode(self, channels: &[Channel]) -> Result<(Header, Vec<Vec<f32>>)> {
        let kept = channels.iter().map(|&channel| (channel, Vec::new())).collect();
        let mut sides = Sides { kept, length: 0, most: self.header.length };
        (self.decoder)(&mut sides)?;
        ensure!(sides.length > 0, "it has no samples");
        let samples = Vec::from_iter(sides.kept.into_iter().map(|side| side.1));
        ensure!(
            samples.iter().flatten().all(|sample| sample.is_finite()),
            "a sample is not a number"
        );
        Ok((Header { length: sides.length, ..self.header }, samples))
    }
}

/// Where a decoder puts its samples. Only the channels that are wanted take memory.
pub(super) struct Sides {
    kept: Vec<(Channel, Vec<f32>)>,
    length: usize,
    most: usize,
}

impl Sides {
    /// Takes one sample of each channel. What follows the header's length is padding.
    pub fn push(&mut self, frame: &[f32]) {
        if self.is_full() {
            return;
        }
        self.length += 1;
        for (channel, samples) in &mut self.kept {
            samples.push(match channel {
                Channel::Mixed => frame.iter().sum::<f32>() / frame.len() as f32,
                Channel::Left => frame[0],
                Channel::Right => *frame.get(1).unwrap_or(&frame[0]),
            });
        }
    }

    pub fn is_full(&self) -> bool {
        self.length == self.most
    }
}
