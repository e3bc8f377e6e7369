//! What stays in its place: braziers, crystals and gates.

use ferrids::collision::Collider;
use ferrids::prelude::*;

/// Frames for which a struck crystal shines.
pub const CHARGE: u32 = 480;

pub struct Brazier {
    pub position: Vec3,
    pub is_lit: bool,
    /// From 0 to 1, a little behind `is_lit`.
    pub blaze: F32,
}

impl Brazier {
    pub fn new(position: Vec3) -> Self {
        Self { position, is_lit: false, blaze: F32::ZERO }
    }

    pub fn update(&mut self) {
        self.blaze = self.blaze.approach(F32::from_int(self.is_lit.into()), fx!(0.06));
    }
}

pub struct Crystal {
    pub position: Vec3,
    /// Frames of light that are left.
    pub charge: u32,
}

impl Crystal {
    /// From 0 to 1. It dims through the second half of its charge.
    pub fn glow(&self) -> F32 {
        F32::from_int(self.charge.min(CHARGE / 2) as i32) / (CHARGE / 2) as i32
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lock {
    Braziers,
    Crystals,
}

pub struct Gate {
    pub position: Vec3,
    pub lock: Lock,
    /// Frames since it began to sink.
    pub opened: Option<u32>,
}

impl Gate {
    pub const SINKING: u32 = 80;

    pub fn collider<'a>(&self) -> Collider<'a> {
        match self.opened {
            None => Collider::cuboid(vec3!(-2.4, 0, -0.15), vec3!(2.4, 5, 0.15)).at(self.position),
            Some(_) => Collider::NONE,
        }
    }
}

/// The post that a brazier, a crystal or the Keeper is to walk into.
pub fn post<'a>(position: Vec3) -> Collider<'a> {
    Collider::cuboid(vec3!(-0.32, 0, -0.32), vec3!(0.32, 1.6, 0.32)).at(position)
}
