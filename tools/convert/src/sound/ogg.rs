//! Ogg Vorbis files. Several may be chained, and each may have other streams, such as video, beside it.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};
use lewton::audio::{PreviousWindowRight, get_decoded_sample_count, read_audio_packet_generic};
use lewton::header::{read_header_ident, read_header_setup};
use lewton::samples::InterleavedSamples;

use super::source::{EXPORT, Header, Source, TRUNCATED};

const DAMAGED: &str = "it is damaged";

struct Page<'a> {
    flags: u8,
    /// The number of the sample that follows its last whole packet. It may be negative.
    position: i64,
    stream: u32,
    number: u32,
    sizes: &'a [u8],
    body: &'a [u8],
}

impl Page<'_> {
    const CONTINUES: u8 = 1;
    const FIRST: u8 = 2;
    const LAST: u8 = 4;

    fn is(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

pub(super) fn open(bytes: &[u8]) -> Result<Source<'_>> {
    let pages = pages(bytes)?;
    ensure!(!pages.is_empty(), TRUNCATED);
    let links = pages.chunk_by(|before, page| before.is(Page::FIRST) || !page.is(Page::FIRST));
    Source::joined(links.map(link).collect::<Result<_>>()?)
}

/// Tags may lie between them, and after them.
fn pages(mut rest: &[u8]) -> Result<Vec<Page<'_>>> {
    let mut pages = Vec::new();
    while let Some(start) = rest.windows(5).position(|start| start == b"OggS\0") {
        let (head, after) = rest[start..].split_first_chunk::<27>().context(TRUNCATED)?;
        let (sizes, after) = after.split_at_checked(head[26].into()).context(TRUNCATED)?;
        let size = sizes.iter().map(|&size| usize::from(size)).sum();
        let (body, after) = after.split_at_checked(size).context(TRUNCATED)?;
        let [stream, number, sum] =
            [14, 18, 22].map(|at| u32::from_le_bytes(std::array::from_fn(|n| head[at + n])));
        ensure!(
            sum == checksum([&head[..22], &[0; 4], &head[26..], sizes, body]),
            "{DAMAGED}: page {number} fails its checksum"
        );
        let position = i64::from_le_bytes(head[6..14].try_into()?);
        pages.push(Page { flags: head[5], position, stream, number, sizes, body });
        rest = after;
    }
    Ok(pages)
}

fn checksum(parts: [&[u8]; 5]) -> u32 {
    static TABLE: std::sync::LazyLock<[u32; 256]> = std::sync::LazyLock::new(|| {
        let shift = |sum: u32, _| (sum << 1) ^ ((sum >> 31) * 0x04C1_1DB7);
        std::array::from_fn(|byte| (0..8).fold((byte as u32) << 24, shift))
    });
    let table = &*TABLE;
    let add = |sum: u32, &byte: &u8| sum << 8 ^ table[usize::from((sum >> 24) as u8 ^ byte)];
    parts.into_iter().flatten().fold(0, add)
}

struct Packet<'a> {
    bytes: Cow<'a, [u8]>,
    /// Its page's, if it is the last that ends there.
    position: Option<i64>,
}

/// One stream's whole packets.
fn packets<'a>(pages: &[&Page<'a>]) -> Vec<Packet<'a>> {
    let (mut packets, mut begun, mut next) = (Vec::new(), None::<Cow<'a, [u8]>>, 0);
    for page in pages {
        begun.take_if(|_| !page.is(Page::CONTINUES) || page.number != next);
        next = page.number.wrapping_add(1);
        let mut is_headless = page.is(Page::CONTINUES) && begun.is_none();
        let (mut body, before) = (page.body, packets.len());
        for sizes in page.sizes.split_inclusive(|&size| size < 255) {
            let piece;
            (piece, body) = body.split_at(sizes.iter().map(|&size| usize::from(size)).sum());
            let bytes = match begun.take() {
                _ if std::mem::take(&mut is_headless) => continue,
                Some(mut start) => {
                    start.to_mut().extend(piece);
                    start
                }
                None => piece.into(),
            };
            if sizes.ends_with(&[255]) {
                begun = Some(bytes);
            } else if !bytes.is_empty() {
                packets.push(Packet { bytes, position: None });
            }
        }
        if let Some(last) = packets[before..].last_mut() {
            last.position = Some(page.position).filter(|&position| position != -1);
        }
    }
    packets
}

