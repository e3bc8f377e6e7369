//! A WAV file's chunks.

use anyhow::{Context, Result, bail, ensure};

use super::codecs::{Blocks, Codec, MICROSOFT_PREDICTORS};
use super::mp3;
use super::source::{Direction, EXPORT, Header, Loop, Source, TRUNCATED};
use crate::bytes::little_endian;

/// A program that writes to a pipe cannot go back to fill a length in. It leaves this or more, or 0.
const UNKNOWN_LENGTH: usize = 0x7FFF_0000;
const EXTENSIBLE: usize = 0xFFFE;

#[derive(Default)]
struct Chunks<'a> {
    format: Option<&'a [u8]>,
    data: Option<&'a [u8]>,
    /// The true length of compressed samples.
    fact: Option<usize>,
    sampler: Option<&'a [u8]>,
    warnings: Vec<String>,
}

fn is_chunk(bytes: &[u8]) -> bool {
    little_endian(bytes, 4, 4).is_some_and(|length| length <= bytes.len())
        && bytes[..4].iter().all(|byte| (b' '..=b'~').contains(byte))
}

fn chunks(bytes: &[u8]) -> Result<Chunks<'_>> {
    let mut rest = bytes.get(12..).context(TRUNCATED)?;
    let (mut chunks, mut long_length) = (Chunks::default(), None);
    while let Some((head, body)) = rest.split_at_checked(8) {
        let (name, mut length) = (&head[..4], little_endian(head, 4, 4).unwrap_or(0));
        let is_samples = name == b"data" && chunks.data.is_none();
        if is_samples {
            let stated = long_length.filter(|&long| long > 0).unwrap_or(length);
            length = chunks.true_length(stated, body, bytes)?;
        }
        let Some(chunk) = body.get(..length) else { break };
        match name {
            b"fmt " => chunks.format = chunks.format.or(Some(chunk)),
            b"data" if is_samples => chunks.data = Some(chunk),
            b"data" | b"RIFF" if length > 0 => {
                chunks.warnings.push("it holds several sounds, and only the first is kept".into());
            }
            b"fact" => chunks.fact = little_endian(chunk, 0, 4),
            b"smpl" => chunks.sampler = Some(chunk),
            b"ds64" => long_length = little_endian(chunk, 8, 4),
            b"plst" if little_endian(chunk, 0, 4) > Some(0) => {
                chunks
                    .warnings
                    .push("its playlist is left out, so it plays straight through".into());
            }
            b"LIST" if chunk.starts_with(b"wavl") => {
                bail!("its samples are a list of pieces, which is not read; {EXPORT}")
            }
            _ => {}
        }
        // Some programs forget the byte that pads an odd length.
        let after = &body[length..];
        rest = after.get(if is_chunk(after) { 0 } else { length % 2 }..).unwrap_or_default();
        let is_tag =
            [&b"ID3"[..], b"TAG", b"APETAGEX", b"LIST"].iter().any(|t| rest.starts_with(t));
        if is_samples && !is_tag && !is_chunk(rest) && rest.iter().skip(8).any(|&byte| byte != 0) {
            let count = rest.len();
            chunks.warnings.push(format!(
                "{count} bytes follow the samples that its header counts, and are left out"
            ));
        }
    }
    Ok(chunks)
}

impl Chunks<'_> {
    /// The bytes of samples at the start of `body`, which runs to the end of the file.
    fn true_length(&mut self, stated: usize, body: &[u8], file: &[u8]) -> Result<usize> {
        let is_known = stated < UNKNOWN_LENGTH && (stated > 0 || is_chunk(body));
        if is_known && stated <= body.len() {
            return Ok(stated);
        }
        let whole = little_endian(file, 4, 4).unwrap_or(0).saturating_add(8);
        let is_cut = is_known && (file.len() + 1..UNKNOWN_LENGTH).contains(&whole);
        // Some programs count the header among the samples.
        if is_cut && ![file.len(), file.len() - 8].contains(&stated) {
            let count =
                format!("it has {} of the {stated} bytes that its header counts", body.len());
            ensure!(stated <= file.len(), "{TRUNCATED}: {count}");
            self.warnings.push(count);
        }
        // Chunks may still follow.
        let mut end = body.len();
        let reaches = |at: usize, end: usize| {
            [b"LIST", b"id3 ", b"ID3 ", b"smpl", b"cue "].iter().any(|&n| body[at..].starts_with(n))
                && little_endian(body, at + 4, 4)
                    .is_some_and(|n| [n, n + n % 2].contains(&(end - at - 8)))
        };
        while let Some(at) =
            (0..end.saturating_sub(7)).rev().take(4096).find(|&at| reaches(at, end))
        {
            end = at;
        }
        Ok(end)
    }
}

pub(super) fn open(bytes: &[u8]) -> Result<Source<'_>> {
    let mut chunks = chunks(bytes)?;
    let (data, format) =
        (chunks.data.context(TRUNCATED)?, chunks.format.context("it has no format")?);
    let field = |at| little_endian(format, at, 2).context("its format is cut short");
    let extensible = field(0)? == EXTENSIBLE;
    let mut source = match field(if extensible { 24 } else { 0 })? {
        0x50 | 0x55 => mp3::open(data)?,
        tag => {
            let blocks = blocks(tag, format, data, &mut chunks.warnings)?;
            let each = blocks.samples_in(blocks.size);
            let held =
                data.len() / blocks.size * each + blocks.samples_in(data.len() % blocks.size);
            // The last block of ADPCM is padded.
            let length = chunks.fact.filter(|&fact| fact <= held && held - fact < each);
            let rate = little_endian(format, 4, 4).unwrap_or(0) as u32;
            let header = Header { is_wav: true, ..Header::new(rate, length.unwrap_or(held)) };
            Source::new(header, move |sides| blocks.decode(data, sides))
        }
    };
    if let Some(speakers @ 1..) =
        little_endian(format, 20, 4).filter(|_| extensible && field(2).is_ok_and(|n| n > 1))
    {
        // The front, the back, those beside the centre, and the sides.
        let is_pair = |left: u32| speakers.trailing_zeros() == left && speakers >> left & 2 != 0;
        source.header.has_other_speakers = ![0, 4, 6, 9].into_iter().any(is_pair);
    }
    source.header.warnings.append(&mut chunks.warnings);
    source.header.read_sampler(chunks.sampler.unwrap_or_default());
    Ok(source)
}

