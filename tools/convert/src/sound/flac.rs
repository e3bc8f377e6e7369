//! FLAC files. Only the frames go to the decoder, so nothing else in a file can make it refuse.

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use claxon::frame::{Block, FrameReader};

use super::source::{Header, MAX_SAMPLES, Source, TRUNCATED};

const EXPORT: &str = "export it with 16 or 24 bits, or as WAV";

/// Files may have been joined end to end.
pub(super) fn open(mut bytes: &[u8]) -> Result<Source<'_>> {
    let is_start = |head: &[u8]| matches!(head, [b'f', b'L', b'a', b'C', 0 | 0x80, 0, 0, 34]);
    let mut parts = Vec::new();
    while !bytes.is_empty() {
        let (header, bits, rest) = metadata(bytes)?;
        let frames;
        (frames, bytes) = rest.split_at(rest.windows(8).position(is_start).unwrap_or(rest.len()));
        parts.push(part(header, bits, frames)?);
    }
    Source::joined(parts)
}

/// With the bits in a sample, and what follows. The length is 0 if the file does not give it.
fn metadata(bytes: &[u8]) -> Result<(Header, u32, &[u8])> {
    let fields = u64::from_be_bytes(bytes.get(18..26).context(TRUNCATED)?.try_into()?);
    let length = usize::try_from(fields & 0xF_FFFF_FFFF)?;
    let mut header = Header::new((fields >> 44) as u32, length);
    let mut rest = &bytes[4..];
    loop {
        let (&[kind, high, middle, low], body) = rest.split_first_chunk().context(TRUNCATED)?;
        let (block, size);
        size = u32::from_be_bytes([0, high, middle, low]) as usize;
        (block, rest) = body.split_at_checked(size).context(TRUNCATED)?;
        match (kind & 0x7F, block.split_at_checked(12)) {
            (4, _) => header.read_comments(block),
            // A chunk of the WAV file that it was made from.
            (2, Some((name, chunk))) if name.starts_with(b"riffsmpl") => header.read_sampler(chunk),
            _ => {}
        }
        if kind & 0x80 != 0 {
            return Ok((header, (fields >> 36 & 31) as u32 + 1, rest));
        }
    }
}

fn part(mut header: Header, bits: u32, mut frames: &[u8]) -> Result<Source<'_>> {
    ensure!(
        matches!(bits, 8 | 12 | 16 | 20 | 24),
        "it is a FLAC file of {bits} bits, which is not read; {EXPORT}"
    );
    // It was written to a pipe.
    if header.length == 0 {
        let mut counted = frames;
        while header.length <= MAX_SAMPLES
            && let Some(block) = next_block(&mut counted, Vec::new())?
        {
            header.length += block.duration() as usize;
        }
    }
    let full = 2f32.powi(bits as i32 - 1);
    Ok(Source::new(header, move |sides| {
        let (mut buffer, mut frame) = (Vec::new(), Vec::new());
        while !sides.is_full() {
            let Some(block) = next_block(&mut frames, buffer)? else {
                sides.warn("it has fewer samples than its header says, so it may be cut short");
                return Ok(());
            };
            for at in 0..block.duration() {
                frame.clear();
                frame
                    .extend((0..block.channels()).map(|side| block.sample(side, at) as f32 / full));
                sides.push(&frame);
            }
            buffer = block.into_buffer();
        }
        if is_frame(frames) {
            sides.warn("it has more samples than its header says, and those are left out");
        }
        Ok(())
    }))
}

fn is_frame(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xF8 | 0xF9, ..])
}

/// A tag may follow the last.
fn next_block(frames: &mut &[u8], buffer: Vec<i32>) -> Result<Option<Block>> {
    if !is_frame(frames) {
        return Ok(None);
    }
    let mut reader = FrameReader::new(Cursor::new(*frames));
    let block = reader.read_next_or_eof(buffer).map_err(|error| match error {
        claxon::Error::IoError(_) => anyhow!(TRUNCATED),
        claxon::Error::FormatError(cause) => anyhow!("it is damaged: {cause}"),
        claxon::Error::Unsupported(cause) => {
            anyhow!("it uses a part of FLAC that is not read ({cause}); {EXPORT}")
        }
    })?;
    *frames = &frames[reader.into_inner().position() as usize..];
    Ok(block)
}