/// The sound in one link of a chain.
fn link<'a>(pages: &[Page<'a>]) -> Result<Source<'a>> {
    let starts = |mark: &'static [u8]| {
        pages.iter().filter(move |page| page.is(Page::FIRST) && page.body.starts_with(mark))
    };
    let Some(first) = starts(b"\x01vorbis").next() else {
        let kinds: [(&[u8], _); 4] = [
            (b"OpusHead", "Opus"),
            (b"\x7FFLAC", "FLAC"),
            (b"Speex", "Speex"),
            (b"\x80theora", "video"),
        ];
        match kinds.into_iter().find(|kind| starts(kind.0).next().is_some()) {
            Some((_, kind)) => bail!("it is an Ogg file of {kind}, and not of Vorbis; {EXPORT}"),
            None if pages[0].is(Page::FIRST) => bail!("it is an Ogg file with no Vorbis; {EXPORT}"),
            None => bail!("{TRUNCATED}: its first page is missing"),
        }
    };
    let own = Vec::from_iter(pages.iter().filter(|page| page.stream == first.stream));
    let mut packets = packets(&own);
    ensure!(packets.len() >= 3, TRUNCATED);
    let format = read_header_ident(&packets[0].bytes).context(DAMAGED)?;
    let sizes = (format.blocksize_0, format.blocksize_1);
    let setup =
        read_header_setup(&packets[2].bytes, format.audio_channels, sizes).context(DAMAGED)?;
    let mut header = Header::new(format.audio_sample_rate, 0);
    header.read_comments(packets[1].bytes.get(7..).unwrap_or_default());
    packets.drain(..3);
    // A packet of sound starts with a clear bit.
    packets.retain(|packet| packet.bytes[0] & 1 == 0);

    let [short, long] = [sizes.0, sizes.1].map(|bits| 1 << bits);
    let mut blocks = Vec::new();
    for packet in &packets {
        let count = get_decoded_sample_count(&format, &setup, &packet.bytes).context(DAMAGED)?;
        blocks.push((if count as i64 == short / 2 { short } else { long }, packet.position));
    }
    let (mut skipped, length) = extent(&blocks);
    header.length = length;
    // The decoder starts where the first two blocks overlap, and positions at the first one's middle.
    let late = match blocks[..] {
        [(first, _), (second, _), ..] => (first - second).max(0) as usize / 4,
        _ => 0,
    };
    let silence = late.saturating_sub(skipped);
    skipped = skipped.saturating_sub(late);

    if starts(b"\x01vorbis").count() > 1 {
        header.warnings.push("it has several tracks, and only the first is kept".into());
    }
    // A recording of a broadcast has the headers, and then starts anywhere.
    let follows = |pair: &[&Page<'_>]| pair[1].number == pair[0].number.wrapping_add(1);
    if own.windows(2).any(|pair| pair[0].position > 0 && !follows(pair)) {
        header.warnings.push("some of its pages are missing, so the sound jumps".into());
    }
    if !own.iter().any(|page| page.is(Page::LAST)) {
        header.warnings.push("no page is marked as its last, so it may be cut short".into());
    }
    Ok(Source::new(header, move |sides| {
        let mut overlap = PreviousWindowRight::new();
        (0..silence).for_each(|_| sides.push(&[0.0]));
        for packet in packets {
            let mut block: InterleavedSamples<f32> =
                read_audio_packet_generic(&format, &setup, &packet.bytes, &mut overlap)
                    .context(DAMAGED)?;
            for frame in block.samples.chunks_mut(block.channel_count.max(1)) {
                // Where there is a centre, it comes between the left and the right.
                if matches!(frame.len(), 3 | 5..) {
                    frame.swap(1, 2);
                }
                match skipped.checked_sub(1) {
                    Some(left) => skipped = left,
                    None => sides.push(frame),
                }
            }
        }
        Ok(())
    }))
}

/// How many samples come before position 0, and how many follow them. Each block has its size, and
/// the position at its middle if a page gives that.
fn extent(blocks: &[(i64, Option<i64>)]) -> (usize, usize) {
    let (mut total, mut marks) = (0, Vec::new());
    for (index, &(size, position)) in blocks.iter().enumerate() {
        total += index.checked_sub(1).map_or(0, |before| (blocks[before].0 + size) / 4);
        marks.extend(position.map(|position| (total, position)));
    }
    // How far the count of samples is ahead of the positions. The last page's may cut the end off.
    let ahead = |&(count, position): &(i64, i64)| count.saturating_sub(position);
    let (early, cut) = match &marks[..] {
        [] => (0, 0),
        [only] => (0, ahead(only)),
        [.., before, last] => {
            let cut = ahead(last).saturating_sub(ahead(before));
            (ahead(&marks[0]).min(ahead(last)), cut.min(last.0 - before.0))
        }
    };
    let early = early.clamp(0, total);
    (early as usize, (total - early - cut.clamp(0, total - early)) as usize)
}
