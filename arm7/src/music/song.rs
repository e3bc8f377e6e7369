//! Reading a song that may be damaged.

use super::format::{CLIP_BYTES, CLIPS, LOOPED, MAGIC, ORDER_COUNT, ORDERS, PCM16};
use crate::Bus;

/// A song's place in main RAM.
#[derive(Clone, Copy, Default)]
pub struct Song {
    pub address: u32,
    /// A multiple of 4.
    pub bytes: u32,
}

/// Samples, as a channel's registers want them.
pub struct Clip {
    pub source: u32,
    pub loop_start: u16,
    pub length: u32,
    /// The format and the repeat mode.
    pub control: u32,
}

impl Song {
    /// Outside the song, everything is zero.
    #[inline(always)]
    pub fn read(self, bus: &mut impl Bus, offset: u32, bytes: usize) -> u32 {
        let offset = offset & !(bytes as u32 - 1);
        if offset < self.bytes { bus.read(self.address + offset, bytes) } else { 0 }
    }

    /// Where the score has this place in the order list, if it does.
    pub fn order(self, bus: &mut impl Bus, order: u8) -> Option<u32> {
        let order = u32::from(order);
        let exists = self.read(bus, 0, 4) == MAGIC && order < self.read(bus, ORDER_COUNT, 4);
        Some(self.read(bus, ORDERS + 4 * order, 4)).filter(|&offset| exists && offset != 0)
    }

    /// None if it leaves the song, or is so short that it would hang the channel.
    pub fn clip(self, bus: &mut impl Bus, number: u16) -> Option<Clip> {
        const ONCE: u32 = 1 << 28;
        let at = self.read(bus, CLIPS, 4).wrapping_add(CLIP_BYTES * u32::from(number));
        let [start, sound, loop_start] = self.words(bus, at);
        let (length, loop_start) = (sound & 0x3F_FFFF, loop_start as u16);
        let end = start.checked_add(4 * (length + u32::from(loop_start)))?;
        (length >= 4 && end <= self.bytes).then(|| Clip {
            source: self.address + (start & !3),
            loop_start,
            length,
            control: sound & PCM16 | if sound & LOOPED != 0 { LOOPED } else { ONCE },
        })
    }

    pub fn words<const N: usize>(self, bus: &mut impl Bus, mut offset: u32) -> [u32; N] {
        let mut words = [0; N];
        for word in &mut words {
            *word = self.read(bus, offset, 4);
            offset = offset.wrapping_add(4);
        }
        words
    }
}
