//! Curves that start and stop a movement gently.

use super::{Angle, F32, unit};

/// A curve from 0 to 1, to make a fade or a movement speed up and slow down. The names are the usual
/// ones: `In` starts slowly, `Out` ends slowly, and `InOut` does both.
///
/// Each is exactly 0 at the start and 1 at the end. In between, `Back` and `Elastic` leave that range.
///
/// ```
/// use ferrids::{math::Easing, prelude::*};
///
/// // A door that rises by 2 units in 40 frames.
/// let height = |frame| fx!(2) * Easing::QuadOut.at(frame, 40);
/// assert_eq!([0, 20, 40, 99].map(height), [fx!(0), fx!(1.5), fx!(2), fx!(2)]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "tween")]
#[non_exhaustive]
pub enum Easing {
    /// A steady pace.
    #[default]
    Linear,
    /// The simplest curve that is level at both ends.
    Smoothstep,
    /// t squared, at the start.
    QuadIn,
    /// t squared, at the end.
    QuadOut,
    /// t squared, at both ends.
    QuadInOut,
    /// t cubed, at the start.
    CubicIn,
    /// t cubed, at the end.
    CubicOut,
    /// t cubed, at both ends.
    CubicInOut,
    /// t to the fourth, at the start.
    QuartIn,
    /// t to the fourth, at the end.
    QuartOut,
    /// t to the fourth, at both ends.
    QuartInOut,
    /// t to the fifth, at the start.
    QuintIn,
    /// t to the fifth, at the end.
    QuintOut,
    /// t to the fifth, at both ends.
    QuintInOut,
    /// A quarter of a wave, at the start.
    SineIn,
    /// A quarter of a wave, at the end.
    SineOut,
    /// A quarter of a wave, at both ends.
    SineInOut,
    /// Ten doublings, at the start.
    ExpoIn,
    /// Ten doublings, at the end.
    ExpoOut,
    /// Ten doublings, at both ends.
    ExpoInOut,
    /// A quarter of a circle, at the start.
    CircIn,
    /// A quarter of a circle, at the end.
    CircOut,
    /// A quarter of a circle, at both ends.
    CircInOut,
    /// Overshoots by a tenth, at the start.
    BackIn,
    /// Overshoots by a tenth, at the end.
    BackOut,
    /// Overshoots by a tenth, at both ends.
    BackInOut,
    /// Swings as a spring does, at the start.
    ElasticIn,
    /// Swings as a spring does, at the end.
    ElasticOut,
    /// Swings as a spring does, at both ends.
    ElasticInOut,
    /// Three bounces, at the start.
    BounceIn,
    /// Three bounces, at the end.
    BounceOut,
    /// Three bounces, at both ends.
    BounceInOut,
}

/// The curves work in 16.16, so that their roundings do not add up.
const ONE: i32 = 1 << 16;

impl Easing {
    /// The curve at `t`, which is kept from 0 to 1. It is within 0.001.
    #[inline]
    pub fn apply(self, t: F32) -> F32 {
        if t <= F32::ZERO || t >= F32::ONE {
            return t.clamp(F32::ZERO, F32::ONE);
        }
        let t = t.to_bits() << 4;
        let value = match self {
            Self::Linear => t,
            Self::Smoothstep => times(times(t, t), 3 * ONE - 2 * t),
            Self::QuadIn => power::<2>(t),
            Self::QuadOut => reversed(power::<2>, t),
            Self::QuadInOut => both(power::<2>, t),
            Self::CubicIn => power::<3>(t),
            Self::CubicOut => reversed(power::<3>, t),
            Self::CubicInOut => both(power::<3>, t),
            Self::QuartIn => power::<4>(t),
            Self::QuartOut => reversed(power::<4>, t),
            Self::QuartInOut => both(power::<4>, t),
            Self::QuintIn => power::<5>(t),
            Self::QuintOut => reversed(power::<5>, t),
            Self::QuintInOut => both(power::<5>, t),
            Self::SineIn => sine(t),
            Self::SineOut => reversed(sine, t),
            Self::SineInOut => both(sine, t),
            Self::ExpoIn => expo(t),
            Self::ExpoOut => reversed(expo, t),
            Self::ExpoInOut => both(expo, t),
            Self::CircIn => circ(t),
            Self::CircOut => reversed(circ, t),
            Self::CircInOut => both(circ, t),
            Self::BackIn => back(t),
            Self::BackOut => reversed(back, t),
            Self::BackInOut => both(wide_back, t),
            Self::ElasticIn => elastic(t),
            Self::ElasticOut => reversed(elastic, t),
            Self::ElasticInOut => both(slow_elastic, t),
            Self::BounceIn => bounce(t),
            Self::BounceOut => reversed(bounce, t),
            Self::BounceInOut => both(bounce, t),
        };
        F32::from_bits((value + 8) >> 4)
    }

