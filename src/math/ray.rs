//! A half line.

use super::{F32, Vec3, unit};

/// A line that starts at a point and goes one way, for picking and for lines of sight.
///
/// Its direction may have any length, and a longer one is more exact. Distances along it are in the
/// world's units, whatever that length is.
///
/// ```
/// use ferrids::{math::Ray, prelude::*};
///
/// let ray = Ray::between(vec3!(0, 4, 0), vec3!(3, 0, 0));
/// assert_eq!(ray.at(fx!(10)), vec3!(6, -4, 0));
/// assert_eq!(ray.at_height(fx!(2)), Some(vec3!(1.5, 2, 0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ray {
    /// Where it starts.
    pub origin: Vec3,
    /// Which way it goes.
    pub direction: Vec3,
}

impl Ray {
    /// From a point, in a direction.
    pub const fn new(origin: Vec3, direction: Vec3) -> Self {
        Self { origin, direction }
    }

    /// From one point, through another.
    pub fn between(from: Vec3, to: Vec3) -> Self {
        Self::new(from, to - from)
    }

    /// The point at this distance. With no direction, that is the origin.
    pub fn at(self, distance: F32) -> Vec3 {
        // A short direction is doubled until the rounding of its length does not matter.
        let [x, y, z] = self.direction.to_array().map(|axis| axis.to_bits().unsigned_abs());
        let spare = (x | y | z | 1).leading_zeros();
        let long = self
            .direction
            .to_array()
            .map(|axis| F32::wrap(i64::from(axis.to_bits()) << spare >> 2));
        let long = Self::new(self.origin, long.into());
        long.scaled(distance, long.direction.length()).unwrap_or(self.origin)
    }

    /// Where it crosses the level plane at `y`, or `None` if it does not, within the range of [`F32`].
    pub fn at_height(self, y: F32) -> Option<Vec3> {
        let rise = y.checked_sub(self.origin.y)?;
        let is_ahead = rise == F32::ZERO || (rise < F32::ZERO) == (self.direction.y < F32::ZERO);
        self.scaled(rise, self.direction.y).filter(|_| is_ahead)
    }

    /// The point that is `part / whole` directions along.
    fn scaled(self, part: F32, whole: F32) -> Option<Vec3> {
        let (part, whole) =
            (i64::from(part.to_bits()), Some(whole.to_bits()).filter(|&it| it != 0)?);
        let axis = |from: F32, way: F32| {
            let by = unit::divide(i64::from(way.to_bits()) * part, whole);
            i32::try_from(by + i64::from(from.to_bits())).ok().map(F32::from_bits)
        };
        let Self { origin: from, direction: way } = self;
        Some(Vec3::new(axis(from.x, way.x)?, axis(from.y, way.y)?, axis(from.z, way.z)?))
    }
}
