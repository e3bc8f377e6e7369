//! The pixels of a polygon's side.
//!
//! StrikerX3 found this arithmetic by capturing every line from each corner of a console's screen.

use super::geometry::Place;

/// Steps have 18 bits of fraction.
const ONE: i32 = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slant {
    Vertical,
    /// One pixel to a row. Diagonals are among these.
    YMajor,
    /// Wider than it is high, so that a row has a run of pixels.
    XMajor,
}

/// Columns from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub first: i32,
    pub last: i32,
}

impl Run {
    #[inline(always)]
    pub(super) fn at(column: i32) -> Self {
        Self { first: column, last: column }
    }
}

/// A side, from its upper corner down to its lower one.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub upper: Place,
    pub lower: Place,
    pub width: i32,
    /// Zero only at the ends of a polygon that lies within one row.
    pub height: i32,
    /// Columns to a row.
    pub step: i32,
    pub slant: Slant,
    pub leftward: bool,
}

impl Slope {
    #[inline(always)]
    pub(super) fn new(upper: Place, lower: Place) -> Self {
        let (width, height) = ((lower.x - upper.x).abs(), lower.y - upper.y);
        // The reciprocal is rounded before it is multiplied, so most sides fall a little short.
        let (slant, step) = match width {
            0 => (Slant::Vertical, 0),
            _ if width == height => (Slant::YMajor, ONE),
            _ if width < height => (Slant::YMajor, width * (ONE / height)),
            _ => (Slant::XMajor, width * (ONE / height)),
        };
        Self { upper, lower, width, height, step, slant, leftward: lower.x < upper.x }
    }

    /// How far the side has come sideways at the top of row `y`, with the step's fraction.
    #[inline(always)]
    pub(super) fn progress(&self, y: i32) -> i32 {
        (y - self.upper.y) * self.step
    }

    /// The side's pixels on row `y`.
    #[inline(always)]
    pub(super) fn run(&self, y: i32) -> Run {
        let (near, far) = match self.slant {
            Slant::XMajor => {
                let start = self.progress(y) + ONE / 2;
                // The end is reckoned without the start's low nine bits. So a run can stop a pixel
                // before the next row's begins, and the line has a gap.
                (start >> 18, (((start & !0x1FF) + self.step) >> 18) - 1)
            }
            _ => (self.progress(y) >> 18, self.progress(y) >> 18),
        };
        match self.leftward {
            true => Run { first: self.upper.x - 1 - far, last: self.upper.x - 1 - near },
            false => Run { first: self.upper.x + near, last: self.upper.x + far },
        }
    }

    /// Whether both join the same two places on the screen.
    #[inline(always)]
    pub(super) fn coincides_with(&self, other: &Self) -> bool {
        self.upper == other.upper && self.lower == other.lower
    }
}
