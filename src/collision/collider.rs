//! One solid thing, and where it is.

use crate::assets::CollisionData;
use crate::assets::collision::records::REACH;
use crate::math::{Angle, Vec3};

/// A mesh or a box, at a place in a [`World`](super::World).
///
/// It is a few words and owns nothing, so make the list afresh each frame. It cannot be scaled or
/// tilted. One that moves into a body pushes it, but goes through it if it moves more than the
/// body's radius in a frame. A body knows it by its place in the list, so keep that the same.
///
/// ```
/// # use ferrids::{assets::CollisionData, collision::Collider, prelude::*};
/// fn solids(level: CollisionData, swing: Angle, has_crate: bool) -> [Collider; 3] {
///     let door = Collider::cuboid(vec3!(0, 0, -0.1), vec3!(1, 2, 0.1));
///     let crate_ = Collider::cuboid(vec3!(2, 0, 2), vec3!(3, 1, 3));
///     [
///         Collider::mesh(level),
///         door.at(vec3!(4, 0, -6)).turned(swing),
///         if has_crate { crate_ } else { Collider::NONE },
///     ]
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Collider<'a> {
    pub(super) shape: Shape<'a>,
    pub(super) position: Vec3,
    pub(super) yaw: Angle,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape<'a> {
    None,
    Mesh(CollisionData<'a>),
    Cuboid(Vec3, Vec3),
}

impl<'a> Collider<'a> {
    /// Nothing. It holds the place of something that is gone, so that the others keep their numbers.
    pub const NONE: Self = Self { shape: Shape::None, position: Vec3::ZERO, yaw: Angle::ZERO };

    /// A mesh, where its file has it.
    pub const fn mesh(data: CollisionData<'a>) -> Self {
        Self { shape: Shape::Mesh(data), ..Self::NONE }
    }

    /// The six faces of a box, from its lowest corner and its highest.
    ///
    /// Panics if `low` is above `high` on any axis, or either is over 2,048 units out.
    #[doc(alias("box", "AABB"))]
    #[track_caller]
    pub const fn cuboid(low: Vec3, high: Vec3) -> Self {
        let mut axis = 0;
        while axis < 3 {
            let (low, high) = (low.to_array()[axis].to_bits(), high.to_array()[axis].to_bits());
            assert!(low <= high, "a cuboid's lowest corner comes first");
            assert!(-REACH << 12 <= low && high <= REACH << 12, "a cuboid is within 2,048 units");
            axis += 1;
        }
        Self { shape: Shape::Cuboid(low, high), ..Self::NONE }
    }

    /// With its origin here.
    #[must_use]
    pub const fn at(self, position: Vec3) -> Self {
        Self { position, ..self }
    }

    /// Turned about its own origin, as by [`rotate_y`](crate::gl::Gl::rotate_y).
    #[must_use]
    pub const fn turned(self, yaw: Angle) -> Self {
        Self { yaw, ..self }
    }
}
