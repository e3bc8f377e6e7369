//! The console's 15-bit colour.

use core::fmt;
use core::ops::{Add, Mul, Sub};

use super::F32;

/// A colour with five bits, 0 to 31, for each of red, green and blue. Palettes, bitmaps, lights and
/// vertices all use it. It has no alpha.
///
/// A paint program's channels go to 255: convert those with [`from_rgb8`](Self::from_rgb8). With 32
/// levels, a slow gradient shows bands.
///
/// `+` and `-` saturate each channel. `*` filters one colour through another, or scales one by a
/// number; it rounds to nearest and saturates.
///
/// ```
/// use ferrids::prelude::*;
///
/// const ORANGE: Rgb15 = Rgb15::from_rgb8([255, 132, 0]);
/// assert_eq!(ORANGE, rgb!(31, 16, 0));
/// assert_eq!(ORANGE + ORANGE, Rgb15::YELLOW);
/// assert_eq!(ORANGE * fx!(0.25), rgb!(8, 4, 0));
/// ```
#[doc(alias = "RGB15")]
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Rgb15(u16);

impl Rgb15 {
    /// (0, 0, 0)
    pub const BLACK: Self = Self::gray(0);
    /// (31, 31, 31)
    pub const WHITE: Self = Self::gray(31);
    /// (31, 0, 0)
    pub const RED: Self = Self::new(31, 0, 0);
    /// (0, 31, 0)
    pub const GREEN: Self = Self::new(0, 31, 0);
    /// (0, 0, 31)
    pub const BLUE: Self = Self::new(0, 0, 31);
    /// (31, 31, 0)
    pub const YELLOW: Self = Self::new(31, 31, 0);

    /// Panics if a channel is over 31. For a constant, [`rgb!`](crate::rgb) checks at compile time.
    #[inline]
    #[track_caller]
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        assert!(red | green | blue < 32, "a colour channel holds 0 to 31");
        Self(red as u16 | (green as u16) << 5 | (blue as u16) << 10)
    }

    /// The same level in every channel. Panics if it is over 31.
    #[inline]
    #[track_caller]
    pub const fn gray(level: u8) -> Self {
        Self::new(level, level, level)
    }

    /// The nearest colour to one with eight bits a channel.
    pub const fn from_rgb8([red, green, blue]: [u8; 3]) -> Self {
        const fn narrow(channel: u8) -> u8 {
            ((channel as u32 * 31 + 127) / 255) as u8
        }
        Self::new(narrow(red), narrow(green), narrow(blue))
    }

    /// The nearest colour with eight bits a channel.
    pub fn to_rgb8(self) -> [u8; 3] {
        self.channels().map(|channel| ((u32::from(channel) * 255 + 15) / 31) as u8)
    }

    /// From the hardware's layout, with red lowest. Bit 15 is ignored.
    #[inline]
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & 0x7FFF)
    }

    /// The hardware's layout, with red lowest and bit 15 clear.
    #[inline]
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// The red channel.
    #[inline]
    pub const fn red(self) -> u8 {
        self.0 as u8 & 31
    }

    /// The green channel.
    #[inline]
    pub const fn green(self) -> u8 {
        (self.0 >> 5) as u8 & 31
    }

    /// The blue channel.
    #[inline]
    pub const fn blue(self) -> u8 {
        (self.0 >> 10) as u8 & 31
    }

    /// Red, green and blue.
    #[inline]
    pub const fn channels(self) -> [u8; 3] {
        [self.red(), self.green(), self.blue()]
    }

    /// `self` at `t` = 0 and `other` at `t` = 1. `t` is clamped to that range.
    pub fn lerp(self, other: Self, t: F32) -> Self {
        let t = t.clamp(F32::ZERO, F32::ONE);
        self.combine(other, |from, to| from + (t * (to - from)).round())
    }

    #[inline]
    fn combine(self, other: Self, channel: impl Fn(i32, i32) -> i32) -> Self {
        let (a, b) = (self.channels(), other.channels());
        let mix = |i: usize| channel(a[i].into(), b[i].into()).clamp(0, 31) as u8;
        Self::new(mix(0), mix(1), mix(2))
    }
}

impl Add for Rgb15 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.combine(other, i32::add)
    }
}

impl Sub for Rgb15 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combine(other, i32::sub)
    }
}

impl Mul for Rgb15 {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.combine(other, |a, b| (a * b + 15) / 31)
    }
}

impl Mul<F32> for Rgb15 {
    type Output = Self;
    fn mul(self, factor: F32) -> Self {
        self.combine(self, |a, _| factor.saturating_mul(F32::from_int(a)).round())
    }
}

impl fmt::Display for Rgb15 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rgb({}, {}, {})", self.red(), self.green(), self.blue())
    }
}

impl fmt::Debug for Rgb15 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
