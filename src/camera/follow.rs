//! A camera that keeps a character in view.

use super::Camera;
use super::boom::{Boom, THINNEST};
use crate::collision::World;
use crate::fx;
use crate::math::{Angle, F32, Vec3};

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
    /// Whether to look for a ceiling between the target and the head.
    may_be_low: bool,
    /// Whether the head has been too close to what is in the way for a sphere to get by.
    is_by_wall: bool,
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
        let (mut trail, boom, share) = self.advance(target);
        trail.open = trail.open.damp(F32::ONE, share / 2).min(F32::ONE);
        (self.trail, self.camera.position) = (Some(trail), boom.at(trail.open));
    }

    /// As [`follow`](Self::follow), but comes in front of whatever would hide the target. It comes in
    /// at once, and goes back out gently. A wall that the target walks along only moves it aside.
    pub fn follow_in(&mut self, world: &World<'_>, target: Vec3) {
        let radius = self.clearance.min(fx!(64));
        let (mut trail, mut boom, share) = self.advance(target);
        let mut stop = boom.cast(world, radius);
        // A head cannot get into a ceiling without being close to it first.
        if trail.may_be_low || stop.is_close(radius) {
            trail.may_be_low = boom.duck(world, target, radius);
            if trail.may_be_low {
                stop = boom.cast(world, radius);
            }
        }
        let wish = trail.open.damp(F32::ONE, share / 2).min(F32::ONE);
        // Until the sphere is free again, since the eye passes a wall later than the head does.
        trail.is_by_wall = stop.is_close(radius) || trail.is_by_wall && stop.share < F32::ONE;
        let open = wish.min(stop.share);
        (trail.open, self.camera.position) = match trail.is_by_wall && radius >= THINNEST {
            true => boom.beside_walls(world, radius, wish),
            false => (open, boom.at(open)),
        };
        self.trail = Some(trail);
    }

    /// Turns and trails by one frame. Also gives the share of the way that this went.
    fn advance(&mut self, target: Vec3) -> (Trail, Boom, F32) {
        let head = Vec3 { y: target.y + self.height, ..target };
        let share = if self.trail.is_some() { self.stiffness } else { F32::ONE };
        let first = Trail {
            aim: head,
            distance: self.distance,
            open: F32::ONE,
            may_be_low: true,
            is_by_wall: false,
        };
        let mut trail = self.trail.unwrap_or(first);
        trail.aim = trail.aim.damp(head, share);
        trail.distance = trail.distance.damp(self.distance, share);
        self.camera.yaw = self.camera.yaw.damp(self.yaw, share);
        self.camera.pitch = self.camera.pitch.damp(self.pitch, share);
        // From the head itself, since the aim lags behind it and may be inside a corner.
        (trail, Boom { head, eye: trail.aim - self.camera.forward() * trail.distance }, share)
    }

    /// A level move that goes this far to the screen's right, and this far into it.
    pub fn movement(&self, right: F32, forward: F32) -> Vec3 {
        self.camera.right() * right + self.camera.heading() * forward
    }
}
