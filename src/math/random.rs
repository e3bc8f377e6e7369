//! Seeded random numbers.

use core::ops::{Bound, Range, RangeBounds};

use super::{Angle, F32, Vec3};

const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
/// Stream 54, the one that PCG's published numbers are of.
const INCREMENT: u64 = 54 << 1 | 1;

/// Random numbers that a seed repeats: on the console, on the host, and in every release.
///
/// It is PCG32 (XSH RR), which is no good for secrets. A DS starts the same way every time, so for a
/// game that differs, seed it from the clock, or from the frame on which the player presses Start.
///
/// ```
/// use ferrids::{math::Random, prelude::*};
///
/// let mut random = Random::new(42);
/// let damage = random.int(1..=6);
/// let loot = random.choose(&["coin", "oil", "key"]);
/// let spark = random.direction() * random.fixed(fx!(0.05)..fx!(0.1));
/// assert_eq!(damage, 4);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("rand", "rng"))]
pub struct Random(u64);

impl Random {
    /// Any seed is good, and neighbouring seeds give unrelated numbers.
    pub const fn new(seed: u64) -> Self {
        let mut random = Self(INCREMENT.wrapping_add(seed));
        random.next_u32();
        random
    }

    /// Its whole state, to save.
    pub const fn to_bits(&self) -> u64 {
        self.0
    }

    /// Carries on from [`to_bits`](Self::to_bits).
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// 32 random bits.
    #[inline]
    pub const fn next_u32(&mut self) -> u32 {
        let state = self.0;
        self.0 = state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        (((state >> 18 ^ state) >> 27) as u32).rotate_right((state >> 59) as u32)
    }

    /// From 0 to one less than `count`, each as likely. Panics if `count` is zero.
    #[track_caller]
    pub fn below(&mut self, count: u32) -> u32 {
        assert!(count > 0, "the range is empty");
        loop {
            // Lemire's method, which seldom needs the division.
            let product = u64::from(self.next_u32()) * u64::from(count);
            if product as u32 >= count || product as u32 >= count.wrapping_neg() % count {
                return (product >> 32) as u32;
            }
        }
    }

    /// A whole number in a range such as `1..=6`, each as likely. Panics if the range is empty.
    #[track_caller]
    pub fn int(&mut self, range: impl RangeBounds<i32>) -> i32 {
        let end = |bound: Bound<&i32>, inward: i32, furthest: i32| match bound {
            Bound::Included(&end) => Some(end),
            Bound::Excluded(&end) => end.checked_add(inward),
            Bound::Unbounded => Some(furthest),
        };
        let ends = end(range.start_bound(), 1, i32::MIN).zip(end(range.end_bound(), -1, i32::MAX));
        let (first, last) = ends.filter(|(first, last)| first <= last).expect("the range is empty");
        first.wrapping_add_unsigned(match last.abs_diff(first).checked_add(1) {
            Some(count) => self.below(count),
            None => self.next_u32(),
        })
    }

    /// A number in a range, each as likely. Panics if the range is empty.
    #[track_caller]
    pub fn fixed(&mut self, range: Range<F32>) -> F32 {
        F32::from_bits(self.int(range.start.to_bits()..range.end.to_bits()))
    }

    /// Any angle.
    pub fn angle(&mut self) -> Angle {
        Angle::from_bits((self.next_u32() >> 17) as i32)
    }

    /// A vector of length one, as likely to point one way as any other.
    pub fn direction(&mut self) -> Vec3 {
        // Slices of a sphere that are equally thick have equal areas.
        let (y, around) = (F32::from_bits(self.int(-4096..=4096)), self.angle());
        let out = (F32::ONE - y * y).sqrt();
        Vec3::new(out * around.cos(), y, out * around.sin())
    }

    /// A point within `radius` of the origin, each as likely.
    pub fn in_sphere(&mut self, radius: F32) -> Vec3 {
        loop {
            let bits = self.next_u32() as i32;
            // Odd numbers from -1023 to 1023, so that no side is favoured.
            let [x, y, z] = [bits, bits << 10, bits << 20].map(|bits| bits >> 21 | 1);
            if x * x + y * y + z * z <= 1 << 20 {
                let scaled = |axis: i32| {
                    F32::wrap((i64::from(axis) * i64::from(radius.to_bits()) + 512) >> 10)
                };
                return Vec3::new(scaled(x), scaled(y), scaled(z));
            }
        }
    }

    /// True with this probability: never at 0, and always at 1.
    pub fn chance(&mut self, probability: F32) -> bool {
        ((self.next_u32() >> 20) as i32) < probability.to_bits()
    }

    /// True once in so many times, on average. Panics if `times` is zero.
    #[track_caller]
    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    /// One of the items, or `None` if there are none.
    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        (!items.is_empty()).then(|| &items[self.below(items.len() as u32) as usize])
    }

    /// Puts the items in any order, each as likely.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }
}
