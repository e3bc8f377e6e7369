//! Vectors of [`F32`].

use core::fmt;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{F32, unit};

/// A point or a direction in space. Write a constant with [`vec3!`](crate::vec3).
///
/// The operators round and overflow as [`F32`]'s do. A vector's dot product with itself wraps once
/// it is over 724 long, so compare distances with [`length`](Self::length), which cannot.
///
/// ```
/// use ferrids::prelude::*;
///
/// let (hero, door) = (vec3!(1, 0, 1), vec3!(4, 0, 5));
/// assert_eq!((door - hero).length(), fx!(5));
/// assert_eq!(hero.lerp(door, fx!(0.5)), vec3!(2.5, 0, 3));
/// assert_eq!(Vec3::X.cross(Vec3::Y), Vec3::Z);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Vec3 {
    /// To the right.
    pub x: F32,
    /// Up.
    pub y: F32,
    /// Toward the viewer.
    pub z: F32,
}

/// A point with a fourth component, as a [`Mat4`](super::Mat4) takes and gives. After the
/// projection these are its *clip coordinates*.
///
/// They are not yet a place on the screen: that takes a division by `w`, which
/// [`Viewport::project`](crate::gx::Viewport::project) does.
///
/// ```
/// use ferrids::prelude::*;
///
/// let clip = vec3!(1, 1, 0).extend(fx!(2));
/// assert_eq!(Viewport::FULL.project(clip), Some((192, 48)));
/// assert_eq!(clip.truncate(), vec3!(1, 1, 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Vec4 {
    /// In view from `-w` to `w`, left to right.
    pub x: F32,
    /// In view from `-w` to `w`, bottom to top.
    pub y: F32,
    /// In view from `-w` to `w`, near to far.
    pub z: F32,
    /// Under a perspective projection, the distance along the line of sight.
    pub w: F32,
}

/// The sum of products at full width, rounded down once and wrapped: the 3D engine's way.
#[inline]
pub(super) fn dot<const N: usize>(a: [F32; N], b: [F32; N]) -> F32 {
    let sum = (0..N).fold(0i64, |sum, i| sum.wrapping_add(product(a[i], b[i])));
    F32::wrap(sum >> F32::FRACTION_BITS)
}

#[inline]
fn product(a: F32, b: F32) -> i64 {
    i64::from(a.to_bits()) * i64::from(b.to_bits())
}

impl Vec3 {
    /// The origin.
    pub const ZERO: Self = Self::splat(F32::ZERO);
    /// (1, 0, 0)
    pub const X: Self = Self { x: F32::ONE, ..Self::ZERO };
    /// (0, 1, 0)
    pub const Y: Self = Self { y: F32::ONE, ..Self::ZERO };
    /// (0, 0, 1)
    pub const Z: Self = Self { z: F32::ONE, ..Self::ZERO };

    /// From components. For constants there is [`vec3!`](crate::vec3).
    #[inline]
    pub const fn new(x: F32, y: F32, z: F32) -> Self {
        Self { x, y, z }
    }

    /// The same value three times.
    #[inline]
    pub const fn splat(value: F32) -> Self {
        Self::new(value, value, value)
    }

    /// x, y and z.
    #[inline]
    pub const fn to_array(self) -> [F32; 3] {
        [self.x, self.y, self.z]
    }

    /// With a fourth component.
    #[inline]
    pub const fn extend(self, w: F32) -> Vec4 {
        Vec4::new(self.x, self.y, self.z, w)
    }

    /// The dot product, summed at full width and rounded down once. Wraps on overflow.
    #[doc(alias = "dotf32")]
    #[inline]
    pub fn dot(self, other: Self) -> F32 {
        dot(self.to_array(), other.to_array())
    }

