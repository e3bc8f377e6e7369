//! A sphere or a capsule that moves through a world.

use super::movers::Movers;
use super::stride::{Gait, Strider};
use super::world::{LARGEST, checked_radius};
use super::{Contacts, World};
use crate::math::{Angle, F32, Vec3};

/// A sphere or an upright capsule that cannot pass through a [`World`], at any speed.
///
/// It has no velocity and no gravity of its own: the game gives it each frame's motion, and learns
/// what it touched. Bodies do not block one another.
///
/// A move is made in strides of half the radius, and each costs about the same, so keep a walking
/// pace below that. Open space is crossed at once. After 32 strides, the rest of a move is dropped.
///
/// ```
/// use ferrids::collision::{Body, Collider, World};
/// use ferrids::prelude::*;
///
/// let colliders = [
///     Collider::cuboid(vec3!(-9, -1, -9), vec3!(9, 0, 9)),
///     Collider::cuboid(vec3!(2, 0, -9), vec3!(3, 3, 9)),
/// ];
/// let mut hero = Body::capsule(fx!(0.25), fx!(1.4));
/// let contacts = hero.walk(&World::new(&colliders), vec3!(100, 0, 0));
/// assert_eq!(hero.position, vec3!(1.75, 0, 0));
/// assert_eq!(contacts.wall.unwrap().collider, 1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("CharacterController", "capsule"))]
pub struct Body {
    /// Its lowest point: a character's feet. On a slope, that is a little above the ground.
    pub position: Vec3,
    radius: F32,
    height: F32,
    step_height: F32,
    min_up: i32,
    is_grounded: bool,
    is_riding: bool,
    movers: Movers,
}

impl Body {
    /// A capsule at the origin. `height` is the whole of it, with both round ends.
    ///
    /// Panics unless `radius` is from 1/32 to 64, and `height` from twice that to 128.
    #[track_caller]
    pub const fn capsule(radius: F32, height: F32) -> Self {
        let (least, bits) = (2 * checked_radius(radius).to_bits(), height.to_bits());
        assert!(
            least <= bits && bits <= 2 * LARGEST.to_bits(),
            "a height is from twice the radius to 128"
        );
        Self {
            position: Vec3::ZERO,
            radius,
            height,
            step_height: radius,
            min_up: 0,
            is_grounded: false,
            is_riding: false,
            movers: Movers::NONE,
        }
        .with_max_slope(Angle::from_degrees(45))
    }

    /// A sphere that rests on the origin. Panics unless `radius` is from 1/32 to 64.
    #[track_caller]
    pub const fn sphere(radius: F32) -> Self {
        Self::capsule(radius, radius.saturating_add(radius))
    }

    /// With its lowest point here.
    #[must_use]
    pub const fn at(self, position: Vec3) -> Self {
        Self { position, ..self }
    }

    /// With the steepest slope that it can stand on and climb, which starts as 45 degrees. Panics above 80.
    #[must_use]
    #[track_caller]
    pub const fn with_max_slope(self, slope: Angle) -> Self {
        assert!(slope.to_bits() <= Angle::from_degrees(80).to_bits(), "a slope is 0 to 80 degrees");
        // A ramp of just that angle must count, however its corners were rounded.
        Self { min_up: (slope.cos().to_bits() - 4) << 18, ..self }
    }

    /// With the highest step that it walks up, or down without falling, which starts as its radius.
    /// Panics if that is below zero, or above the height less the radius.
    #[must_use]
    #[track_caller]
    pub const fn with_step_height(self, step_height: F32) -> Self {
        let (bits, most) = (step_height.to_bits(), self.height.to_bits() - self.radius.to_bits());
        assert!(0 <= bits && bits <= most, "a step is from 0 to the height less the radius");
        Self { step_height, ..self }
    }

    /// Carried by the collider that it stands on, as that moves and turns. The motion that the game
    /// gives is then the body's own. Without this, the game must add the collider's motion to it.
    ///
    /// A collider that goes over four times the body's radius in a frame leaves it behind.
    #[must_use]
    #[doc(alias = "platform")]
    pub const fn riding(self) -> Self {
        Self { is_riding: true, ..self }
    }

    /// Its radius.
    pub const fn radius(&self) -> F32 {
        self.radius
    }

    /// Its whole height.
    pub const fn height(&self) -> F32 {
        self.height
    }

    /// Its middle.
    pub fn center(&self) -> Vec3 {
        Vec3 { y: self.position.y + self.height / 2, ..self.position }
    }

    /// Whether its last move ended with [`Contacts::ground`].
    pub const fn is_grounded(&self) -> bool {
        self.is_grounded
    }

    /// Puts it somewhere else, off the ground. Its next move pushes it out of what it overlaps.
    pub fn teleport(&mut self, position: Vec3) {
        (self.position, self.is_grounded, self.movers) = (position, false, Movers::NONE);
    }

    /// Moves as a character does. It goes along walls, up and down ramps and steps, and stands still
    /// on a slope unless that is too steep. Once on the ground it keeps to it, until the ground ends
    /// or it jumps: `motion.y` is above zero, not counting a platform's motion that the game has added.
    ///
    /// Call it every frame, even with no motion, so that what moves can push it.
    #[doc(alias = "move_and_slide")]
    pub fn walk(&mut self, world: &World<'_>, motion: Vec3) -> Contacts {
        self.travel(world, motion, Gait::Walk)
    }

    /// Moves as a ball or a flier does: it slides along everything, and keeps to nothing.
    pub fn slide(&mut self, world: &World<'_>, motion: Vec3) -> Contacts {
        self.travel(world, motion, Gait::Slide)
    }

    fn travel(&mut self, world: &World<'_>, mut motion: Vec3, gait: Gait) -> Contacts {
        let &mut Self { position, radius, height, step_height, min_up, is_grounded, .. } = self;
        let is_squeezed = false;
        let mut strider =
            Strider { position, radius, height, step_height, min_up, is_grounded, is_squeezed };
        let mut held = heapless::Vec::new();
        self.movers.hold_back(world, &strider, &mut held);
        let world = &world.with(&held);
        self.movers.carry(world, &mut strider, &mut motion, gait, self.is_riding);
        let mut contacts = strider.travel(world, motion, gait);
        let jaws =
            if strider.is_squeezed { strider.find_crush(world, &mut contacts) } else { None };
        self.movers.remember(world, strider.position, &contacts, jaws.as_ref());
        (self.position, self.is_grounded) = (strider.position, contacts.ground.is_some());
        contacts
    }
}
