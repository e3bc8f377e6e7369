//! The numbers inside a query: lengths in 16.16, from the query's own origin, and directions and
//! fractions in 2.30. With a normal in 20.12, a floor 500 units long would be an eighth of a unit out.

use core::ops::{Add, Neg, Sub};

pub(super) use crate::assets::collision::records::UNIT;
use crate::math::{F32, Vec3, unit};

/// How many more bits a length has than an [`F32`].
pub(super) const EXTRA: u32 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Vector {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

#[inline(always)]
pub(super) const fn fine(length: F32) -> i32 {
    length.to_bits() << EXTRA
}

#[inline(always)]
pub(super) fn coarse(length: i32) -> F32 {
    F32::from_bits((length + (1 << EXTRA >> 1)) >> EXTRA)
}

#[inline(always)]
pub(super) fn wide(a: i32, b: i32) -> i64 {
    i64::from(a) * i64::from(b)
}

/// Drops the 30 bits that a product with a fraction has gained, to nearest.
#[inline(always)]
pub(super) fn narrow(product: i64) -> i32 {
    ((product + (1 << 29)) >> 30) as i32
}

#[inline(always)]
pub(super) fn times(value: i32, fraction: i32) -> i32 {
    narrow(wide(value, fraction))
}

/// `part / whole` as a fraction, kept from 0 to 1.
#[inline]
pub(super) fn fraction(part: i64, whole: i64) -> i32 {
    if part <= 0 {
        0
    } else if part >= whole {
        UNIT
    } else {
        // The maths unit's divisor is a word.
        let excess = 32 - ((whole >> 31) as u32).leading_zeros();
        unit::divide(part >> excess << 30, (whole >> excess) as i32) as i32
    }
}

impl Vector {
    pub const ZERO: Self = Self::new(0, 0, 0);
    pub const UP: Self = Self::new(0, UNIT, 0);

    #[inline(always)]
    pub const fn new(x: i32, y: i32, z: i32) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub const fn vertical(y: i32) -> Self {
        Self::new(0, y, 0)
    }

    #[inline(always)]
    pub const fn bits(vector: Vec3) -> Self {
        Self::new(vector.x.to_bits(), vector.y.to_bits(), vector.z.to_bits())
    }

    #[inline(always)]
    pub fn from_words([x, y, z]: [u32; 3]) -> Self {
        Self::new(x as i32, y as i32, z as i32)
    }

    /// The same direction, halved until no axis has more than `bits` bits.
    pub fn shortened(self, bits: u32) -> Self {
        let excess = (32 - self.magnitudes().leading_zeros()).saturating_sub(bits);
        self.map(|axis| axis >> excess)
    }

    #[inline(always)]
    pub fn map(self, change: impl Fn(i32) -> i32) -> Self {
        Self::new(change(self.x), change(self.y), change(self.z))
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(i32, i32) -> i32) -> Self {
        Self::new(combine(self.x, other.x), combine(self.y, other.y), combine(self.z, other.z))
    }

    /// A number with as many bits as the longest axis.
    #[inline(always)]
    pub fn magnitudes(self) -> u32 {
        self.x.unsigned_abs() | self.y.unsigned_abs() | self.z.unsigned_abs()
    }

    #[inline(always)]
    pub fn level(self) -> Self {
        Self { y: 0, ..self }
    }

    /// At least the length over the map, and at most an eighth more.
    #[inline(always)]
    pub fn level_length(self) -> i32 {
        let (x, z) = (self.x.abs(), self.z.abs());
        x.max(z) + x.min(z) / 2
    }

    pub fn to_point(self) -> Vec3 {
        Vec3::new(coarse(self.x), coarse(self.y), coarse(self.z))
    }

    pub fn to_normal(self) -> Vec3 {
        self.map(|axis| axis >> 14).to_point()
    }

    #[inline(always)]
    pub fn wide_dot(self, other: Self) -> i64 {
        wide(self.x, other.x) + wide(self.y, other.y) + wide(self.z, other.z)
    }

    /// One of the two is a direction.
    #[inline(always)]
    pub fn dot(self, other: Self) -> i32 {
        narrow(self.wide_dot(other))
    }

    /// Of two directions.
    pub fn cross(self, other: Self) -> Self {
        let minor = |a, b, c, d| narrow(wide(a, b) - wide(c, d));
        Self::new(
            minor(self.y, other.z, self.z, other.y),
            minor(self.z, other.x, self.x, other.z),
            minor(self.x, other.y, self.y, other.x),
        )
    }

    /// A length times a fraction, or a direction times a length.
    #[inline(always)]
    pub fn times(self, factor: i32) -> Self {
        self.map(|axis| times(axis, factor))
    }

    /// Its direction and its length, or two zeros. No axis may be over 2^30.
    #[ferrids_macros::section(".itcm.collision.split")]
    #[inline(never)]
    pub fn split(self) -> (Self, i32) {
        if self == Self::ZERO {
            return (self, 0);
        }
        let spare = self.magnitudes().leading_zeros().saturating_sub(2);
        let long = self.map(|axis| axis << spare);
        let length = unit::sqrt(long.wide_dot(long) as u64) as i32;
        let inverse = unit::divide(1 << 59, length) as i32;
        (long.map(|axis| (wide(axis, inverse) >> 29) as i32), length >> spare)
    }

    /// Which axis is the longest.
    #[inline(always)]
    pub fn main_axis(self) -> Axis {
        let Self { x, y, z } = self.map(i32::abs);
        if y >= x && y >= z {
            Axis::Y
        } else if x >= z {
            Axis::X
        } else {
            Axis::Z
        }
    }

    /// With the axes shifted around, so that `last` is z.
    #[inline(always)]
    pub fn with_last(self, last: Axis) -> Self {
        match last {
            Axis::X => Self::new(self.y, self.z, self.x),
            Axis::Y => Self::new(self.z, self.x, self.y),
            Axis::Z => self,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Z,
}

impl Add for Vector {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i32::add)
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i32::sub)
    }
}

impl Neg for Vector {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.map(i32::neg)
    }
}
