//! Colour, texture coordinates and depth: down each side to a span's ends, then across the span.
//!
//! Perspective is corrected by one coarse factor for all values, as Arisotura found. Where both ends
//! have the same round w, the hardware interpolates in a straight line instead, as StrikerX3 found.

use super::geometry::Varyings;
use super::slope::Slope;
use super::span::{Span, SpanSide};

/// A part of the way from one value to another, in 32 bits of fraction.
#[derive(Clone, Copy)]
pub(super) struct Fraction(i64);

impl Fraction {
    #[inline]
    fn linear(position: i32, length: i32) -> Self {
        Self(((position as u64) << 32).div_euclid(length as u64) as i64)
    }

    /// `part / whole`, rounded down to `bits` bits.
    #[inline]
    fn coarse(part: i32, whole: i32, bits: u32) -> Self {
        let factor = ((part as u32) << bits).checked_div(whole as u32).unwrap_or(0);
        Self(i64::from(factor) << (32 - bits))
    }

    /// Rounds down as exact division would. The bias outweighs what a linear fraction loses on a
    /// difference of 16 bits, and is less than the 512th by which true results differ.
    #[inline]
    fn between(self, from: i32, to: i32) -> i32 {
        from + (((to - from) as i64 * self.0 + (1 << 17)) >> 32) as i32
    }

    #[inline]
    pub(super) fn color(self, from: &Varyings, to: &Varyings) -> [i32; 3] {
        let (from, to) = (&from.color, &to.color);
        [self.between(from[0], to[0]), self.between(from[1], to[1]), self.between(from[2], to[2])]
    }

    #[inline]
    pub(super) fn tex_coord(self, from: &Varyings, to: &Varyings) -> [i32; 2] {
        let (from, to) = (&from.tex_coord, &to.tex_coord);
        [self.between(from[0], to[0]), self.between(from[1], to[1])]
    }
}

/// Z, which is linear on the screen, and coarse. `docs/renderer.md` states the formula.
#[derive(Clone, Copy)]
struct ZLine {
    /// The nearer end's depth and position.
    nearest: i32,
    origin: i32,
    /// The difference between the ends.
    range: i32,
    /// One position's share of the whole, in 22 bits of fraction.
    share: i32,
}

impl ZLine {
    #[inline]
    fn new(from: i32, to: i32, length: i32) -> Self {
        let origin = if from <= to { 0 } else { length };
        Self { nearest: from.min(to), origin, range: (to - from).abs(), share: (1 << 22) / length }
    }

    #[inline]
    fn part_of(self, amount: i32, position: i32) -> i32 {
        ((amount as i64 * ((position - self.origin).abs() * self.share) as i64) >> 22) as i32
    }

    /// Down a side, it moves in units so large that the range is under 1,024 of them.
    #[inline]
    fn down(self, position: i32) -> i32 {
        let unit = i32::BITS - (self.range >> 10).leading_zeros();
        self.nearest + (self.part_of(self.range >> unit, position) << unit)
    }

    /// Across a span, the range loses nine bits.
    #[inline]
    fn across(self, position: i32) -> i32 {
        self.nearest + self.part_of(self.range & !0x1FF, position)
    }
}

/// The values where an edge of the left or right chain meets row `y`.
#[inline(always)]
pub(super) fn down_side(slope: &Slope, chain: SpanSide, y: i32, w_buffering: bool) -> Varyings {
    let (from, to, length) = (&slope.upper.values, &slope.lower.values, slope.height);
    if length == 0 {
        return *from;
    }
    // The span ends at the run's outer pixel. On a side that spreads outward, that is the row's last.
    let spreads = slope.width >= length && slope.leftward == (chain == SpanSide::Left);
    let position = y - slope.upper.y + i32::from(spreads);

    // The weights lose their lowest bit, except that the divisor rounds an odd one up before an even.
    let (near, far) = (from.w >> 1, to.w >> 1);
    let whole = position * (near + (from.w & !to.w & 1)) + (length - position) * far;
    let perspective = Fraction::coarse(position * near, whole, 9);
    let is_linear = from.w == to.w && from.w & 0x7E == 0;
    let fraction = if is_linear { Fraction::linear(position, length) } else { perspective };

    let depth = match w_buffering {
        true => perspective.between(from.depth, to.depth),
        false => ZLine::new(from.depth, to.depth, length).down(position),
    };
    Varyings {
        color: fraction.color(from, to),
        tex_coord: fraction.tex_coord(from, to),
        depth,
        w: fraction.between(from.w, to.w),
    }
}

/// The values along a span. Its last pixel falls one step short of the right end's.
pub(super) struct SpanInterpolator {
    pub from: Varyings,
    pub to: Varyings,
    first: i32,
    length: i32,
    is_linear: bool,
    /// `None` under w-buffering.
    z: Option<ZLine>,
}

impl SpanInterpolator {
    #[inline]
    pub(super) fn new(span: &Span, w_buffering: bool) -> Self {
        let (from, to, length) = (span.left.values, span.right.values, span.length());
        Self {
            from,
            to,
            first: span.left.run.first,
            length,
            is_linear: from.w == to.w && from.w & 0x7F == 0,
            z: (!w_buffering).then(|| ZLine::new(from.depth, to.depth, length)),
        }
    }

    #[inline(always)]
    pub(super) fn is_usual(&self) -> bool {
        !self.is_linear && self.z.is_some()
    }

    #[inline]
    fn perspective(&self, position: i32) -> Fraction {
        let part = position * self.from.w;
        Fraction::coarse(part, part + (self.length - position) * self.to.w, 8)
    }

    /// For colour and texture coordinates, in column `x` of the screen.
    #[inline]
    pub(super) fn fraction(&self, x: i32) -> Fraction {
        match self.is_linear {
            true => Fraction::linear(x - self.first, self.length),
            false => self.perspective(x - self.first),
        }
    }

    #[inline]
    pub(super) fn depth(&self, x: i32) -> i32 {
        match self.z {
            Some(z) => z.across(x - self.first),
            None => self.perspective(x - self.first).between(self.from.depth, self.to.depth),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Fraction;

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
