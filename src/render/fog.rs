//! Fog: the second pass over a finished row. Each layer is fogged by its own depth.

use core::array::from_fn;

use super::color::{ALPHA_BITS, mix_words};
use super::layers::{Fragment, Layer};
use super::{Pixel, Registers, WIDTH};

/// With a shift of 0, entries of the table are this far apart in the buffer's depth.
const STEP: u32 = 0x400 << 9;

pub(super) struct Fog {
    /// A [word](Pixel::to_word), and the bits of one that fog changes.
    color: u32,
    changed: u32,
    /// As the buffer's depth.
    offset: i32,
    /// Any depth further than this past the offset is past the last entry.
    reach: i32,
    shift: u8,
    /// For each step past the offset: the density at its start, times [`STEP`], and its rise.
    steps: [(i32, i32); 64],
}

impl Fog {
    pub(super) fn new(registers: &Registers) -> Self {
        // The first entry stands a step past the offset.
        let density = |step: usize| i32::from(registers.fog_table[step.clamp(1, 32) - 1] & 127);
        let shift = registers.control.fog_shift();
        Self {
            color: Pixel::widened(registers.fog_color, registers.fog_alpha & 31).to_word(),
            changed: if registers.control.fog_alpha_only() { ALPHA_BITS } else { u32::MAX },
            offset: i32::from(registers.fog_offset.to_bits() & 0x7FFF) << 9,
            reach: ((32 * STEP) >> shift) as i32,
            shift,
            steps: from_fn(|step| (density(step) * STEP as i32, density(step + 1) - density(step))),
        }
    }

    /// A depth's place in the table, without its two low bits.
    #[inline(always)]
    fn position(&self, depth: i32) -> u32 {
        ((depth - self.offset).max(0).min(self.reach) as u32 & !3) << self.shift
    }

    /// From 0 to 127, by GBATEK's rule.
    #[inline(always)]
    fn density(&self, position: u32) -> u32 {
        let (start, rise) = self.steps[(position / STEP) as usize % 64];
        (start + rise * (position % STEP) as i32) as u32 / STEP
    }

    /// Of a [word](Pixel::to_word).
    #[inline(always)]
    fn mix(&self, color: u32, density: u32) -> u32 {
        let fogged = mix_words(self.color, color, if density == 127 { 128 } else { density }, 7);
        fogged & self.changed | color & !self.changed
    }

    #[inline(always)]
    pub(super) fn apply(&self, Fragment { color, depth, tag, .. }: Fragment) -> u32 {
        if tag.fog() { self.mix(color, self.density(self.position(depth))) } else { color }
    }

    /// As [`apply`](Self::apply) to each column. Only the look-up cannot use vector instructions, so
    /// it has a loop to itself.
    pub(super) fn apply_to_all(&self, layer: &mut Layer) {
        let mut values = [0; WIDTH];
        for (value, &depth) in values.iter_mut().zip(&layer.depths) {
            *value = self.position(depth);
        }
        for value in &mut values {
            *value = self.density(*value);
        }
        for ((color, tag), &density) in layer.colors.iter_mut().zip(&layer.tags).zip(&values) {
            *color = self.mix(*color, if tag.fog() { density } else { 0 });
        }
    }
}
