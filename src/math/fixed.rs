//! The four fixed-point formats of the 3D engine.

use core::fmt::{self, Write};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{reciprocal, unit};

/// The error of a conversion to a narrower format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfRange;

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the value is outside the range of the fixed-point format")
    }
}

impl core::error::Error for OutOfRange {}

/// One operation in its checked, saturating and wrapping forms, and as an operator.
macro_rules! operation {
    ($name:ident, $what:literal, [$($const:tt)?] $checked:ident $saturating:ident $wrapping:ident,
     $op:ident::$method:ident, $assign:ident::$assign_method:ident,
     |$a:ident, $b:ident| $wide:expr, defined if $defined:expr) => {
        impl $name {
            #[doc = concat!($what, ", or `None` if there is no such value in range.")]
            #[inline]
            pub $($const)? fn $checked(self, other: Self) -> Option<Self> {
                let ($a, $b) = (self.0 as i64, other.0 as i64);
                if $defined { Self::fit($wide) } else { None }
            }

            #[doc = concat!($what, ", clamped to the range.")]
            #[inline]
            #[track_caller]
            pub $($const)? fn $saturating(self, other: Self) -> Self {
                let ($a, $b) = (self.0 as i64, other.0 as i64);
                Self::clamp_wide($wide)
            }

            #[doc = concat!($what, ", with any bits above the range dropped.")]
            #[inline]
            #[track_caller]
            pub $($const)? fn $wrapping(self, other: Self) -> Self {
                let ($a, $b) = (self.0 as i64, other.0 as i64);
                Self::wrap($wide)
            }
        }

        operation!($name, $op::$method, $assign::$assign_method, Self, |$a, $b| {
            let $b = i64::from($b.0);
            $wide
        });
    };
    ($name:ident, $op:ident::$method:ident, $assign:ident::$assign_method:ident, $other:ty,
     |$a:ident, $b:ident| $wide:expr) => {
        impl $op<$other> for $name {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $method(self, $b: $other) -> Self {
                let $a = i64::from(self.0);
                Self::narrow($wide)
            }
        }

        impl $assign<$other> for $name {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: $other) {
                *self = $op::$method(*self, other);
            }
        }
    };
}

