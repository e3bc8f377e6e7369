//! Fog: the second pass over a finished row. Each layer is fogged by its own depth.

use super::{Pixel, Registers};

pub(super) struct Fog {
    color: Pixel,
    alpha_only: bool,
    offset: i32,
    shift: u32,
    /// The table with its first and last entries repeated, so that every depth lies between two.
    densities: [u32; 34],
}

impl Fog {
    pub(super) fn new(registers: &Registers) -> Self {
        let density = |at: usize| u32::from(registers.fog_table[at.clamp(1, 32) - 1] & 127);
        Self {
            color: Pixel::widened(registers.fog_color, registers.fog_alpha & 31),
            alpha_only: registers.control.fog_alpha_only(),
            offset: i32::from(registers.fog_offset.to_bits()) << 9,
            shift: registers.control.fog_shift().into(),
            densities: core::array::from_fn(density),
        }
    }

    /// In 128ths.
    #[inline]
    fn density(&self, depth: i32) -> u32 {
        // A large shift overflows on the hardware too, and the fog starts again.
        let place = ((depth - self.offset).max(0) as u32 >> 2) << self.shift;
        let (entry, fraction) = ((place >> 17).min(32) as usize, place & 0x1_FFFF);
        let (before, after) = (self.densities[entry], self.densities[entry + 1]);
        match (before * (0x2_0000 - fraction) + after * fraction) >> 17 {
            127 => 128,
            density => density,
        }
    }

    #[inline]
    pub(super) fn apply(&self, color: Pixel, depth: i32) -> Pixel {
        let fogged = self.color.mix(color, self.density(depth), 7);
        if self.alpha_only { color.with_alpha(fogged.alpha) } else { fogged }
    }
}
