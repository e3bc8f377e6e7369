//! Colour, texture coordinates and depth: down each side to a span's ends, then across the span.
//!
//! Perspective is corrected by one coarse factor for all values, as Arisotura found. Where both ends
//! have the same round w, the hardware interpolates in a straight line instead, as StrikerX3 found.

use core::ops::Range;

use super::block::{Columns, block_at, blocks, each};
use super::geometry::Varyings;
use super::lanes::Lanes;
use super::slope::Slope;

/// A part of the way from one value to another.
#[derive(Clone, Copy)]
pub(super) enum Fraction {
    /// So many parts in `1 << bits`.
    Coarse { parts: u32, bits: u32 },
    /// In 32 bits of fraction.
    Linear(i64),
}

impl Fraction {
    #[inline(always)]
    fn linear(position: i32, length: i32) -> Self {
        Self::Linear((((position as u64) << 32) / length as u64) as i64)
    }

    /// `part / whole`, rounded down to `bits` bits.
    #[inline(always)]
    fn coarse(part: i32, whole: i32, bits: u32) -> Self {
        Self::Coarse { parts: ((part as u32) << bits).checked_div(whole as u32).unwrap_or(0), bits }
    }

    /// Rounds down as exact division would. The bias outweighs what a linear fraction loses on a
    /// difference of 16 bits, and is less than the 512th by which true results differ.
    #[inline(always)]
    fn between(self, from: i32, to: i32) -> i32 {
        let difference = (to - from) as i64;
        from + match self {
            Self::Coarse { parts, bits } => ((difference * parts as i64) >> bits) as i32,
            Self::Linear(fraction) => ((difference * fraction + (1 << 17)) >> 32) as i32,
        }
    }

    #[inline(always)]
    pub(super) fn lanes<const N: usize>(self, from: Lanes<N>, to: Lanes<N>) -> Lanes<N> {
        match self {
            Self::Coarse { parts, bits } => from.toward(to, parts, bits),
            Self::Linear(_) => Lanes::from_fn(|lane| self.between(from.get(lane), to.get(lane))),
        }
    }
}

/// Z, which is linear on the screen, and coarse. `docs/renderer.md` states the formula.
#[derive(Clone, Copy)]
struct ZLine {
    /// The nearer end's depth.
    nearest: i32,
    /// What is added to that, in units of `1 << unit`, with 22 bits of fraction: at position 0, and
    /// for each position after.
    start: i64,
    step: i64,
    unit: u32,
}

impl ZLine {
    /// The difference between the ends is cut to whole units.
    #[inline(always)]
    fn new(from: i32, to: i32, length: i32, unit: u32) -> Self {
        let rate = (from.abs_diff(to) >> unit) as i64 * ((1 << 22) / length as u32) as i64;
        let (start, step) = if from <= to { (0, rate) } else { (rate * length as i64, -rate) };
        Self { nearest: from.min(to), start, step, unit }
    }

    /// Down a side, it moves in units so large that the ends differ by under 1,024 of them.
    #[inline(always)]
    fn down(from: i32, to: i32, length: i32) -> Self {
        Self::new(from, to, length, u32::BITS - (from.abs_diff(to) >> 10).leading_zeros())
    }

    #[inline(always)]
    fn at(&self, position: i32) -> i32 {
        self.nearest + ((((self.start + self.step * position as i64) >> 22) as i32) << self.unit)
    }
}

/// The values down a side.
pub(super) struct SideInterpolator {
    from: Varyings,
    to: Varyings,
    /// The row at which the position is 0.
    first: i32,
    length: i32,
    /// The factor's dividend for each position; and its divisor at 0, and for each position after.
    part: i32,
    whole: i32,
    whole_step: i32,
    is_linear: bool,
    z: ZLine,
}

impl SideInterpolator {
    /// For a side in the polygon's left chain, or its right.
    #[inline(always)]
    pub(super) fn new(slope: &Slope, from: Varyings, to: Varyings, is_left: bool) -> Self {
        let length = slope.height.max(1);
        // The span ends at the run's outer pixel. On a side that spreads outward, that is the row's last.
        let spreads = slope.width >= length && slope.leftward == is_left;
        // The weights lose their lowest bit, except that the divisor rounds an odd one up before an even.
        let (near, far) = (from.w >> 1, to.w >> 1);
        Self {
            from,
            to,
            first: slope.upper.y - i32::from(spreads),
            length,
            part: near,
            whole: length * far,
            whole_step: near + (from.w & !to.w & 1) - far,
            is_linear: from.w == to.w && from.w & 0x7E == 0,
            z: ZLine::down(from.depth, to.depth, length),
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, y: i32, w_buffering: bool) -> Varyings {
        let (from, to, position) = (&self.from, &self.to, y - self.first);
        let whole = self.whole + position * self.whole_step;
        let perspective = Fraction::coarse(position * self.part, whole, 9);
        let depth = match w_buffering {
            true => perspective.between(from.depth, to.depth),
            false => self.z.at(position),
        };
        match self.is_linear {
            true => from.toward(to, Fraction::linear(position, self.length), depth),
            false => from.toward(to, perspective, depth),
        }
    }
}

impl Varyings {
    #[inline(always)]
    fn toward(&self, to: &Self, fraction: Fraction, depth: i32) -> Self {
        Self {
            color: fraction.lanes(self.color, to.color),
            tex_coord: fraction.lanes(self.tex_coord, to.tex_coord),
            depth,
            w: fraction.between(self.w, to.w),
        }
    }
}

/// The values along a span, by the column of the screen. Its last pixel falls one step short of the
/// right end's.
pub(super) struct SpanInterpolator<'a> {
    pub from: &'a Varyings,
    pub to: &'a Varyings,
    first: i32,
    length: i32,
}

