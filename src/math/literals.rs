//! Macros that convert constants at compile time.

/// An [`F32`](crate::math::F32) constant. One out of range fails the build:
///
/// ```compile_fail
/// let too_big = ferrids::fx!(600_000);
/// ```
#[macro_export]
macro_rules! fx {
    ($value:expr) => {
        const { $crate::math::F32::from_f64(($value) as f64) }
    };
}

/// A [`V16`](crate::math::V16) constant. One out of range fails the build:
///
/// ```compile_fail
/// let too_big = ferrids::v16!(8.0);
/// ```
#[macro_export]
macro_rules! v16 {
    ($value:expr) => {
        const { $crate::math::V16::from_f64(($value) as f64) }
    };
}

/// A [`T16`](crate::math::T16) constant. One out of range fails the build.
#[macro_export]
macro_rules! t16 {
    ($value:expr) => {
        const { $crate::math::T16::from_f64(($value) as f64) }
    };
}

/// A [`V10`](crate::math::V10) constant, from -1 to 1. One out of range fails the build.
#[macro_export]
macro_rules! v10 {
    ($value:expr) => {
        const { $crate::math::V10::from_f64(($value) as f64) }
    };
}

/// A [`Vec2`](crate::math::Vec2) constant, of [`F32`](crate::math::F32)s.
#[macro_export]
macro_rules! vec2 {
    ($x:expr, $y:expr $(,)?) => {
        $crate::math::Vec2::new($crate::fx!($x), $crate::fx!($y))
    };
}

/// A [`Vec3`](crate::math::Vec3) constant.
#[macro_export]
macro_rules! vec3 {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        $crate::math::Vec3::new($crate::fx!($x), $crate::fx!($y), $crate::fx!($z))
    };
}

/// An [`Angle`](crate::math::Angle) constant, in degrees.
#[macro_export]
macro_rules! deg {
    ($degrees:expr) => {
        const { $crate::math::Angle::from_degrees_f64(($degrees) as f64) }
    };
}

/// An [`Rgb15`](crate::math::Rgb15) constant. A channel over 31 fails the build:
///
/// ```compile_fail
/// let eight_bit_red = ferrids::rgb!(255, 0, 0);
/// ```
#[macro_export]
macro_rules! rgb {
    ($red:expr, $green:expr, $blue:expr $(,)?) => {
        const { $crate::math::Rgb15::new($red, $green, $blue) }
    };
}
