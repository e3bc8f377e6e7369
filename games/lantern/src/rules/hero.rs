//! Wick: running, jumping, and the lantern.

use ferrids::collision::{Body, World};
use ferrids::math::Ray;
use ferrids::prelude::*;

use super::cue::{Cue, Cues};
use super::{facing, flat};

pub const HEARTS: u32 = 4;
pub const OIL: u32 = 1000;
const SWING_OIL: u32 = 100;
/// The lantern fills by itself this far, so that it is never useless for long.
const DREGS: u32 = 250;
const SPEED: F32 = fx!(0.078);
const LEAP: F32 = fx!(0.135);
const GRAVITY: F32 = fx!(0.007);
/// Frames after leaving an edge in which a jump still counts.
const GRACE: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Free,
    Swing,
    Raise,
    Hurt,
    Cheer,
}

pub struct Hero {
    pub body: Body,
    pub heading: Angle,
    pub velocity: Vec3,
    pub action: Action,
    /// Frames since the action began.
    pub age: u32,
    pub hearts: u32,
    pub oil: u32,
    /// Frames for which nothing can hurt.
    pub mercy: u32,
    /// The height of the ground below, for the shadow.
    pub floor: Option<F32>,
    airborne: u32,
    /// Two places on the ground, a little apart. After a splash, the older is clear of the edge.
    trail: [Vec3; 2],
}

impl Hero {
    pub fn new(position: Vec3) -> Self {
        Self {
            body: Body::capsule(fx!(0.3), fx!(1.2)).at(position),
            heading: Angle::HALF_TURN,
            velocity: Vec3::ZERO,
            action: Action::Free,
            age: 0,
            hearts: HEARTS,
            oil: OIL,
            mercy: 0,
            floor: Some(position.y),
            airborne: 0,
            trail: [position; 2],
        }
    }

    pub fn position(&self) -> Vec3 {
        self.body.position
    }

    pub fn is_airborne(&self) -> bool {
        self.airborne > GRACE
    }

    /// How far the lantern's light reaches. It shrinks with the oil, and flares in a swing.
    pub fn reach(&self) -> F32 {
        let flare = if self.action == Action::Swing { 24 - self.age as i32 } else { 0 };
        fx!(3.4) + fx!(2) * self.oil as i32 / OIL as i32 + fx!(0.05) * flare
    }

    /// Whether the swing reaches a thing of this size at this place.
    pub fn burns(&self, place: Vec3, radius: F32) -> bool {
        self.action == Action::Swing
            && (3..18).contains(&self.age)
            && (place - self.body.center()).length() < fx!(1.8) + radius
    }

    pub fn begin(&mut self, action: Action) {
        (self.action, self.age) = (action, 0);
    }

    pub fn swing(&mut self, cues: &mut Cues) {
        let Some(left) = self.oil.checked_sub(SWING_OIL) else {
            return cues.push(Cue::Sputter, self.body.center());
        };
        self.oil = left;
        self.begin(Action::Swing);
        cues.push(Cue::Swing, self.body.center());
    }

    pub fn fill(&mut self, oil: u32) {
        self.oil = OIL.min(self.oil + oil);
    }

    /// Takes a heart, and throws him back from where the blow came.
    pub fn hurt(&mut self, from: Vec3, cues: &mut Cues) {
        if self.mercy == 0 && self.hearts > 0 {
            self.hearts -= 1;
            self.mercy = 100;
            self.velocity =
                flat(self.position() - from).normalize() * fx!(0.09) + vec3!(0, 0.07, 0);
            self.begin(Action::Hurt);
            cues.push(Cue::Hurt, self.body.center());
        }
    }

    /// One frame. `way` is level, and of length one or zero.
    pub fn update(&mut self, world: &World<'_>, way: Vec3, jump: bool, cues: &mut Cues) {
        self.age += 1;
        self.mercy = self.mercy.saturating_sub(1);
        self.oil += u32::from(self.oil < DREGS);
        let (pace, frames) = match self.action {
            Action::Free => (SPEED, u32::MAX),
            Action::Swing => (SPEED / 2, 24),
            Action::Raise => (F32::ZERO, 56),
            Action::Hurt => (F32::ZERO, 24),
            Action::Cheer => (F32::ZERO, u32::MAX),
        };
        if self.age >= frames {
            self.begin(Action::Free);
        }
        if pace > F32::ZERO && way != Vec3::ZERO {
            self.heading = self.heading.approach(facing(way), deg!(16));
        }
        let grip = if self.action == Action::Hurt { fx!(0.003) } else { fx!(0.014) };
        let run = flat(self.velocity).approach(way * pace, grip);
        self.velocity = Vec3 { y: (self.velocity.y - GRAVITY).max(fx!(-0.3)), ..run };
        if jump && pace > F32::ZERO && !self.is_airborne() {
            (self.velocity.y, self.airborne) = (LEAP, GRACE);
            cues.push(Cue::Jump, self.position());
        }
        self.travel(world, cues);
    }

    fn travel(&mut self, world: &World<'_>, cues: &mut Cues) {
        let contacts = self.body.walk(world, self.velocity);
        let at = self.position();
        if contacts.ceiling.is_some() {
            self.velocity.y = self.velocity.y.min(F32::ZERO);
        }
        if self.body.is_grounded() {
            if self.is_airborne() {
                cues.push(Cue::Land, at);
            } else if self.age.is_multiple_of(15) && flat(self.velocity).length() > SPEED / 2 {
                cues.push(Cue::Step, at);
            }
            (self.velocity.y, self.airborne, self.floor) = (F32::ZERO, 0, Some(at.y));
            if (at - self.trail[1]).length() > F32::ONE && at.y > fx!(0.3) {
                self.trail = [self.trail[1], at];
            }
        } else {
            self.airborne += 1;
            let below = world.ray_cast(Ray::new(self.body.center(), -Vec3::Y), fx!(6));
            self.floor = below.map(|hit| hit.point.y);
        }
        // The sea's surface is at zero.
        if at.y < fx!(-0.7) {
            cues.push(Cue::Splash, flat(at));
            self.hearts = self.hearts.saturating_sub(1);
            self.mercy = 100;
            self.velocity = Vec3::ZERO;
            self.trail[1] = self.trail[0];
            self.body.teleport(self.trail[0]);
        }
    }
}
