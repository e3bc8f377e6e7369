//! Fog: the second pass over a finished row. Each layer is fogged by its own depth.

use super::{Pixel, Registers};

/// With a shift of 0, entries of the table are this far apart in the buffer's depth.
const STEP: u64 = 0x400 << 9;

pub(super) struct Fog {
    color: Pixel,
    alpha_only: bool,
    /// As the buffer's depth.
    offset: i32,
    shift: u8,
    table: [u8; 32],
}

impl Fog {
    pub(super) fn new(registers: &Registers) -> Self {
        Self {
            color: Pixel::widened(registers.fog_color, registers.fog_alpha & 31),
            alpha_only: registers.control.fog_alpha_only(),
            offset: i32::from(registers.fog_offset.to_bits() & 0x7FFF) << 9,
            shift: registers.control.fog_shift(),
            table: registers.fog_table.map(|density| density & 127),
        }
    }

    /// Out of 128. This is GBATEK's rule, on a depth without its two low bits.
    #[inline]
    fn density(&self, depth: i32) -> u32 {
        let position = ((depth - self.offset).max(0) as u64 & !3) << self.shift;
        // The first entry stands a step past the offset.
        let position = position.clamp(STEP, 32 * STEP) - STEP;
        let (entry, past) = ((position / STEP) as usize, position % STEP);
        let (before, after) = (self.table[entry] as u64, self.table[(entry + 1) % 32] as u64);
        match (before * (STEP - past) + after * past) / STEP {
            127 => 128,
            density => density as u32,
        }
    }

    #[inline]
    pub(super) fn apply(&self, color: Pixel, depth: i32) -> Pixel {
        let fogged = self.color.mix(color, self.density(depth), 7);
        if self.alpha_only { color.with_alpha(fogged.alpha) } else { fogged }
    }
}