    /// The curve at `frame` of a movement that lasts for `frames`. From then on it is 1.
    #[inline]
    pub fn at(self, frame: u32, frames: u32) -> F32 {
        if frame >= frames {
            return F32::ONE;
        }
        let excess = frames >> 31;
        let t = unit::divide(i64::from(frame >> excess) << 12, (frames >> excess) as i32);
        self.apply(F32::from_bits(t as i32))
    }
}

fn times(a: i32, b: i32) -> i32 {
    ((i64::from(a) * i64::from(b)) >> 16) as i32
}

const fn constant(value: f64) -> i32 {
    super::fixed::round(value * ONE as f64) as i32
}

fn reversed(curve: fn(i32) -> i32, t: i32) -> i32 {
    ONE - curve(ONE - t)
}

fn both(curve: fn(i32) -> i32, t: i32) -> i32 {
    if t < ONE / 2 { curve(2 * t) / 2 } else { ONE - curve(2 * (ONE - t)) / 2 }
}

fn power<const N: u32>(t: i32) -> i32 {
    (1..N).fold(t, |product, _| times(product, t))
}

fn cos(turns: i32) -> i32 {
    Angle::from_bits(turns >> 1).cos().to_bits() << 4
}

fn sine(t: i32) -> i32 {
    ONE - cos(t / 4)
}

/// 2 to the power of `10 t - 10`.
fn expo(t: i32) -> i32 {
    const TERMS: [i32; 4] = [constant(0.0790), constant(0.2251), constant(0.6959), ONE];
    let exponent = 10 * (t - ONE);
    TERMS.iter().fold(0, |sum, term| times(sum, exponent & (ONE - 1)) + term) >> -(exponent >> 16)
}

fn circ(t: i32) -> i32 {
    ONE - unit::sqrt((1 << 32) - (t as u64).pow(2)) as i32
}

fn overshoot(t: i32, by: i32) -> i32 {
    times(times(t, t), times(by + ONE, t) - by)
}

fn back(t: i32) -> i32 {
    overshoot(t, const { constant(1.70158) })
}

/// For each half of `BackInOut`, so that it too overshoots by a tenth.
fn wide_back(t: i32) -> i32 {
    overshoot(t, const { constant(1.70158 * 1.525) })
}

fn elastic(t: i32) -> i32 {
    times(expo(t), cos(times(ONE - t, const { constant(1.0 / 0.3) })))
}

fn slow_elastic(t: i32) -> i32 {
    times(expo(t), cos(times(ONE - t, const { constant(1.0 / 0.45) })))
}

/// Four arcs of one parabola, each a quarter as high as the next.
fn bounce(t: i32) -> i32 {
    let time = (ONE - t) * 11 / 4;
    let (top, height) = match time / (ONE / 2) {
        0..2 => (0, ONE),
        2..4 => (ONE * 3 / 2, ONE / 4),
        4 => (ONE * 9 / 4, ONE / 16),
        _ => (ONE * 21 / 8, ONE / 64),
    };
    height - times(time - top, time - top)
}
