//! MP3 files: frames, with tags of any kind between them. Several may have been joined end to end.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use nanomp3::{DecodeError, Decoder, MAX_SAMPLES_PER_FRAME, VbrTag};

use super::source::{EXPORT, Header, Source, TRUNCATED};
use super::tags::contains;

/// The samples by which every decoder is late.
const DECODER_DELAY: usize = 529;

/// What the four bytes at the start of a Layer III frame say.
#[derive(Clone, Copy)]
struct Frame {
    rate: u32,
    samples: usize,
    /// In bytes, with the padding. It is under 2 if the bit rate is free.
    size: usize,
}

impl Frame {
    fn at(bytes: &[u8]) -> Option<Self> {
        const MPEG_1: [usize; 15] =
            [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
        const MPEG_2: [usize; 15] = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
        let &[0xFF, kind, rates, _] = bytes.first_chunk()? else { return None };
        let (kilobits, samples, divisor) = match kind & !1 {
            0xFA => (MPEG_1, 1152, 1),
            0xF2 => (MPEG_2, 576, 2),
            0xE2 => (MPEG_2, 576, 4),
            _ => return None,
        };
        let rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / divisor;
        let size = kilobits.get(usize::from(rates >> 4))? * 125 * samples / rate as usize;
        Some(Self { rate, samples, size: size + usize::from(rates >> 1 & 1) })
    }
}

/// Whole frames of one rate that follow one another, and each one's size.
struct Run {
    first: Frame,
    sizes: Vec<usize>,
    /// Whether part of a frame follows them.
    is_cut: bool,
}

impl Run {
    fn at(bytes: &[u8]) -> Option<Self> {
        let first = Frame::at(bytes)?;
        // With a free bit rate, only the distance to the next frame gives the size.
        let free = match first.size {
            padding @ ..2 => {
                let is_next = |head: &[u8]| head[..2] == bytes[..2] && (head[2] ^ bytes[2]) < 4;
                let after = bytes.get(24..bytes.len().min(3000))?;
                24 + after.windows(3).position(is_next)? - padding
            }
            _ => 0,
        };
        let (mut run, mut rest) = (Self { first, sizes: Vec::new(), is_cut: false }, bytes);
        while let Some(frame) = Frame::at(rest)
            && frame.rate == first.rate
            && (frame.size < 2) == (free > 0)
            && !run.is_cut
        {
            match rest.split_off(..frame.size + free) {
                Some(frame) => run.sizes.push(frame.len()),
                None => run.is_cut = true,
            }
        }
        // One or two may be chance, in a tag's picture.
        (run.sizes.len() > 2 || rest.is_empty()).then_some(run)
    }
}

/// What was one file.
struct Part<'a> {
    first: Frame,
    tag: Option<VbrTag>,
    /// From each frame to the end of its run, since the decoder looks ahead.
    frames: Vec<&'a [u8]>,
    is_cut: bool,
}

pub(super) fn open(bytes: &[u8]) -> Result<Source<'_>> {
    let (mut parts, mut at, mut run_end) = (Vec::<Part<'_>>::new(), 0, 0);
    let (mut lost, mut follows_tag) = (0, false);
    while let Some(rest @ [_, ..]) = bytes.get(at..) {
        let tag = tag_length(rest);
        let Some(run) = Run::at(rest) else {
            (at, follows_tag) = (at + tag.max(1), follows_tag || tag > 0);
            continue;
        };
        let between = &bytes[run_end..at];
        let is_tag = follows_tag || contains(between, b"TAG") || between.iter().all(|&b| b == 0);
        lost += if is_tag || parts.is_empty() { 0 } else { between.len() };
        (run_end, follows_tag) = (at + run.sizes.iter().sum::<usize>(), false);
        for size in run.sizes {
            // The first frame may count the others, in place of sound.
            let frame = &bytes[at..at + size];
            let tag = VbrTag::parse(frame).or_else(|| tag_over_checksum(frame));
            let is_header = tag.is_some() || frame.get(36..40) == Some(b"VBRI");
            if is_header || parts.last().is_none_or(|part| part.first.rate != run.first.rate) {
                parts.push(Part { first: run.first, tag, frames: Vec::new(), is_cut: false });
            }
            let part = parts.last_mut().expect("there is one");
            part.frames.extend((!is_header).then(|| &bytes[at..run_end]));
            part.is_cut = run.is_cut;
            at += size;
        }
    }
    if parts.is_empty() {
        match nanomp3::frames(bytes).next().map(|frame| frame.layer) {
            Some(layer @ ..3) => bail!("it is an MP{layer} file, which is not read; {EXPORT}"),
            Some(_) => bail!(TRUNCATED),
            None => bail!("it has an MP3 file's tag or name, but no MP3 sound"),
        }
    }
    let mut source = Source::joined(parts.into_iter().map(Part::open).collect::<Result<_>>()?)?;
    if lost > 0 {
        let warning =
            format!("{lost} bytes between its frames are not sound or tags, and are left out");
        source.header.warnings.push(warning);
    }
    Ok(source)
}

