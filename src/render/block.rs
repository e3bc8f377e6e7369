//! Eight pixels at a time, in 16-bit numbers where possible, so that the compiler can use the vector
//! instructions that every x86-64, AArch64 and WebAssembly engine has.
//!
//! A block may reach past its span. What is computed there means nothing, so arithmetic wraps.

use core::ops::Range;

use super::WIDTH;

pub(super) const BLOCK: usize = 8;

/// A value for each of eight neighbouring pixels.
pub(super) type Block<T> = [T; BLOCK];

/// A value for each column, with room for a block that starts in the last.
pub(super) type Columns<T> = [T; WIDTH + BLOCK];

#[inline(always)]
pub(super) fn each<T>(value: impl Fn(usize) -> T) -> Block<T> {
    [value(0), value(1), value(2), value(3), value(4), value(5), value(6), value(7)]
}

/// The block that starts at column `x`.
#[inline(always)]
pub(super) fn block_at<T>(columns: &mut Columns<T>, x: usize) -> &mut Block<T> {
    columns[x % WIDTH..].first_chunk_mut().expect("there is room")
}

/// The first column of each block that it takes to cover `columns`.
#[inline(always)]
pub(super) fn blocks(columns: &Range<usize>) -> Blocks {
    Blocks(columns.clone())
}

/// `step_by` would do, but costs more to start than most spans can repay.
pub(super) struct Blocks(Range<usize>);

impl Iterator for Blocks {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let first = self.0.start;
        self.0.start += BLOCK;
        if first < self.0.end { Some(first) } else { None }
    }
}

/// A colour for each column: the two halves of its [word](super::Pixel::to_word).
pub(super) struct Colors {
    pub red_green: Columns<u16>,
    pub blue_alpha: Columns<u16>,
}

impl Colors {
    #[inline(always)]
    pub(super) fn get(&self, x: usize) -> u32 {
        self.red_green[x] as u32 | (self.blue_alpha[x] as u32) << 16
    }

    #[inline(always)]
    pub(super) fn set(&mut self, x: usize, word: u32) {
        (self.red_green[x], self.blue_alpha[x]) = (word as u16, (word >> 16) as u16);
    }
}

/// From one 16-bit value to another, which may be as much as 65,535 away.
#[derive(Clone, Copy)]
pub(super) struct Ramp {
    from: u16,
    /// The difference is `256 * high + low`.
    high: u16,
    low: u16,
}

impl Ramp {
    #[inline(always)]
    pub(super) fn new(from: i32, to: i32) -> Self {
        Self { from: from as u16, high: ((to - from) >> 8) as u16, low: (to - from) as u16 & 0xFF }
    }

    /// So many 256ths of the way, rounded down.
    #[inline(always)]
    pub(super) fn at(self, parts: &Block<u16>) -> Block<u16> {
        each(|i| {
            let rise =
                self.high.wrapping_mul(parts[i]).wrapping_add(self.low.wrapping_mul(parts[i]) >> 8);
            self.from.wrapping_add(rise)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Ramp, each};

    #[test]
    fn a_ramp_rounds_as_wide_arithmetic_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let [from, to] = [0; 2].map(|_| [0, 0xFFFF, rng.i32(0..=0xFFFF)][rng.usize(..3)]);
            let first = rng.u16(..=249);
            let parts = each(|i| first + i as u16);
            let exact = parts.map(|parts| (from + (((to - from) * i32::from(parts)) >> 8)) as u16);
            assert_eq!(Ramp::new(from, to).at(&parts), exact);
        }
    }
}
