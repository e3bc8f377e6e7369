//! Arithmetic on six-bit colours, which every stage shares.

use super::Pixel;
use crate::math::Rgb15;

/// The alpha of a solid pixel.
pub(super) const OPAQUE: u8 = 31;

impl Pixel {
    /// From five bits a channel. Black stays black, and anything else gains a set low bit.
    #[inline]
    pub(super) fn widened(color: Rgb15, alpha: u8) -> Self {
        const WIDE: [u8; 32] = {
            let (mut table, mut channel) = ([0; 32], 1);
            while channel < 32 {
                table[channel] = 2 * channel as u8 + 1;
                channel += 1;
            }
            table
        };
        let widen = |shift: u32| WIDE[(color.to_bits() as usize >> shift) & 31];
        Self { red: widen(0), green: widen(5), blue: widen(10), alpha }
    }

    /// Joins each channel with the other's. The alpha stays.
    #[inline]
    pub(super) fn combine(self, other: Self, join: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            red: join(self.red as u32, other.red as u32) as u8,
            green: join(self.green as u32, other.green as u32) as u8,
            blue: join(self.blue as u32, other.blue as u32) as u8,
            alpha: self.alpha,
        }
    }

    /// `weight` parts of this in `1 << bits`, and the rest of the other. Alpha is mixed too.
    #[inline]
    pub(super) fn mix(self, other: Self, weight: u32, bits: u32) -> Self {
        // With 16 bits to each, one multiplication serves all four.
        let spread = |Self { red, green, blue, alpha }| {
            red as u64 | (green as u64) << 16 | (blue as u64) << 32 | (alpha as u64) << 48
        };
        let sum = spread(self) * weight as u64 + spread(other) * ((1 << bits) - weight) as u64;
        let part = |shift: u32| (sum >> (shift + bits)) as u8;
        Self { red: part(0), green: part(16), blue: part(32), alpha: part(48) }
    }

    #[inline]
    pub(super) fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }
}