/// LAME's header does not move on to make room for a frame's checksum.
fn tag_over_checksum(frame: &[u8]) -> Option<VbrTag> {
    let &[sync, kind, ref rest @ ..] = frame else { return None };
    (kind & 1 == 0).then(|| VbrTag::parse(&[&[sync, kind | 1], rest].concat()))?
}

/// Of an ID3v2 or an APE tag that starts here. Those can hold anything, even frames.
fn tag_length(bytes: &[u8]) -> usize {
    const IS_HEADER: u8 = 0x20;
    match bytes.first_chunk::<32>() {
        Some(ape) if ape.starts_with(b"APETAGEX") && ape[23] & IS_HEADER != 0 => {
            32 + u32::from_le_bytes([ape[12], ape[13], ape[14], ape[15]]) as usize
        }
        _ => nanomp3::id3v2_len(bytes),
    }
}

impl<'a> Part<'a> {
    /// The silence that the encoder added at each end of the frames that its header counts.
    fn padding(&self, counted: usize) -> [Range<usize>; 2] {
        let Some((before, after)) = self.tag.and_then(|tag| tag.encoder_delay_padding) else {
            return [0..0, 0..0];
        };
        let [all, end] = [self.frames.len(), counted].map(|frames| frames * self.first.samples);
        let start = (usize::from(before) + DECODER_DELAY).min(all);
        let after = usize::from(after).saturating_sub(DECODER_DELAY);
        [0..start, end.saturating_sub(after).clamp(start, all)..end.clamp(start, all)]
    }

    fn open(self) -> Result<Source<'a>> {
        let (held, Frame { rate, samples, .. }) = (self.frames.len(), self.first);
        let counted = self.tag.and_then(|tag| tag.frames).map_or(held, |frames| frames as usize);
        ensure!(counted <= held || !self.is_cut, TRUNCATED);
        // Some encoders count the header too.
        let counted = if counted == held + 1 { held } else { counted };
        let padding = self.padding(counted);
        let mut header = Header::new(rate, held * samples - padding[0].len() - padding[1].len());
        if counted > held {
            let warning = "it has fewer frames than its header says, so it may be cut short";
            header.warnings.push(warning.into());
        }
        Ok(Source::new(header, move |sides| {
            let (mut decoder, mut block) = (Decoder::new(), [0.0; MAX_SAMPLES_PER_FRAME]);
            for (index, frame) in self.frames.into_iter().enumerate() {
                let decoded = decoder.decode(frame, &mut block).1;
                match decoded {
                    Ok(_) => {}
                    // The first frames of an excerpt need those that came before.
                    Err(DecodeError::ReservoirUnavailable(_)) => block.fill(0.0),
                    Err(_) => {
                        block.fill(0.0);
                        sides.warn("some of its frames are damaged, and are silent");
                    }
                }
                let channels = decoded.map_or(1, |frame| frame.channels.num().into());
                for (at, frame) in (index * samples..).zip(block.chunks(channels).take(samples)) {
                    if !padding.iter().any(|padding| padding.contains(&at)) {
                        sides.push(frame);
                    }
                }
            }
            Ok(())
        }))
    }
}
