//! Places and directions on a plane.

use core::fmt;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Angle, F32, Vec3, vector};

/// A place, a size or a speed in 2D. Write a constant with [`vec2!`](crate::vec2).
///
/// A plain `Vec2` holds [`F32`]s, for what moves by less than a pixel. A `Vec2<i32>` holds whole
/// pixels. Either converts to the other, rounding down, and to and from a tuple or an array.
///
/// ```
/// use ferrids::{math::Vec2, prelude::*, vec2};
///
/// let mut place = vec2!(10, 20);
/// place += vec2!(3, 4).normalize() * fx!(2.5);
/// assert_eq!(place.round(), Vec2::new(12, 22));
///
/// let touch: Vec2<i32> = (15, 26).into();
/// assert_eq!((touch - place.round()).to_fixed().length(), fx!(5));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias("Vector2D", "point"))]
#[repr(C)]
pub struct Vec2<T = F32> {
    /// To the right.
    pub x: T,
    /// Down, on a screen or a map.
    pub y: T,
}

impl<T> Vec2<T> {
    /// From components.
    #[inline]
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }

    /// With a function applied to each component.
    #[inline]
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Vec2<U> {
        Vec2::new(change(self.x), change(self.y))
    }
}

impl<T: Copy> Vec2<T> {
    /// The same value twice.
    #[inline]
    pub const fn splat(value: T) -> Self {
        Self::new(value, value)
    }

    /// x and y.
    #[inline]
    pub const fn to_array(self) -> [T; 2] {
        [self.x, self.y]
    }
}

impl<T: Ord> Vec2<T> {
    /// The lesser on each axis.
    #[inline]
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        Self::new(self.x.min(other.x), self.y.min(other.y))
    }

    /// The greater on each axis.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y))
    }

    /// Kept from `low` to `high` on each axis. Where they cross, `low` wins.
    #[inline]
    #[must_use]
    pub fn clamp(self, low: Self, high: Self) -> Self {
        self.min(high).max(low)
    }
}

impl Vec2<i32> {
    /// The same place in [`F32`]s. Panics if it is out of their range.
    #[inline]
    #[track_caller]
    pub const fn to_fixed(self) -> Vec2 {
        Vec2::new(F32::from_int(self.x), F32::from_int(self.y))
    }
}

impl Vec2 {
    /// The origin. In pixels, it is `Vec2::new(0, 0)`.
    pub const ZERO: Self = Self::splat(F32::ZERO);
    /// (1, 0)
    pub const X: Self = Self::new(F32::ONE, F32::ZERO);
    /// (0, 1)
    pub const Y: Self = Self::new(F32::ZERO, F32::ONE);

    /// A direction of length one. Zero is to the right, and 90 degrees is down the screen.
    #[inline]
    pub const fn from_angle(angle: Angle) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    /// The way that it points, as [`from_angle`](Self::from_angle) measures it.
    #[inline]
    pub fn angle(self) -> Angle {
        Angle::atan2(self.y, self.x)
    }

    /// The pixel that it is in.
    #[inline]
    pub const fn floor(self) -> Vec2<i32> {
        Vec2::new(self.x.floor(), self.y.floor())
    }

    /// The nearest whole numbers; halves round up.
    #[inline]
    pub const fn round(self) -> Vec2<i32> {
        Vec2::new(self.x.round(), self.y.round())
    }

