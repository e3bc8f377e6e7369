//! A camera that keeps a character in view.

use super::Camera;
use crate::collision::World;
use crate::fx;
use crate::math::{Angle, F32, Ray, Vec3};

/// A [`Camera`] that trails behind a target, and circles it as the player asks.
///
/// The fields say where it should be, and each call of [`follow`](Self::follow) takes it part of the way
/// there. So call that once a frame, and [`cut`](Self::cut) when the target jumps to another place.
///
/// ```
/// # use ferrids::{camera::FollowCamera, collision::{Body, World}, prelude::*};
/// fn frame(gl: &mut Gl<impl Sink>, input: &Input, view: &mut FollowCamera, hero: &mut Body, world: &World) {
///     if input.held(Keys::L) {
///         view.yaw += deg!(2);
///     }
///     let (right, up) = input.dpad();
///     hero.walk(world, view.movement(fx!(0.07) * right, fx!(0.07) * up));
///     view.follow_in(world, hero.position);
///     view.camera.apply(gl);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FollowCamera {
    /// How far the eye is from the point that it aims at.
    pub distance: F32,
    /// How far that point is above the target. It starts as 1.
    pub height: F32,
    /// As [`Camera::yaw`].
    pub yaw: Angle,
    /// As [`Camera::pitch`].
    pub pitch: Angle,
    /// The share of the way that it goes each frame. It starts as 0.15, and 1 is rigid.
    pub stiffness: F32,
    /// How far [`follow_in`](Self::follow_in) keeps the eye from walls. It starts as 0.25. With less
    /// than the camera's `near`, a wall may be cut open. Zero casts a ray, which is quicker.
    pub clearance: F32,
    /// Where it is now. Its field of view, `near` and `far` are the game's to set.
    pub camera: Camera,
    /// `None` until it has followed something.
    trail: Option<Trail>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Trail {
    aim: Vec3,
    distance: F32,
    /// How much of the way out to the eye is free of walls.
    open: F32,
}

impl FollowCamera {
    /// At this distance, looking down at this angle, and along -z.
    pub const fn new(distance: F32, pitch: Angle) -> Self {
        Self {
            distance,
            height: F32::ONE,
            yaw: Angle::ZERO,
            pitch,
            stiffness: fx!(0.15),
            clearance: fx!(0.25),
            camera: Camera::new(Vec3::ZERO, Angle::ZERO, pitch),
            trail: None,
        }
    }

    /// Makes the next move go all the way at once, as the first does.
    pub fn cut(&mut self) {
        self.trail = None;
    }

    /// Moves on by one frame.
    pub fn follow(&mut self, target: Vec3) {
        self.advance(target, |_, _| F32::ONE);
    }

    /// As [`follow`](Self::follow), but comes in front of whatever would hide the target. It comes in
    /// at once, and goes back out gently.
    pub fn follow_in(&mut self, world: &World<'_>, target: Vec3) {
        let radius = self.clearance.min(fx!(64));
        self.advance(target, |head, eye| {
            let (ray, length) = (Ray::between(head, eye), (eye - head).length());
            let hit = match radius < fx!(1.0 / 32.0) {
                true => world.ray_cast(ray, length),
                false => world.sphere_cast(ray, radius, length),
            };
            hit.map_or(F32::ONE, |hit| hit.distance / length)
        });
    }

    /// `open` gives the share of a line that is free.
    fn advance(&mut self, target: Vec3, open: impl FnOnce(Vec3, Vec3) -> F32) {
        let head = Vec3 { y: target.y + self.height, ..target };
        let share = if self.trail.is_some() { self.stiffness } else { F32::ONE };
        let trail =
            self.trail.get_or_insert(Trail { aim: head, distance: self.distance, open: F32::ONE });
        trail.aim = trail.aim.damp(head, share);
        trail.distance = trail.distance.damp(self.distance, share);
        self.camera.yaw = self.camera.yaw.damp(self.yaw, share);
        self.camera.pitch = self.camera.pitch.damp(self.pitch, share);
        let eye = trail.aim - self.camera.forward() * trail.distance;
        // From the head itself, since the aim lags behind it and may be inside a corner.
        trail.open = trail.open.damp(F32::ONE, share / 2).min(open(head, eye));
        self.camera.position = head.lerp(eye, trail.open);
    }

    /// A level move that goes this far to the screen's right, and this far into it.
    pub fn movement(&self, right: F32, forward: F32) -> Vec3 {
        self.camera.right() * right + self.camera.heading() * forward
    }
}