macro_rules! fixed {
    ($(#[$meta:meta])* $name:ident($int:ty), bits $bits:literal, fraction $fraction:literal,
     saturates $saturates:literal, range $range:literal) => {
        $(#[$meta])*
        ///
        /// # Rounding
        /// Conversion from a float rounds to nearest. Multiplication rounds down, as the 3D engine
        /// does, and so does the square root. Division rounds toward zero, and panics on a zero
        /// divisor in every form but `checked_div`.
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name($int);

        impl $name {
            /// How many bits lie after the binary point.
            pub const FRACTION_BITS: u32 = $fraction;
            /// Zero.
            pub const ZERO: Self = Self(0);
            /// The value closest to one.
            pub const ONE: Self = Self::from_int(1);
            /// The step between neighbouring values.
            pub const EPSILON: Self = Self(1);
            /// The lowest value.
            pub const MIN: Self = Self((-1i64 << ($bits - 1)) as $int);
            /// The highest value.
            pub const MAX: Self = Self(((1i64 << ($bits - 1)) - 1) as $int);

            /// The value whose raw integer is `bits`. Panics if the format has no such integer.
            #[inline]
            #[track_caller]
            pub const fn from_bits(bits: $int) -> Self {
                Self::fit(bits as i64).expect(concat!("bits out of range for ", stringify!($name)))
            }

            /// The raw integer.
            #[inline]
            pub const fn to_bits(self) -> $int {
                self.0
            }

            /// A whole number. Panics if it is out of range.
            #[inline]
            #[track_caller]
            pub const fn from_int(value: i32) -> Self {
                Self::convert((value as i64) << $fraction)
            }

            /// The nearest value. Panics if `value` is out of range or NaN.
            ///
            /// Called at run time, this links software floating point into the ROM.
            #[track_caller]
            pub const fn from_f64(value: f64) -> Self {
                assert!(!value.is_nan(), concat!("NaN is not a ", stringify!($name)));
                Self::convert(round(value * (1 << $fraction) as f64))
            }

            /// The nearest value, or `None` if `value` is out of range or NaN.
            pub const fn checked_from_f64(value: f64) -> Option<Self> {
                if value.is_nan() {
                    return None;
                }
                Self::fit_or_one(round(value * (1 << $fraction) as f64))
            }

            /// The exact value as a float.
            pub const fn to_f64(self) -> f64 {
                self.0 as f64 / (1 << $fraction) as f64
            }

            /// The greatest whole number that is not above the value.
            #[inline]
            pub const fn floor(self) -> i32 {
                self.0 as i32 >> $fraction
            }

            /// The nearest whole number; halves round up.
            #[inline]
            pub const fn round(self) -> i32 {
                ((self.0 as i32 >> ($fraction - 1)) + 1) >> 1
            }

            /// The magnitude. That of `MIN` is `MAX`.
            #[inline]
            pub const fn abs(self) -> Self {
                Self::clamp_wide((self.0 as i64).abs())
            }

            /// The square root. Panics on a negative value.
            #[doc(alias = "sqrtf32")]
            #[inline]
            #[track_caller]
            pub fn sqrt(self) -> Self {
                self.checked_sqrt().expect("square root of a negative number")
            }

            /// The square root, or `None` for a negative value.
            #[inline]
            pub fn checked_sqrt(self) -> Option<Self> {
                let bits = u32::try_from(self.0).ok()?;
                Some(Self(unit::sqrt(u64::from(bits) << $fraction) as $int))
            }

            #[inline]
            const fn fit(wide: i64) -> Option<Self> {
                let value = Self::wrap(wide);
                if value.0 as i64 == wide { Some(value) } else { None }
            }

            /// As `fit`, but 1.0 is always accepted, as the closest value that there is.
            #[inline]
            const fn fit_or_one(wide: i64) -> Option<Self> {
                if wide == 1 << $fraction { Some(Self::clamp_wide(wide)) } else { Self::fit(wide) }
            }

            #[inline]
            #[track_caller]
            const fn convert(wide: i64) -> Self {
                Self::fit_or_one(wide).expect(concat!(stringify!($name), " holds ", $range))
            }

            #[inline]
            pub(crate) const fn wrap(wide: i64) -> Self {
                Self(((wide as i32) << (32 - $bits) >> (32 - $bits)) as $int)
            }

            #[inline]
            pub(crate) const fn clamp_wide(wide: i64) -> Self {
                if wide < Self::MIN.0 as i64 {
                    Self::MIN
                } else if wide > Self::MAX.0 as i64 {
                    Self::MAX
                } else {
                    Self(wide as $int)
                }
            }

            /// What the operators do with a full-width result.
            #[inline]
            #[track_caller]
            pub(crate) const fn narrow(wide: i64) -> Self {
                if $saturates {
                    Self::clamp_wide(wide)
                } else if cfg!(debug_assertions) {
                    Self::fit(wide).expect(concat!(stringify!($name), " overflowed"))
                } else {
                    Self::wrap(wide)
                }
            }
        }

        operation!($name, "The sum", [const] checked_add saturating_add wrapping_add,
            Add::add, AddAssign::add_assign, |a, b| a + b, defined if true);
        operation!($name, "The difference", [const] checked_sub saturating_sub wrapping_sub,
            Sub::sub, SubAssign::sub_assign, |a, b| a - b, defined if true);
        operation!($name, "The product", [const] checked_mul saturating_mul wrapping_mul,
            Mul::mul, MulAssign::mul_assign, |a, b| (a * b) >> $fraction, defined if true);
        operation!($name, "The quotient", [] checked_div saturating_div wrapping_div,
            Div::div, DivAssign::div_assign, |a, b| reciprocal::divide(a as i32, b as i32, $fraction),
            defined if b != 0);
        operation!($name, Mul::mul, MulAssign::mul_assign, i32, |a, b| a * i64::from(b));
        operation!($name, Div::div, DivAssign::div_assign, i32, |a, b| quotient(a as i32, b));

        impl Neg for $name {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn neg(self) -> Self {
                Self::narrow(-i64::from(self.0))
            }
        }

        /// The shortest decimal that converts back to the same value, unless a precision is given.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_decimal(f, self.0.into(), $fraction)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

fixed! {
    /// The number to calculate with: 20.12, from -524,288 to just under 524,288 in steps of
    /// 1/4,096. It is not a float, despite libnds's name. Write a constant with [`fx!`](crate::fx).
    ///
    /// The steps are the same size everywhere, so a small product loses most of its digits, and the
    /// square of anything over 724 is out of range. As with Rust's integers, an operator that
    /// overflows panics in a debug build and wraps in a release build.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let speed = fx!(1.5);
    /// assert_eq!(speed * fx!(-0.25), fx!(-0.375));
    /// assert_eq!((speed * 3).floor(), 4);
    /// assert_eq!(fx!(0.01) * fx!(0.01), F32::ZERO);
    /// assert_eq!(fx!(725).checked_mul(fx!(725)), None);
    /// ```
    #[doc(alias("f32", "mulf32", "divf32", "inttof32", "floattof32"))]
    F32(i32), bits 32, fraction 12, saturates false, range "-524288 to just under 524288"
}

fixed! {
    /// A vertex coordinate: 4.12, from -8 to just under 8. Write a constant with
    /// [`v16!`](crate::v16).
    ///
    /// That is all the range that the 3D engine gives a mesh. Make a larger one small, and
    /// [`scale`](crate::gl::Gl::scale) it up. It overflows as [`F32`] does, so calculate in that
    /// and convert at the end.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// assert_eq!(V16::try_from(fx!(2.5)), Ok(v16!(2.5)));
    /// assert!(V16::try_from(fx!(8)).is_err());
    /// assert_eq!(V16::saturating_from(fx!(100)), V16::MAX);
    /// ```
    #[doc(alias = "v16")]
    V16(i16), bits 16, fraction 12, saturates false, range "-8 to just under 8"
}

fixed! {
    /// A texture coordinate: 12.4, from -2,048 to just under 2,048. Write a constant with
    /// [`t16!`](crate::t16).
    ///
    /// It counts texels, which are a texture's pixels, and not from 0 to 1 as in OpenGL. So it
    /// depends on the texture's size. It overflows as [`F32`] does.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let (fraction, width) = (fx!(0.75), 64);
    /// assert_eq!(T16::try_from(fraction * width), Ok(t16!(48)));
    /// ```
    #[doc(alias = "t16")]
    T16(i16), bits 16, fraction 4, saturates false, range "-2048 to just under 2048"
}

fixed! {
    /// A component of a normal or a light's direction: a sign and 9 fraction bits.
    ///
    /// The format cannot hold +1.0, and wrapping would turn a surface inside out. So 1.0 converts to
    /// 511/512, and the operators saturate.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// assert_eq!(v10!(1).to_bits(), 511);
    /// assert_eq!(v10!(-1).to_bits(), -512);
    /// assert_eq!(v10!(0.75) + v10!(0.75), V10::MAX);
    /// ```
    #[doc(alias = "v10")]
    V10(i16), bits 10, fraction 9, saturates true, range "-1 to 1"
}

macro_rules! conversions {
    ($($name:ident),*) => {$(
        impl $name {
            /// The same value as an [`F32`], which is always exact.
            #[inline]
            pub const fn widen(self) -> F32 {
                F32((self.0 as i32) << (12 - Self::FRACTION_BITS))
            }

            /// The nearest value to an [`F32`], clamped to the range. Halves round up.
            #[inline]
            pub const fn saturating_from(value: F32) -> Self {
                Self::clamp_wide(value.rescaled(Self::FRACTION_BITS))
            }
        }

        impl From<$name> for F32 {
            #[inline]
            fn from(value: $name) -> Self {
                value.widen()
            }
        }

        /// Rounds to nearest; halves round up.
        impl TryFrom<F32> for $name {
            type Error = OutOfRange;
            #[inline]
            fn try_from(value: F32) -> Result<Self, OutOfRange> {
                Self::fit_or_one(value.rescaled(Self::FRACTION_BITS)).ok_or(OutOfRange)
            }
        }
    )*};
}

conversions!(V16, T16, V10);

impl F32 {
    /// The raw integer, rounded to `fraction` bits after the point.
    #[inline]
    const fn rescaled(self, fraction: u32) -> i64 {
        let drop = 12 - fraction;
        (self.0 as i64 + (1 << drop >> 1)) >> drop
    }

    /// `self` at `t` = 0, `other` at `t` = 1, and a straight line through both.
    #[inline]
    #[track_caller]
    pub fn lerp(self, other: Self, t: Self) -> Self {
        self + (other - self) * t
    }
}

/// Division by a whole number, left to the compiler so that a constant divisor costs no division.
#[inline]
#[track_caller]
fn quotient(dividend: i32, divisor: i32) -> i64 {
    if divisor == -1 { -i64::from(dividend) } else { i64::from(dividend / divisor) }
}

/// To nearest, with halves away from zero. Saturates.
pub(super) const fn round(value: f64) -> i64 {
    (if value < 0.0 { value - 0.5 } else { value + 0.5 }) as i64
}

/// Prints `bits / 2^fraction` with integer arithmetic alone.
pub(super) fn write_decimal(f: &mut fmt::Formatter<'_>, bits: i32, fraction: u32) -> fmt::Result {
    /// No format here has a digit other than zero past this place.
    const EXACT_PLACES: usize = 12;

    let part = u64::from(bits.unsigned_abs() & ((1 << fraction) - 1));
    let scale = |places: usize| 10u64.pow(places as u32);
    let digits = |places: usize| (part * scale(places) + (1 << fraction >> 1)) >> fraction;
    let converts_back = |&places: &usize| {
        (digits(places) << fraction).abs_diff(part * scale(places)) * 2 < scale(places)
    };
    let wanted = f.precision().or_else(|| (0..EXACT_PLACES).find(converts_back)).unwrap_or(0);
    let places = wanted.min(EXACT_PLACES);
    let carries = digits(places) == scale(places);

    let mut text = heapless::String::<48>::new();
    write!(text, "{}", (bits.unsigned_abs() >> fraction) + u32::from(carries))?;
    if places > 0 {
        let zeros = wanted.min(36) - places;
        write!(text, ".{:0places$}{:0<zeros$}", if carries { 0 } else { digits(places) }, "")?;
    }
    f.pad_integral(bits >= 0, "", &text)
}
