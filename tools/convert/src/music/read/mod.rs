//! The four formats. Real files are often cut short, so whatever lies past the end reads as zero.

mod it;
mod it_packing;
mod mod_layout;
mod openmpt;
mod protracker;
mod s3m;
mod soundtracker;
mod xm;

use anyhow::{Result, bail, ensure};
use mod_layout::Layout;

use super::module::{Module, Order};
use crate::audio_kinds;

/// Packed samples, and samples that share data, could otherwise fill the memory.
const MOST_FRAMES: usize = 32 << 20;
const MOST_ROWS: usize = 1024;

/// Goes by the content, since names end in anything.
pub fn read(file: &[u8]) -> Result<Module> {
    let bytes = Bytes(file);
    let module = if bytes.slice(0, 16).eq_ignore_ascii_case(b"Extended Module:") {
        xm::read(bytes)?
    } else if bytes.slice(0, 4) == b"IMPM" {
        it::read(bytes)?
    } else if bytes.slice(44, 4) == b"SCRM" {
        s3m::read(bytes)?
    } else if let Some(layout) = Layout::tagged(bytes) {
        protracker::read(bytes, layout)?
    } else if let Some(refusal) = audio_kinds::refusal(file) {
        bail!(refusal);
    } else if let Some(layout) = Layout::untagged(bytes) {
        protracker::read(bytes, layout)?
    } else if [&b"PK"[..], b"\x1F\x8B", b"PP20", b"MO3", b"ziRCONia"]
        .iter()
        .any(|mark| file.starts_with(mark))
    {
        bail!("it is compressed: unpack it, or save it from a tracker as MOD, XM, S3M or IT");
    } else {
        bail!(
            "it is not a MOD, XM, S3M or IT song; a recording takes include_sound! or stream_file!"
        );
    };
    ensure!(module.orders.len() <= 256, "it has over 256 orders, the limit");
    Ok(module)
}

#[derive(Clone, Copy)]
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn from(self, at: usize) -> Self {
        Self(self.0.get(at..).unwrap_or_default())
    }

    /// As many of them as there are.
    fn slice(self, at: usize, length: usize) -> &'a [u8] {
        let rest = self.from(at).0;
        &rest[..length.min(rest.len())]
    }

    fn u8(self, at: usize) -> u8 {
        self.0.get(at).copied().unwrap_or(0)
    }

    fn u16(self, at: usize) -> usize {
        usize::from(self.u8(at)) | usize::from(self.u8(at + 1)) << 8
    }

    fn u32(self, at: usize) -> usize {
        self.u16(at) | self.u16(at + 2) << 16
    }

    fn take(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// Little-endian frames of one or two bytes, in the top of 16 bits.
    fn pcm(self, frames: usize, width: usize) -> Vec<i16> {
        let frame = |frame: &[u8]| match *frame {
            [low, high] => i16::from_le_bytes([low, high]),
            _ => i16::from_le_bytes([0, frame[0]]),
        };
        self.slice(0, frames.saturating_mul(width)).chunks_exact(width).map(frame).collect()
    }

    /// ModPlug's ADPCM, and its length in bytes.
    fn adpcm(self, frames: usize) -> (Vec<i16>, usize) {
        let nibbles = self.slice(16, frames.div_ceil(2)).iter().flat_map(|b| [b & 15, b >> 4]);
        let steps = nibbles.map(|nibble| i16::from_le_bytes([0, self.u8(nibble.into())]));
        (summed(steps.take(frames).collect()), 16 + frames.div_ceil(2))
    }
}

fn summed(mut frames: Vec<i16>) -> Vec<i16> {
    (1..frames.len()).for_each(|at| frames[at] = frames[at].wrapping_add(frames[at - 1]));
    frames
}

fn signed(frames: Vec<i16>) -> Vec<i16> {
    frames.into_iter().map(|frame| frame ^ i16::MIN).collect()
}

/// The order list of an S3M or an IT.
fn orders(list: &[u8]) -> Vec<Order> {
    let used = list.iter().rposition(|&order| order != 255).map_or(0, |last| last + 1);
    let order = |&order: &u8| match order {
        254 => Order::Skip,
        255 => Order::End,
        _ => Order::Pattern(order.into()),
    };
    list[..used].iter().map(order).collect()
}

impl Module {
    /// Mixes the right side of a stereo sample into its left.
    fn mix_sides(&mut self, left: &mut [i16], right: &[i16]) {
        if left != right {
            self.losses.insert("stereo samples play in mono".into());
        }
        left.iter_mut().zip(right).for_each(|(left, right)| *left = left.midpoint(*right));
    }

    fn check_room_for(&self, frames: usize) -> Result<()> {
        let held: usize = self.samples.iter().map(|sample| sample.frames.len()).sum();
        ensure!(held + frames <= MOST_FRAMES, "its samples have over 32 Mi frames, the limit");
        Ok(())
    }
}