    /// The magnitude of each component.
    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs())
    }

    /// With a third component.
    #[inline]
    pub const fn extend(self, z: F32) -> Vec3 {
        Vec3::new(self.x, self.y, z)
    }

    /// The dot product, summed at full width and rounded down once. Wraps on overflow, as that of
    /// two vectors over 724 long can.
    #[inline]
    pub fn dot(self, other: Self) -> F32 {
        vector::dot(self.to_array(), other.to_array())
    }

    /// Positive if `other` points clockwise of this on the screen, and negative if anticlockwise.
    /// It rounds and wraps as [`dot`](Self::dot) does.
    #[doc(alias = "perp_dot")]
    #[inline]
    pub fn cross(self, other: Self) -> F32 {
        self.extend(F32::ZERO).cross(other.extend(F32::ZERO)).z
    }

    /// The length, rounded down. Saturates, and cannot overflow on the way.
    #[doc(alias = "magnitude")]
    #[inline]
    pub fn length(self) -> F32 {
        self.extend(F32::ZERO).length()
    }

    /// How far it is to another place.
    #[inline]
    #[track_caller]
    pub fn distance(self, other: Self) -> F32 {
        (other - self).length()
    }

    /// The same direction at length one; zero stays zero. As accurate as [`Vec3::normalize`].
    #[inline]
    #[must_use]
    pub fn normalize(self) -> Self {
        let Vec3 { x, y, .. } = self.extend(F32::ZERO).normalize();
        Self::new(x, y)
    }

    /// Turned about the origin, clockwise on the screen.
    #[inline]
    #[must_use]
    pub fn rotate(self, angle: Angle) -> Self {
        let (sin, cos) = (angle.sin(), angle.cos());
        Self::new(self.dot(Self::new(cos, -sin)), self.dot(Self::new(sin, cos)))
    }

    /// `self` at `t` = 0, `other` at `t` = 1, and a straight line through both.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn lerp(self, other: Self, t: F32) -> Self {
        self + (other - self) * t
    }
}

macro_rules! operators {
    (each $($op:ident::$method:ident, $assign:ident::$assign_method:ident;)*) => {$(
        impl<T: $op<Output = T>> $op for Vec2<T> {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                Self::new(self.x.$method(other.x), self.y.$method(other.y))
            }
        }

        impl<T: $assign> $assign for Vec2<T> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: Self) {
                self.x.$assign_method(other.x);
                self.y.$assign_method(other.y);
            }
        }
    )*};
    (scalar $($op:ident::$method:ident, $assign:ident::$assign_method:ident;)*) => {$(
        impl<T: $op<S, Output = T>, S: Copy> $op<S> for Vec2<T> {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $method(self, scalar: S) -> Self {
                Self::new(self.x.$method(scalar), self.y.$method(scalar))
            }
        }

        impl<T: $assign<S>, S: Copy> $assign<S> for Vec2<T> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, scalar: S) {
                self.x.$assign_method(scalar);
                self.y.$assign_method(scalar);
            }
        }
    )*};
}

operators!(each Add::add, AddAssign::add_assign; Sub::sub, SubAssign::sub_assign;);
operators!(scalar Mul::mul, MulAssign::mul_assign; Div::div, DivAssign::div_assign;);

impl<T: Neg<Output = T>> Neg for Vec2<T> {
    type Output = Self;
    #[inline]
    #[track_caller]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl<T> From<(T, T)> for Vec2<T> {
    #[inline]
    fn from((x, y): (T, T)) -> Self {
        Self::new(x, y)
    }
}

impl<T> From<[T; 2]> for Vec2<T> {
    #[inline]
    fn from([x, y]: [T; 2]) -> Self {
        Self::new(x, y)
    }
}

impl<T> From<Vec2<T>> for (T, T) {
    #[inline]
    fn from(Vec2 { x, y }: Vec2<T>) -> Self {
        (x, y)
    }
}

impl<T> From<Vec2<T>> for [T; 2] {
    #[inline]
    fn from(Vec2 { x, y }: Vec2<T>) -> Self {
        [x, y]
    }
}

/// As [`Vec2::to_fixed`].
impl From<Vec2<i32>> for Vec2 {
    #[inline]
    #[track_caller]
    fn from(pixel: Vec2<i32>) -> Self {
        pixel.to_fixed()
    }
}

/// As [`Vec2::to_fixed`].
impl From<(i32, i32)> for Vec2 {
    #[inline]
    #[track_caller]
    fn from((x, y): (i32, i32)) -> Self {
        Vec2::new(x, y).to_fixed()
    }
}

/// As [`Vec2::floor`].
impl From<Vec2> for Vec2<i32> {
    #[inline]
    fn from(place: Vec2) -> Self {
        place.floor()
    }
}

impl<T: fmt::Display> fmt::Display for Vec2<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        vector::write_tuple(f, &[&self.x, &self.y])
    }
}