impl<'a> SpanInterpolator<'a> {
    #[inline(always)]
    pub(super) fn new([from, to]: &'a [Varyings; 2], first: i32, length: i32) -> Self {
        Self { from, to, first, length }
    }

    /// Whether colour and texture coordinates go without [`perspective`](Self::perspective).
    #[inline(always)]
    pub(super) fn is_linear(&self) -> bool {
        self.from.w == self.to.w && self.from.w & 0x7F == 0
    }

    /// For colour and texture coordinates.
    #[inline(always)]
    pub(super) fn fraction(&self, x: usize, parts: &Columns<u16>) -> Fraction {
        match self.is_linear() {
            true => Fraction::linear(x as i32 - self.first, self.length),
            false => Fraction::Coarse { parts: parts[x].into(), bits: 8 },
        }
    }

    /// Finds how far each column is from the left end to the right in perspective, in 256ths.
    #[inline(always)]
    pub(super) fn perspective(&self, columns: &Range<usize>, parts: &mut Columns<u16>) {
        // Vector units divide only floats. These are whole numbers under 2^33, and so exact. The
        // divisor is under 2^25, so rounding to 28 bits of fraction never reaches the next whole
        // quotient. Adding 2^24 does that, and leaves the quotient among the float's bits.
        const ALIGN: f64 = (1 << 24) as f64;
        let (near, far) = (f64::from(self.from.w), f64::from(self.to.w));
        // Nothing of nothing is 0.
        let whole = f64::from(self.length) * far + f64::MIN_POSITIVE;
        for x in blocks(columns) {
            let start = f64::from(x as i32 - self.first);
            let (part, whole) = (256.0 * near * start, whole + (near - far) * start);
            *block_at(parts, x) = each(|i| {
                let quotient = (part + 256.0 * near * i as f64) / (whole + (near - far) * i as f64);
                ((quotient + ALIGN).to_bits() >> 28) as u16
            });
        }
    }

    #[inline(always)]
    pub(super) fn depths<const W: bool>(&self) -> Depths<W> {
        let (from, to) = (self.from.depth, self.to.depth);
        if W {
            return Depths { start: (from as i64) << 8, step: (to - from) as i64 };
        }
        // Across a span, the difference loses nine bits, but the steps do not.
        let ZLine { nearest, start, step, .. } = ZLine::new(from, to, self.length, 9);
        Depths { start: ((nearest as i64) << 13) + start - step * self.first as i64, step }
    }
}

/// The depths along a span. `W` is whether they are w, which goes by perspective, and not z.
#[derive(Clone, Copy)]
pub(super) struct Depths<const W: bool> {
    start: i64,
    step: i64,
}

impl<const W: bool> Depths<W> {
    #[inline(always)]
    pub(super) fn at(self, x: usize, parts: &Columns<u16>) -> i32 {
        match W {
            true => ((self.start + self.step * parts[x] as i64) >> 8) as i32,
            false => ((self.start + self.step * x as i64) >> 13) as i32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn perspective_in_floats_is_that_of_whole_numbers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let ends = [0; 2].map(|_| Varyings {
                w: rng.i32(0..=0xFFFF) >> rng.u32(..17),
                ..Varyings::default()
            });
            let (length, mut parts) = (rng.i32(1..=512), [0; _]);
            let shown = length.min(256);
            SpanInterpolator::new(&ends, 0, length).perspective(&(0..shown as usize), &mut parts);
            for x in 0..shown {
                let part = i64::from(x * ends[0].w);
                let exact = (part << 8).checked_div(part + i64::from((length - x) * ends[1].w));
                assert_eq!(i64::from(parts[x as usize]), exact.unwrap_or(0));
            }
        }
    }

    #[test]
    fn a_linear_fraction_rounds_as_exact_division_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let (length, from, to) = (rng.i32(1..=512), rng.i16(..).into(), rng.i16(..).into());
            let position = rng.i32(0..=length);
            let exact = from + i32::div_euclid((to - from) * position, length);
            assert_eq!(Fraction::linear(position, length).between(from, to), exact);
        }
    }
}
