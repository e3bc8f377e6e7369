//! AIFF and AIFF-C files, whose numbers are big-endian.

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashMap;

use super::codecs::{Blocks, Codec};
use super::source::{Direction, EXPORT, Header, Loop, Source, TRUNCATED};
use crate::bytes::big_endian;

pub(super) fn open(bytes: &[u8]) -> Result<Source<'_>> {
    let (mut chunks, mut rest) = (FxHashMap::default(), &bytes[12..]);
    while let Some((head, body)) = rest.split_at_checked(8) {
        // A program that writes to a pipe leaves the samples' length 0, or too great.
        let stated =
            big_endian(head, 4, 4).filter(|&length| length > 0 || !head.starts_with(b"SSND"));
        let length = stated.unwrap_or(usize::MAX).min(body.len());
        chunks.entry(&head[..4]).or_insert(&body[..length]);
        rest = body.get(length.next_multiple_of(2)..).unwrap_or_default();
    }
    let chunk = |name: &[u8; 4]| chunks.get(&name[..]).copied();
    let format = chunk(b"COMM").filter(|format| format.len() >= 18).context(TRUNCATED)?;
    let [channels, bits, exponent] = [0, 6, 8].map(|at| big_endian(format, at, 2).unwrap_or(0));
    let [frames, fraction] = [2, 10].map(|at| big_endian(format, at, 4).unwrap_or(0));
    // A float of 80 bits.
    let rate = (fraction as f64 * (exponent as f64 - 16_383.0 - 31.0).exp2()).round() as u32;
    ensure!(channels > 0, "it has no channels");

    let name = format.get(18..22).filter(|_| &bytes[8..12] == b"AIFC").unwrap_or(b"NONE");
    let (codec, width) = match (&name.to_ascii_lowercase()[..], bits.div_ceil(8)) {
        (b"none" | b"twos" | b"sowt" | b"in24" | b"in32", width @ 1..=4) => (Codec::Signed, width),
        (b"raw ", 1) => (Codec::Unsigned, 1),
        (b"fl32", _) => (Codec::Float, 4),
        (b"fl64", _) => (Codec::Double, 8),
        (b"alaw", _) => (Codec::ALaw, 1),
        (b"ulaw", _) => (Codec::MuLaw, 1),
        _ => bail!(
            "it is an AIFF file of `{}` samples of {bits} bits, which are not read; {EXPORT}",
            name.escape_ascii()
        ),
    };
    let blocks = Blocks::plain(codec, channels, width);
    let data = chunk(b"SSND").and_then(|data| data.get(8 + big_endian(data, 0, 4)?..));
    let data = data.context(TRUNCATED)?;
    let held = data.len() / blocks.size;
    let is_unknown = frames == 0 || frames * blocks.size >= 0x7E00_0000;
    ensure!(frames <= held || is_unknown, "{TRUNCATED}: it has {held} of its {frames} samples");

    let mut header = Header::new(rate, if is_unknown { held } else { frames });
    if let Some((instrument, markers)) = chunk(b"INST").zip(chunk(b"MARK")) {
        let [sustain, release] = [8, 14].map(|at| marked_loop(instrument.get(at..)?, markers));
        if sustain.is_some() && release.is_some() {
            header.loop_warnings.push("it has 2 loops, and only the first is kept".into());
        }
        header.own_loop = sustain.or(release);
    }
    let is_big_endian = name != b"sowt";
    Ok(Source::new(header, move |sides| {
        let mut data = data.to_vec();
        if is_big_endian {
            data.chunks_mut(width).for_each(<[u8]>::reverse);
        }
        blocks.decode(&data, sides)
    }))
}

/// A loop is a mode, and the numbers of two markers.
fn marked_loop(fields: &[u8], markers: &[u8]) -> Option<Loop> {
    let direction = match big_endian(fields, 0, 2)? {
        1 => Direction::Forward,
        2 => Direction::PingPong,
        _ => return None,
    };
    let place = |wanted: usize| {
        let mut at = 2;
        while big_endian(markers, at, 2)? != wanted {
            at += (7 + big_endian(markers, at + 6, 1)?).next_multiple_of(2);
        }
        big_endian(markers, at + 2, 4)
    };
    let samples = place(big_endian(fields, 2, 2)?)?..place(big_endian(fields, 4, 2)?)?;
    (!samples.is_empty()).then_some(Loop { samples, direction })
}