fn blocks(tag: usize, format: &[u8], data: &[u8], warnings: &mut Vec<String>) -> Result<Blocks> {
    let field = |at| little_endian(format, at, 2).unwrap_or(0);
    let (channels, size, bits) = (field(2), field(12), field(14));
    let extensible = field(0) == EXTENSIBLE;
    ensure!(channels > 0, "it has no channels");
    let (room, needed) = (size / channels, bits.div_ceil(8));
    if let (2 | 0x11, 4, 8..) = (tag, bits, room) {
        ensure!(size.is_multiple_of(channels), "its blocks do not hold whole samples");
        let codec =
            if tag == 2 { Codec::Microsoft(predictors(format, extensible)) } else { Codec::Ima };
        // A block need not be full. A count that leaves half of it empty is a mistake.
        let most = Some(field(18)).filter(|&most| most > room).unwrap_or(usize::MAX);
        return Ok(Blocks { codec, channels, size, most });
    }

    // A sample may have more room than it needs. Otherwise the bits are right more often than the size.
    let is_padded = (needed + 1..=4).contains(&room)
        && tag == 1
        && little_endian(format, 8, 4) == little_endian(format, 4, 4).map(|rate| rate * size)
        && (needed == 3 || data.iter().step_by(room).all(|&low| low == 0));
    let width = match tag {
        6 | 7 => 1,
        _ if is_padded || bits == 0 => room,
        _ => needed,
    };
    let codec = match (tag, width) {
        (1, 1) => Codec::Unsigned,
        (1, 4) if !extensible && bits == 24 => Codec::Low24,
        (1, 4) if extensible && field(18) == 24 && is_low(data) => Codec::Low24,
        (1, 2..=4 | 8) => Codec::Signed,
        (3, 4) => Codec::Float,
        (3, 8) => Codec::Double,
        (6, _) => Codec::ALaw,
        (7, _) => Codec::MuLaw,
        _ => {
            let name = match tag {
                2 | 0x10 | 0x11 | 0x14 | 0x20 | 0x40 | 0x45 | 0x64 | 0x69 | 0x28F => {
                    " (a kind of ADPCM)"
                }
                0x31 => " (GSM)",
                0x160..=0x166 => " (WMA)",
                0xFF | 0x1600..=0x1610 => " (AAC)",
                0x566F | 0x674F..=0x6771 => " (Vorbis)",
                _ => "",
            };
            bail!(
                "its samples, of format {tag:#x}{name} and {bits} bits, are not integers, floats, \
                 mu-law, A-law, 4-bit ADPCM or MP3; export it as 16-bit PCM"
            )
        }
    };
    if size != width * channels {
        warnings.push(format!(
            "its block size of {size} does not fit {channels} channels of {bits} bits, and is ignored"
        ));
    }
    Ok(Blocks::plain(codec, channels, width))
}

/// Whether samples of 24 bits are at the bottom of their words, where the standard has the top.
fn is_low(data: &[u8]) -> bool {
    let words = || data.as_chunks::<4>().0.iter();
    words().any(|word| word[0] != 0) && words().all(|word| matches!(word[3], 0 | 0xFF))
}

fn predictors(format: &[u8], extensible: bool) -> Vec<[i32; 2]> {
    let listed = format.get(22..).filter(|_| !extensible).unwrap_or_default();
    let pair =
        |&[a, b, c, d]: &[u8; 4]| [[a, b], [c, d]].map(|half| i16::from_le_bytes(half).into());
    match listed.as_chunks().0 {
        [] => MICROSOFT_PREDICTORS.into(),
        pairs => pairs.iter().map(pair).collect(),
    }
}

impl Header {
    /// Takes the first loop in a `smpl` chunk.
    pub fn read_sampler(&mut self, chunk: &[u8]) {
        let [loops, kind, start, last, turns] =
            [28, 40, 44, 48, 56].map(|at| little_endian(chunk, at, 4).unwrap_or(0));
        // The end is the last sample that is played. Both at zero is how some programs say no loop.
        if loops == 0 || start == last {
            return;
        }
        let mut warn = |warning| self.loop_warnings.push(warning);
        if start > last {
            return warn("it plays once, since its loop ends before it starts".into());
        }
        if loops > 1 {
            warn(format!("it has {loops} loops, and only the first is kept"));
        }
        if turns > 0 {
            warn(format!("its loop plays until it is stopped, and not {turns} times"));
        }
        let direction = match kind {
            0 => Direction::Forward,
            1 => Direction::PingPong,
            2 => Direction::Backward,
            _ => {
                warn(format!("its loop is of a sampler's own kind, {kind}, and plays forwards"));
                Direction::Forward
            }
        };
        self.own_loop = Some(Loop { samples: start..last.saturating_add(1), direction });
    }
}