    /// The cross product, with each component rounded down once. Wraps on overflow.
    #[doc(alias = "crossf32")]
    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let minor = |a: F32, b: F32, c: F32, d: F32| {
            F32::wrap(product(a, b).wrapping_sub(product(c, d)) >> F32::FRACTION_BITS)
        };
        Self::new(
            minor(self.y, other.z, self.z, other.y),
            minor(self.z, other.x, self.x, other.z),
            minor(self.x, other.y, self.y, other.x),
        )
    }

    /// The length, rounded down. Saturates, and cannot overflow on the way.
    #[inline]
    pub fn length(self) -> F32 {
        let squares = self.to_array().iter().map(|&axis| product(axis, axis) as u64).sum();
        F32::clamp_wide(unit::sqrt(squares).into())
    }

    /// The same direction at length one; zero stays zero. Each component is within two units of
    /// 20.12, for a vector of any length.
    #[doc(alias = "normalizef32")]
    #[inline]
    pub fn normalize(self) -> Self {
        // Scale the longest component to 15 bits, so that every product fits in a word. That costs
        // less than the maths unit's root and three divisions.
        let (x, y, z) = (self.x.to_bits(), self.y.to_bits(), self.z.to_bits());
        let magnitude = |bits: i32| bits ^ (bits >> 31);
        let spare = (magnitude(x) | magnitude(y) | magnitude(z)).leading_zeros() - 1;
        let (x, y, z) = (x << spare >> 16, y << spare >> 16, z << spare >> 16);
        let squares = (x * x) as u32 + (y * y) as u32 + (z * z) as u32;

        let step = (squares >> ROOT_STEP_BITS) as usize;
        let Some(&[from, to]) = INVERSE_ROOT.get(step..step + 2).and_then(|pair| pair.as_array())
        else {
            return Self::ZERO;
        };
        let past = (squares >> (ROOT_STEP_BITS - 8)) as i32 & 0xFF;
        let scale = i32::from(from) + (((i32::from(to) - i32::from(from)) * past) >> 8);
        let scaled = |bits: i32| F32::from_bits((bits * scale + (1 << 16)) >> 17);
        Self::new(scaled(x), scaled(y), scaled(z))
    }

    /// `self` at `t` = 0, `other` at `t` = 1, and a straight line through both.
    #[inline]
    #[track_caller]
    pub fn lerp(self, other: Self, t: F32) -> Self {
        self + (other - self) * t
    }
}

const ROOT_STEP_BITS: u32 = 23;

/// 2^29 over the square root of `index << ROOT_STEP_BITS`. Only a zero vector reads below 32.
#[ferrids_macros::section(".dtcm.inverse_root")]
static INVERSE_ROOT: [u16; 386] = {
    let mut table = [0; 386];
    let mut step = 32;
    while step < table.len() {
        table[step] = ((1 << (60 - ROOT_STEP_BITS)) / step as u64).isqrt().div_ceil(2) as u16;
        step += 1;
    }
    table
};

impl Vec4 {
    /// From components.
    #[inline]
    pub const fn new(x: F32, y: F32, z: F32, w: F32) -> Self {
        Self { x, y, z, w }
    }

    /// x, y, z and w.
    #[inline]
    pub const fn to_array(self) -> [F32; 4] {
        [self.x, self.y, self.z, self.w]
    }

    /// Without `w`.
    #[inline]
    pub const fn truncate(self) -> Vec3 {
        Vec3::new(self.x, self.y, self.z)
    }
}

macro_rules! operators {
    ($name:ident { $first:ident $(, $axis:ident)* }, $length:literal) => {
        operators!(@each $name { $first $(, $axis)* }, Add::add);
        operators!(@each $name { $first $(, $axis)* }, Sub::sub);
        operators!(@scalar $name { $first $(, $axis)* }, Mul::mul, F32);
        operators!(@scalar $name { $first $(, $axis)* }, Mul::mul, i32);
        operators!(@scalar $name { $first $(, $axis)* }, Div::div, F32);
        operators!(@scalar $name { $first $(, $axis)* }, Div::div, i32);
        operators!(@assign $name, AddAssign::add_assign, Self, Add::add);
        operators!(@assign $name, SubAssign::sub_assign, Self, Sub::sub);
        operators!(@assign $name, MulAssign::mul_assign, F32, Mul::mul);

        impl Neg for $name {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn neg(self) -> Self {
                Self::new(-self.$first $(, -self.$axis)*)
            }
        }

        impl From<[F32; $length]> for $name {
            #[inline]
            fn from([$first $(, $axis)*]: [F32; $length]) -> Self {
                Self::new($first $(, $axis)*)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_tuple(f, &self.to_array())
            }
        }
    };
    (@each $name:ident { $($axis:ident),* }, $op:ident::$method:ident) => {
        impl $op for $name {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                Self::new($(self.$axis.$method(other.$axis)),*)
            }
        }
    };
    (@scalar $name:ident { $($axis:ident),* }, $op:ident::$method:ident, $scalar:ty) => {
        impl $op<$scalar> for $name {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $method(self, scalar: $scalar) -> Self {
                Self::new($(self.$axis.$method(scalar)),*)
            }
        }
    };
    (@assign $name:ident, $op:ident::$method:ident, $other:ty, $plain:path) => {
        impl $op<$other> for $name {
            #[inline]
            #[track_caller]
            fn $method(&mut self, other: $other) {
                *self = $plain(*self, other);
            }
        }
    };
}

operators!(Vec3 { x, y, z }, 3);
operators!(Vec4 { x, y, z, w }, 4);

/// `(a, b, c)`, with the formatter's width and precision applied to each item.
pub(super) fn write_tuple(f: &mut fmt::Formatter<'_>, items: &[impl fmt::Display]) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "(" } else { ", " })?;
        fmt::Display::fmt(item, f)?;
    }
    f.write_str(")")
}
