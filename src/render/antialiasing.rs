//! Antialiasing: how much of an edge pixel its polygon covers, and the last pass over a row, which
//! mixes the pixel with the layer beneath. So silhouettes are smoothed, and intersections are not.
//!
//! This is Arisotura's account, which she calls close and not exact, with Jaklyy's corrections.

use super::color::{ALPHA_BITS, mix_words};
use super::slope::{Slant, Slope};
use super::span::SpanSide;

/// How much of each pixel of a run its polygon covers. `docs/renderer.md` states the formula.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    /// In 1024ths of a pixel: the first pixel's, and what each one further right adds.
    share: i32,
    gain: i32,
    /// Whether the share is of the part outside the polygon.
    outside: bool,
}

impl Coverage {
    pub(super) const FULL: Self = Self { share: 0, gain: 0, outside: true };
    const NONE: Self = Self { share: 0, gain: 0, outside: false };

    /// For the run that `slope` has on row `y`, at one end of a span.
    #[inline(always)]
    pub(super) fn new(slope: &Slope, side: SpanSide, y: i32, swapped: bool) -> Self {
        let is_right = side == SpanSide::Right;
        match slope.slant {
            Slant::Vertical if swapped || slope.height == 0 => Self::NONE,
            Slant::Vertical => Self::FULL,
            // How far across its pixel the side is, in the middle of the row.
            Slant::YMajor => {
                let in_512ths = (slope.progress(y) >> 9 & 511) + (slope.step >> 10);
                Self { share: 2 * in_512ths, gain: 0, outside: slope.leftward == is_right }
            }
            // How far through the row the side is, in the middle of the pixel.
            Slant::XMajor => {
                let columns = slope.run(y).first - slope.upper.x.min(slope.lower.x);
                let share = ((1024 * columns + 511) * slope.height / slope.width).rem_euclid(1024);
                Self {
                    share: if share == 1023 { 0 } else { share },
                    gain: 1024 * slope.height / slope.width,
                    outside: is_right,
                }
            }
        }
    }

    /// From 0 to 31, for the pixel that is this far from the run's left end.
    #[inline(always)]
    pub(super) fn at(self, pixel: i32) -> u8 {
        let level = ((self.share + pixel * self.gain) >> 5).min(31) as u8;
        if self.outside { 31 - level } else { level }
    }
}

/// Mixes an edge pixel with the layer beneath it. Both are [words](super::Pixel::to_word).
#[inline(always)]
pub(super) fn blend(upper: u32, lower: u32, coverage: u8) -> u32 {
    if coverage == 0 {
        return lower;
    }
    let mixed = mix_words(upper, lower, coverage as u32 + 1, 5);
    if lower & ALPHA_BITS == 0 { upper & !ALPHA_BITS | mixed & ALPHA_BITS } else { mixed }
}
