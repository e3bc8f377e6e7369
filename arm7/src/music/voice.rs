//! A note on a channel.

use super::format::{ENDLESS, FULL_VOLUME, LARGE, MEDIUM, SHORTEST_PERIOD, SMALL};
use super::song::{Clip, Song};
use crate::{Bus, regs};

/// A value that changes from tick to tick.
#[derive(Clone, Copy, Default)]
struct Curve {
    next: u32,
    value: u16,
    /// Ticks before the next byte is read.
    hold: u16,
}

impl Curve {
    fn new(next: u32, value: u32) -> Self {
        Self { next: next & 0xFF_FFFF, value: value as u16, hold: 0 }
    }

    /// Moves on by a tick, and gives whether the value changed.
    #[inline(always)]
    fn advance(&mut self, bus: &mut impl Bus, song: Song) -> bool {
        if self.hold > 0 {
            self.hold -= 1;
            return false;
        }
        let mut byte = || {
            self.next = self.next.wrapping_add(1);
            song.read(bus, self.next.wrapping_sub(1), 1) as u8
        };
        let change = match byte() {
            0 => {
                (self.next, self.hold) = (self.next.wrapping_sub(1), u16::MAX);
                return false;
            }
            ticks @ ..SMALL => {
                self.hold = u16::from(ticks) - 1;
                return false;
            }
            small @ ..MEDIUM => u16::from(small).wrapping_sub(0x80),
            LARGE => u16::from_le_bytes([byte(), byte()]),
            high => u16::from_le_bytes([byte(), high.wrapping_sub(0xE0)]),
        };
        self.value = self.value.wrapping_add(change);
        true
    }
}

#[derive(Clone, Copy, Default)]
pub struct Voice {
    period: Curve,
    volume: Curve,
    pan: Curve,
    ticks_left: u16,
    /// The greatest volume that is still to come, until it has come.
    peak: u16,
    pub clip: u16,
}

impl Voice {
    pub fn new([clip, start, period, volume, pan]: [u32; 5]) -> Self {
        Self {
            period: Curve::new(period, start),
            volume: Curve::new(volume, start >> 16),
            pan: Curve::new(pan, pan >> 24),
            ticks_left: (clip >> 16) as u16,
            peak: (period >> 24 << 4) as u16,
            clip: clip as u16,
        }
    }

    /// Up to [`FULL_VOLUME`].
    pub fn volume(&self) -> u16 {
        self.volume.value.min(FULL_VOLUME)
    }

    /// How much it would be missed. One that swells counts as loud already.
    pub fn weight(&self) -> u16 {
        self.volume().max(self.peak)
    }

    pub fn start(&self, bus: &mut impl Bus, index: u8, clip: &Clip, gain: u8) {
        let channel = regs::channel(index);
        channel.control.set(bus, 0);
        channel.source.set(bus, clip.source);
        channel.timer.set(bus, self.timer());
        channel.loop_start.set(bus, clip.loop_start);
        channel.length.set(bus, clip.length);
        let mix = u32::from(self.loudness(gain)) | u32::from(self.pan()) << 16;
        channel.control.set(bus, regs::CHANNEL_BUSY | clip.control | mix);
    }

    /// Moves on by a tick, and gives whether the note goes on.
    #[inline(always)]
    pub fn advance(&mut self, bus: &mut impl Bus, song: Song, index: u8, gain: u8) -> bool {
        let channel = regs::channel(index);
        if self.ticks_left <= 1 || channel.control.get(bus) & regs::CHANNEL_BUSY == 0 {
            return false;
        }
        self.ticks_left -= u16::from(self.ticks_left != ENDLESS);
        if self.period.advance(bus, song) {
            channel.timer.set(bus, self.timer());
        }
        if self.volume.value >= self.peak {
            self.peak = 0;
        }
        if self.volume.advance(bus, song) {
            channel.loudness.set(bus, self.loudness(gain));
        }
        if self.pan.advance(bus, song) {
            channel.pan.set(bus, self.pan());
        }
        true
    }

    /// A channel cannot be held, so a paused one is silent and as slow as it goes.
    pub fn refresh(&self, bus: &mut impl Bus, index: u8, gain: Option<u8>) {
        let channel = regs::channel(index);
        channel.loudness.set(bus, self.loudness(gain.unwrap_or(0)));
        channel.timer.set(bus, gain.map_or(0, |_| self.timer()));
    }

    fn timer(&self) -> u16 {
        self.period.value.max(SHORTEST_PERIOD).wrapping_neg()
    }

    fn pan(&self) -> u8 {
        self.pan.value.min(127) as u8
    }

    /// The volume with the largest divider that it fits, which has the finest steps.
    fn loudness(&self, gain: u8) -> u16 {
        match ((u32::from(self.volume()) * u32::from(gain)) >> 7) as u16 {
            level @ ..128 => 3 << 8 | level,
            level @ ..512 => 2 << 8 | level >> 2,
            level @ ..1024 => 1 << 8 | level >> 3,
            level => (level >> 4).min(127),
        }
    }
}
