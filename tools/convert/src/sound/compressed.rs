//! Ogg Vorbis, FLAC and MP3 files.

use std::collections::BTreeMap;
use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use claxon::FlacReader;
use lewton::inside_ogg::OggStreamReader;
use lewton::samples::InterleavedSamples;
use nanomp3::SliceReader;

use super::source::{Direction, Header, Loop, MAX_SAMPLES, Source, TRUNCATED};

const DAMAGED: &str = "it is damaged or truncated";

pub(super) fn vorbis(bytes: &[u8]) -> Result<Source<'_>> {
    let (length, bytes) = ogg_pages(bytes)?;
    ensure!(
        bytes.get(28..).is_some_and(|packet| packet.starts_with(b"\x01vorbis")),
        "it is an Ogg file of Opus, FLAC or video, and not of Vorbis"
    );
    let mut reader = OggStreamReader::new(Cursor::new(bytes)).context(DAMAGED)?;
    let rate = reader.ident_hdr.audio_sample_rate;
    let tags = reader.comment_hdr.comment_list.iter().map(|(name, value)| (&**name, &**value));
    Ok(Source {
        header: Header { rate, length, own_loop: tagged_loop(tags, rate), is_wav: false },
        decoder: Box::new(move |sides| {
            while !sides.is_full()
                && let Some(mut packet) =
                    reader.read_dec_packet_generic::<InterleavedSamples<f32>>().context(DAMAGED)?
            {
                ensure!(reader.ident_hdr.audio_sample_rate == rate, "its rate changes part way");
                for frame in packet.samples.chunks_mut(packet.channel_count.max(1)) {
                    // Where there is a centre, it comes between the left and the right.
                    if matches!(frame.len(), 3 | 5..) {
                        frame.swap(1, 2);
                    }
                    sides.push(frame);
                }
            }
            Ok(())
        }),
    })
}

/// The samples that the pages count, and the file without any tag that follows them.
fn ogg_pages(bytes: &[u8]) -> Result<(usize, &[u8])> {
    let (mut rest, mut positions) = (bytes, BTreeMap::new());
    while rest.starts_with(b"OggS") {
        let (head, body) = rest.split_first_chunk::<27>().context(TRUNCATED)?;
        let (sizes, body) = body.split_at_checked(head[26].into()).context(TRUNCATED)?;
        rest = body.get(sizes.iter().map(|&size| usize::from(size)).sum()..).context(TRUNCATED)?;
        // It is -1 on a page where no packet ends.
        if let Ok(position) = usize::try_from(i64::from_le_bytes(head[6..14].try_into()?)) {
            positions.insert(&head[14..18], position);
        }
    }
    ensure!(!rest.windows(5).any(|start| start == b"OggS\0"), DAMAGED);
    let length = positions.into_values().fold(0, usize::saturating_add);
    Ok((length, &bytes[..bytes.len() - rest.len()]))
}

pub(super) fn flac(bytes: &[u8]) -> Result<Source<'_>> {
    const UNREADABLE: &str = "it is damaged, truncated, or a kind of FLAC that cannot be read";
    let mut reader = FlacReader::new(bytes).context(UNREADABLE)?;
    let info = reader.streaminfo();
    let length = match info.samples {
        Some(length) => usize::try_from(length)?,
        // It was written to a pipe.
        None => {
            let (mut counter, mut length) = (FlacReader::new(bytes)?, 0);
            while length <= MAX_SAMPLES
                && let Some(block) =
                    counter.blocks().read_next_or_eof(Vec::new()).context(UNREADABLE)?
            {
                length += block.duration() as usize;
            }
            length
        }
    };
    let (rate, full) = (info.sample_rate, 2f32.powi(info.bits_per_sample as i32 - 1));
    Ok(Source {
        header: Header { rate, length, own_loop: tagged_loop(reader.tags(), rate), is_wav: false },
        decoder: Box::new(move |sides| {
            let (mut blocks, mut buffer, mut frame) = (reader.blocks(), Vec::new(), Vec::new());
            while !sides.is_full() {
                let block =
                    blocks.read_next_or_eof(buffer).context(UNREADABLE)?.context(TRUNCATED)?;
                for at in 0..block.duration() {
                    frame.clear();
                    frame.extend(
                        (0..block.channels()).map(|side| block.sample(side, at) as f32 / full),
                    );
                    sides.push(&frame);
                }
                buffer = block.into_buffer();
            }
            Ok(())
        }),
    })
}

/// The reader trims the silence that the encoder added at each end, if a LAME header records it.
pub(super) fn mp3(bytes: &[u8]) -> Result<Source<'_>> {
    let mut reader = SliceReader::<f32>::new(bytes);
    let channels =
        reader.channels().context("it has an MP3 file's tag or name, but no MP3 sound")?;
    let length = usize::try_from(reader.total_samples().unwrap_or(0))?;
    Ok(Source {
        header: Header { rate: reader.sample_rate(), length, own_loop: None, is_wav: false },
        decoder: Box::new(move |sides| {
            while let Some(samples) = reader
                .read_frame()
                .ok()
                .context("it is damaged, truncated, or changes its rate or channels")?
            {
                samples.chunks(channels.num().into()).for_each(|frame| sides.push(frame));
            }
            ensure!(sides.is_full() || !reader.has_vbr_tag(), DAMAGED);
            Ok(())
        }),
    })
}

/// `LOOPSTART`, with `LOOPLENGTH` or `LOOPEND` or neither, as game engines spell them.
fn tagged_loop<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>, rate: u32) -> Option<Loop> {
    let plain = |name: &str| name.replace(['_', '-', ' '], "").to_ascii_uppercase();
    let tags = BTreeMap::from_iter(tags.map(|(name, value)| (plain(name), value.trim())));
    // In samples, or a time such as 1:02.5.
    let place = |name: &str| match tags.get(name)? {
        time if time.contains([':', '.']) => {
            let add = |seconds: f64, part: &str| Some(60.0 * seconds + part.parse::<f64>().ok()?);
            Some((time.split(':').try_fold(0.0, add)? * f64::from(rate)).round() as usize)
        }
        samples => samples.parse().ok(),
    };
    let start = place("LOOPSTART")?;
    let end = place("LOOPLENGTH").map(|length| start.saturating_add(length)).or(place("LOOPEND"));
    let end = end.filter(|&end| end > start).unwrap_or(usize::MAX);
    Some(Loop { samples: start..end, direction: Direction::Forward })
}
