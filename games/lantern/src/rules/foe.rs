//! Glooms, which hop after Wick but fear a lit brazier, and moths, which come to drink his oil.

use ferrids::collision::World;
use ferrids::math::{Random, Ray};
use ferrids::prelude::*;

use super::cue::{Cue, Cues};
use super::hero::Hero;
use super::{Brazier, facing, flat};

/// Beyond this distance from Wick a foe stands still, and is not drawn.
pub const WAKING: F32 = fx!(14);
const BURNING: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Gloom,
    Moth,
}

pub struct Foe {
    pub kind: Kind,
    pub position: Vec3,
    pub heading: Angle,
    pub is_chasing: bool,
    /// Frames since it caught fire.
    pub burnt: Option<u32>,
    pub age: u32,
    home: Vec3,
    velocity: Vec3,
    /// Frames until it will chase again.
    sated: u32,
}

impl Foe {
    pub fn new(kind: Kind, ground: Vec3, random: &mut Random) -> Self {
        let home = if kind == Kind::Moth {
            Vec3 { y: ground.y.max(F32::ONE) + F32::ONE, ..ground }
        } else {
            ground
        };
        let (heading, age) = (random.angle(), random.below(240));
        Self {
            kind,
            position: home,
            heading,
            is_chasing: false,
            burnt: None,
            age,
            home,
            velocity: Vec3::ZERO,
            sated: 0,
        }
    }

    pub fn is_gone(&self) -> bool {
        self.burnt.is_some_and(|frames| frames >= BURNING)
    }

    pub fn update(
        &mut self,
        world: &World<'_>,
        hero: &mut Hero,
        braziers: &[Brazier],
        cues: &mut Cues,
    ) {
        self.age += 1;
        self.sated = self.sated.saturating_sub(1);
        if let Some(frames) = &mut self.burnt {
            *frames += 1;
            return;
        }
        let distance = (hero.position() - self.position).length();
        if distance > WAKING {
            return;
        }
        if hero.burns(self.position, fx!(0.3)) {
            self.burnt = Some(0);
            hero.fill(60);
            return cues.push(Cue::Burn, self.position + vec3!(0, 0.3, 0));
        }
        self.is_chasing = self.sated == 0
            && distance < fx!(5.5)
            && (hero.position() - self.home).length() < fx!(8);
        match self.kind {
            Kind::Gloom => self.hop(world, hero, braziers),
            Kind::Moth => self.flutter(hero),
        }
        if self.sated == 0 && (hero.body.center() - self.position).length() < fx!(0.85) {
            self.sated = 90;
            match self.kind {
                Kind::Gloom => hero.hurt(self.position, cues),
                Kind::Moth => {
                    hero.oil = hero.oil.saturating_sub(250);
                    cues.push(Cue::Sputter, hero.body.center());
                }
            }
        }
    }

    /// The place on its round that it makes for, when left alone.
    fn roaming(&self, radius: F32) -> Vec3 {
        let turn = Angle::from_bits(self.age as i32 * 90);
        self.home + Vec3::new(turn.sin(), F32::ZERO, turn.cos()) * radius
    }

    /// It looks before each few frames of travel, and so needs no body.
    fn hop(&mut self, world: &World<'_>, hero: &Hero, braziers: &[Brazier]) {
        if self.age.is_multiple_of(8) {
            let near = |brazier: &&Brazier| {
                brazier.is_lit && (brazier.position - self.position).length() < fx!(2.6)
            };
            let (way, speed) = match braziers.iter().find(near) {
                Some(brazier) => (self.position - brazier.position, fx!(0.04)),
                None if self.is_chasing => (hero.position() - self.position, fx!(0.04)),
                None => (self.roaming(F32::ONE) - self.position, fx!(0.012)),
            };
            let way = flat(way).normalize();
            let eye = self.position + vec3!(0, 0.4, 0);
            let ahead = eye + way * fx!(0.7);
            let is_flat = world
                .ray_cast(Ray::new(ahead, -Vec3::Y), fx!(0.5))
                .is_some_and(|hit| hit.distance > fx!(0.3));
            self.velocity =
                if is_flat && world.is_clear(eye, ahead) { way * speed } else { Vec3::ZERO };
        }
        self.position += self.velocity;
        let way = if self.velocity == Vec3::ZERO {
            hero.position() - self.position
        } else {
            self.velocity
        };
        self.heading = self.heading.approach(facing(way), deg!(7));
    }

    fn flutter(&mut self, hero: &Hero) {
        let goal = if self.is_chasing {
            hero.position() + vec3!(0, 0.9, 0)
        } else {
            self.roaming(fx!(1.5))
        };
        self.velocity =
            self.velocity.approach((goal - self.position).normalize() * fx!(0.045), fx!(0.002));
        self.position += self.velocity;
        self.heading = self.heading.approach(facing(self.velocity), deg!(6));
    }
}
