//! Moving a value toward another, a frame at a time.

use super::{Angle, F32, Ray, Vec2, Vec3};

/// A share of a difference, rounded away from zero so that what is left always shrinks.
#[inline]
fn share_of(difference: i64, share: F32) -> i64 {
    let share = i64::from(share.clamp(F32::ZERO, F32::ONE).to_bits());
    (difference * share + if difference > 0 { 4095 } else { 0 }) >> F32::FRACTION_BITS
}

impl F32 {
    /// Nearer to `target` by `step`, and never past it.
    ///
    /// ```
    /// # use ferrids::fx;
    /// assert_eq!(fx!(1).approach(fx!(-1), fx!(0.5)), fx!(0.5));
    /// assert_eq!(fx!(1).approach(fx!(-1), fx!(9)), fx!(-1));
    /// ```
    #[doc(alias = "move_toward")]
    #[must_use]
    pub fn approach(self, target: Self, step: Self) -> Self {
        target.clamp(self.saturating_sub(step.abs()), self.saturating_add(step.abs()))
    }

    /// Nearer to `target` by a share of the way, from 0 to 1. Done each frame, it slows as it arrives.
    /// Unlike [`lerp`](Self::lerp), it gets there exactly from either side.
    #[must_use]
    pub fn damp(self, target: Self, share: Self) -> Self {
        let from = i64::from(self.to_bits());
        Self::wrap(from + share_of(i64::from(target.to_bits()) - from, share))
    }
}

impl Vec2 {
    /// As [`F32::approach`], in a straight line.
    #[doc(alias = "move_toward")]
    #[must_use]
    pub fn approach(self, target: Self, step: F32) -> Self {
        let Vec3 { x, y, .. } = self.extend(F32::ZERO).approach(target.extend(F32::ZERO), step);
        Self::new(x, y)
    }

    /// As [`F32::damp`], on each axis.
    #[must_use]
    pub fn damp(self, target: Self, share: F32) -> Self {
        Self::new(self.x.damp(target.x, share), self.y.damp(target.y, share))
    }
}

impl Vec3 {
    /// As [`F32::approach`], in a straight line.
    #[doc(alias = "move_toward")]
    #[must_use]
    pub fn approach(self, target: Self, step: F32) -> Self {
        if (target - self).length() <= step.abs() {
            target
        } else {
            Ray::between(self, target).at(step.abs())
        }
    }

    /// As [`F32::damp`], on each axis.
    #[must_use]
    pub fn damp(self, target: Self, share: F32) -> Self {
        Self::new(
            self.x.damp(target.x, share),
            self.y.damp(target.y, share),
            self.z.damp(target.z, share),
        )
    }
}

impl Angle {
    /// As [`F32::approach`], the short way round.
    #[must_use]
    pub fn approach(self, target: Self, step: Self) -> Self {
        let step = step.to_signed_bits().abs();
        self + Self::from_bits((target - self).to_signed_bits().clamp(-step, step))
    }

    /// As [`F32::damp`], the short way round.
    #[must_use]
    pub fn damp(self, target: Self, share: F32) -> Self {
        self + Self::from_bits(share_of((target - self).to_signed_bits().into(), share) as i32)
    }

    /// `self` at `t` = 0 and `other` at `t` = 1, the short way round.
    #[must_use]
    pub fn lerp(self, other: Self, t: F32) -> Self {
        self + Self::from_bits(
            F32::from_bits((other - self).to_signed_bits()).wrapping_mul(t).to_bits(),
        )
    }
}
