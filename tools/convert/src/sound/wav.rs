//! A WAV file's chunks.

use anyhow::{Context, Result, bail, ensure};

use super::codecs::{Blocks, Codec, MICROSOFT_PREDICTORS};
use super::compressed;
use super::source::{Direction, Header, Loop, Source, TRUNCATED};

/// A program that writes to a pipe cannot go back to fill a length in. It leaves this or more, or 0.
const UNKNOWN_LENGTH: usize = 0x7FFF_0000;

/// A little-endian number of `N` bytes.
fn number<const N: usize>(bytes: &[u8], at: usize) -> Option<usize> {
    let bytes = bytes.get(at..at + N)?;
    Some(bytes.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
}

#[derive(Default)]
struct Chunks<'a> {
    format: Option<&'a [u8]>,
    data: Option<&'a [u8]>,
    /// The true length of compressed samples.
    fact: Option<usize>,
    sampler: Option<&'a [u8]>,
}

fn chunks(bytes: &[u8]) -> Result<Chunks<'_>> {
    let (head, mut rest) = bytes.split_at_checked(12).context(TRUNCATED)?;
    ensure!(head.ends_with(b"WAVE"), "it is a RIFF file, but not a WAV file");
    let stated = number::<4>(head, 4).unwrap_or(0).saturating_add(8);
    let cut_short = stated > bytes.len() && stated < UNKNOWN_LENGTH;
    let (mut chunks, mut long_length) = (Chunks::default(), None);
    while let Some((head, body)) = rest.split_at_checked(8) {
        let (name, mut length) = (&head[..4], number::<4>(head, 4).unwrap_or(0));
        if name == b"data" && chunks.data.is_none() {
            length = long_length.filter(|&long| long > 0).unwrap_or(length);
            let unknown = length >= UNKNOWN_LENGTH || length == 0 && stated != bytes.len();
            if unknown || length > body.len() && !cut_short {
                length = body.len();
            }
        }
        let Some(chunk) = body.get(..length) else { break };
        match name {
            b"fmt " => chunks.format = chunks.format.or(Some(chunk)),
            b"data" => chunks.data = chunks.data.or(Some(chunk)),
            b"fact" => chunks.fact = number::<4>(chunk, 0),
            b"smpl" => chunks.sampler = Some(chunk),
            b"ds64" => long_length = number::<4>(chunk, 8),
            _ => {}
        }
        // Some programs forget the byte that pads an odd length.
        let after = &body[length..];
        let unpadded = [b"fmt ", b"data", b"smpl"].iter().any(|&name| after.starts_with(name));
        rest = after.get(if unpadded { 0 } else { length % 2 }..).unwrap_or_default();
    }
    Ok(chunks)
}

pub(super) fn open(bytes: &[u8]) -> Result<Source<'_>> {
    const EXTENSIBLE: usize = 0xFFFE;
    let chunks = chunks(bytes)?;
    let (data, format) =
        (chunks.data.context(TRUNCATED)?, chunks.format.context("it has no format")?);
    let field = |at| number::<2>(format, at).context("its format is cut short");
    let (channels, block, bits) = (field(2)?, field(12)?, field(14)?);
    let extensible = field(0)? == EXTENSIBLE;
    ensure!(channels > 0, "it has no channels");
    let width = block / channels;
    let codec = match (field(if extensible { 24 } else { 0 })?, width) {
        (1, 1) => Codec::Unsigned,
        (1, 4) if !extensible && bits == 24 => Codec::Low24,
        (1, 4) if extensible && field(18)? == 24 && is_low(data) => Codec::Low24,
        (1, 2..=4) => Codec::Signed,
        (3, 4) => Codec::Float,
        (3, 8) => Codec::Double,
        (6, 1) => Codec::ALaw,
        (7, 1) => Codec::MuLaw,
        (0x11, 8..) if bits == 4 => Codec::Ima,
        (2, 8..) if bits == 4 => Codec::Microsoft(predictors(format, extensible)),
        (0x55, _) => return compressed::mp3(data),
        (tag, _) => bail!(
            "its samples, of format {tag:#x} and {bits} bits, are not integers, floats, mu-law, \
             A-law, 4-bit ADPCM or MP3"
        ),
    };
    ensure!(block.is_multiple_of(channels), "its blocks do not hold whole samples");

    let blocks = Blocks { codec, channels, size: block };
    let each = blocks.samples_in(block);
    let held = data.len() / block * each + blocks.samples_in(data.len() % block);
    // The last block of ADPCM is padded.
    let length = chunks.fact.filter(|&fact| fact <= held && held - fact < each).unwrap_or(held);
    let rate = number::<4>(format, 4).unwrap_or(0) as u32;
    Ok(Source {
        header: Header {
            rate,
            length,
            own_loop: chunks.sampler.and_then(first_loop),
            is_wav: true,
        },
        decoder: Box::new(move |sides| blocks.decode(data, sides)),
    })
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

fn first_loop(sampler: &[u8]) -> Option<Loop> {
    let field = |at| number::<4>(sampler, at);
    field(28).filter(|&loops| loops > 0)?;
    let direction = match field(40)? {
        1 => Direction::PingPong,
        2 => Direction::Backward,
        _ => Direction::Forward,
    };
    // The end is the last sample that is played. Both at zero is how some programs say no loop.
    let (start, last) = (field(44)?, field(48)?);
    (start < last).then(|| Loop { samples: start..last.saturating_add(1), direction })
}
