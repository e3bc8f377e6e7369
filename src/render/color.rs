//! Arithmetic on six-bit colours, which every stage shares.

use super::Pixel;
use crate::math::Rgb15;

/// The alpha of a solid pixel.
pub(super) const OPAQUE: u8 = 31;

/// Where a [word](Pixel::to_word) has its alpha.
pub(super) const ALPHA_BITS: u32 = 0xFF << 24;

/// As [`Pixel::mix`], for [words](Pixel::to_word).
#[inline(always)]
pub(super) fn mix_words(ours: u32, theirs: u32, weight: u32, bits: u32) -> u32 {
    // With 16 bits to each, one multiplication serves two channels.
    let pair = |shift: u32| {
        let (ours, theirs) = (ours >> shift & 0xFF_00FF, theirs >> shift & 0xFF_00FF);
        let sum = ours.wrapping_sub(theirs).wrapping_mul(weight).wrapping_add(theirs << bits);
        (sum >> bits & 0xFF_00FF) << shift
    };
    pair(0) | pair(8)
}

impl Pixel {
    /// From five bits a channel. Black stays black, and anything else gains a set low bit.
    #[inline(always)]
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
    #[inline(always)]
    pub(super) fn combine(self, other: Self, join: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            red: join(self.red as u32, other.red as u32) as u8,
            green: join(self.green as u32, other.green as u32) as u8,
            blue: join(self.blue as u32, other.blue as u32) as u8,
            alpha: self.alpha,
        }
    }

    /// `weight` parts of this in `1 << bits`, and the rest of the other. Alpha is mixed too.
    #[inline(always)]
    pub(super) fn mix(self, other: Self, weight: u32, bits: u32) -> Self {
        Self::from_word(mix_words(self.to_word(), other.to_word(), weight, bits))
    }

    /// Red is the low byte.
    #[inline(always)]
    pub(super) fn to_word(self) -> u32 {
        u32::from_le_bytes([self.red, self.green, self.blue, self.alpha])
    }

    #[inline(always)]
    pub(super) fn from_word(word: u32) -> Self {
        let [red, green, blue, alpha] = word.to_le_bytes();
        Self { red, green, blue, alpha }
    }

    #[inline(always)]
    pub(super) fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }
}
