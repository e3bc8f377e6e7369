//! Antialiasing: how much of an edge pixel its polygon covers, and the last pass over a row, which
//! mixes the pixel with the layer beneath. So silhouettes are smoothed, and intersections are not.
//!
//! This is Arisotura's account, which she calls close and not exact, with Jaklyy's corrections.

use super::Pixel;
use super::slope::{Slant, Slope};
use super::span::SpanSide;

/// The coverage along a run, from 0 to 31.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    /// In 1024ths of a pixel: at the run's first pixel, and from each to the next.
    start: i32,
    step: i32,
    /// Whether that measures the part outside the polygon.
    inverted: bool,
}

impl Coverage {
    const NONE: Self = Self { start: 0, step: 0, inverted: false };
    pub(super) const FULL: Self = Self { inverted: true, ..Self::NONE };

    /// For a side at one end of the span on row `y`.
    #[inline]
    pub(super) fn new(slope: &Slope, side: SpanSide, y: i32, swapped: bool) -> Self {
        match slope.slant {
            // So a dot vanishes.
            Slant::Vertical if swapped || slope.height == 0 => Self::NONE,
            Slant::Vertical => Self::FULL,
            // How far across its pixel the side has come by the middle of the row.
            Slant::YMajor => Self {
                start: 2 * (((slope.progress(y) >> 9) & 511) + (slope.step >> 10)),
                step: 0,
                inverted: slope.leftward == (side == SpanSide::Right),
            },
            // How far through its row the side has come by the middle of each pixel.
            Slant::XMajor => {
                let column = slope.run(y).first - slope.upper.x.min(slope.lower.x);
                let start = (1024 * column + 511) * slope.height / slope.width % 1024;
                Self {
                    start: start % 1023,
                    step: 1024 * slope.height / slope.width,
                    inverted: side == SpanSide::Right,
                }
            }
        }
    }

    /// At a pixel of the run, counted from its left.
    #[inline]
    pub(super) fn at(self, pixel: i32) -> u8 {
        let part = ((self.start + pixel * self.step) >> 5).min(31) as u8;
        if self.inverted { 31 - part } else { part }
    }
}

#[inline]
pub(super) fn blend(upper: Pixel, lower: Pixel, coverage: u8) -> Pixel {
    if coverage == 0 {
        return lower;
    }
    let mixed = upper.mix(lower, coverage as u32 + 1, 5);
    if lower.alpha == 0 { upper.with_alpha(mixed.alpha) } else { mixed }
}
