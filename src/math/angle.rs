//! Angles and trigonometry.

use core::fmt;
use core::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::fixed::{round, write_decimal};
use super::{F32, unit};

/// An angle in 32768ths of a turn, as in libnds. Write a constant with [`deg!`](crate::deg).
///
/// Arithmetic wraps around the circle, so an angle can grow for ever, but it cannot count turns,
/// and has no `<`. To learn which way to turn, subtract and look at
/// [`to_signed_bits`](Self::to_signed_bits).
///
/// ```
/// use ferrids::prelude::*;
///
/// assert_eq!(deg!(270) + deg!(180), deg!(90));
/// assert_eq!(deg!(90).sin(), F32::ONE);
///
/// let (facing, wanted) = (deg!(10), deg!(350));
/// assert!((wanted - facing).to_signed_bits() < 0); // The short way is backwards.
/// ```
#[doc(alias("DEGREES_IN_CIRCLE", "degreesToAngle"))]
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Angle(u16);

impl Angle {
    /// No turn.
    pub const ZERO: Self = Self(0);
    /// 90 degrees.
    pub const QUARTER_TURN: Self = Self::from_bits(TURN / 4);
    /// 180 degrees.
    pub const HALF_TURN: Self = Self::from_bits(TURN / 2);

    /// `bits` 32768ths of a turn.
    #[inline]
    pub const fn from_bits(bits: i32) -> Self {
        Self((bits & (TURN - 1)) as u16)
    }

    /// The angle in 32768ths of a turn, from 0 to 32767.
    #[inline]
    pub const fn to_bits(self) -> i32 {
        self.0 as i32
    }

    /// The angle in 32768ths of a turn the short way round, from -16384 to 16383.
    #[inline]
    pub const fn to_signed_bits(self) -> i32 {
        self.to_bits() << 17 >> 17
    }

    /// The nearest angle to a whole number of degrees.
    #[inline]
    pub const fn from_degrees(degrees: i32) -> Self {
        Self::from_bits((degrees.rem_euclid(360) * TURN + 180) / 360)
    }

    /// The nearest angle. Called at run time, this links software floating point into the ROM.
    #[track_caller]
    pub const fn from_degrees_f64(degrees: f64) -> Self {
        assert!(degrees.is_finite(), "an angle must be finite");
        Self::from_bits(round(degrees % 360.0 * TURN as f64 / 360.0) as i32)
    }

    /// The angle in degrees, from 0 to just under 360. Exact.
    #[inline]
    pub const fn to_degrees(self) -> F32 {
        F32::from_bits(self.to_bits() * 45)
    }

    /// The sine, within one unit of 20.12. It is exact at multiples of 90 degrees.
    #[doc(alias = "sinLerp")]
    #[inline]
    pub const fn sin(self) -> F32 {
        let step = (self.0 >> STEP_BITS) as usize % STEPS;
        let past = self.to_bits() & ((1 << STEP_BITS) - 1);
        let (from, to) = (SINE[step] as i32, SINE[step + 1] as i32);
        let drop = SINE_BITS + STEP_BITS - F32::FRACTION_BITS;
        F32::from_bits(((from << STEP_BITS) + (to - from) * past + (1 << drop >> 1)) >> drop)
    }

    /// The cosine, as accurate as [`sin`](Self::sin).
    #[doc(alias = "cosLerp")]
    #[inline]
    pub const fn cos(self) -> F32 {
        Self::from_bits(self.to_bits() + TURN / 4).sin()
    }

    /// The tangent, or `None` where the cosine is zero.
    #[doc(alias = "tanLerp")]
    pub fn tan(self) -> Option<F32> {
        self.sin().checked_div(self.cos())
    }

    /// The angle from the +x axis to the point (`x`, `y`), within 0.05 degrees. Zero at the origin.
    #[doc(alias = "atan2_f32")]
    pub fn atan2(y: F32, x: F32) -> Self {
        let (across, up) = (i64::from(x.to_bits()).abs(), i64::from(y.to_bits()).abs());
        let (short, long) = (across.min(up), across.max(up));
        if long == 0 {
            return Self::ZERO;
        }
        // The divisor is negated because 2^31 fits in an i32 only that way.
        let t = -unit::divide(short << 15, -long as i32) as i32;
        // An odd polynomial for the arc tangent of 0..=1, in quarters of a unit.
        let square = (t * t) >> 15;
        let terms = [-813, 3051, -6700, 20844];
        let slope = terms.into_iter().fold(0, |sum, term| ((sum * square) >> 15) + term);
        let octant = (slope * t + (1 << 16)) >> 17;
        let quadrant = if up > across { TURN / 4 - octant } else { octant };
        let half = if x < F32::ZERO { TURN / 2 - quadrant } else { quadrant };
        Self::from_bits(if y < F32::ZERO { -half } else { half })
    }
}

const TURN: i32 = 1 << 15;
const STEPS: usize = 256;
const STEP_BITS: u32 = 7;
const SINE_BITS: u32 = 14;

/// A whole wave, so that no branch picks the quadrant. In DTCM, where a read never misses a cache.
#[ferrids_macros::section(".dtcm.sine")]
static SINE: [i16; STEPS + 1] = {
    let mut table = [0; STEPS + 1];
    let mut step = 0;
    while step <= STEPS {
        let x = step as f64 * core::f64::consts::TAU / STEPS as f64;
        let (mut sum, mut term, mut power) = (0.0, x, 1.0);
        while power < 40.0 {
            sum += term;
            term *= -x * x / ((power + 1.0) * (power + 2.0));
            power += 2.0;
        }
        table[step] = round(sum * (1 << SINE_BITS) as f64) as i16;
        step += 1;
    }
    table
};

impl Add for Angle {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() + other.to_bits())
    }
}

impl Sub for Angle {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() - other.to_bits())
    }
}

impl Neg for Angle {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul<i32> for Angle {
    type Output = Self;
    #[inline]
    fn mul(self, times: i32) -> Self {
        Self::from_bits(self.to_bits().wrapping_mul(times))
    }
}

/// Divides the angle as measured the short way round, so half of -90 degrees is -45.
impl Div<i32> for Angle {
    type Output = Self;
    #[inline]
    #[track_caller]
    fn div(self, parts: i32) -> Self {
        let bits = if self == Self::HALF_TURN { self.to_bits() } else { self.to_signed_bits() };
        Self::from_bits(bits / parts)
    }
}

impl AddAssign for Angle {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Angle {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// In degrees.
impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.to_degrees().to_bits(), F32::FRACTION_BITS)?;
        f.write_str(" deg")
    }
}

impl fmt::Debug for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
