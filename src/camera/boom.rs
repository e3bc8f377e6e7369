//! The line from a character's head out to the camera's eye, and what is in its way.

use crate::collision::{Body, World};
use crate::fx;
use crate::math::{F32, Ray, Vec3};

/// The least radius of a sphere.
pub(super) const THINNEST: F32 = fx!(1.0 / 32.0);

pub(super) struct Boom {
    pub head: Vec3,
    /// Where the eye would be with nothing in the way.
    pub eye: Vec3,
}

/// Where a cast along a boom ends.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub share: F32,
    /// How far the head is from the plane of what was hit.
    room: Option<F32>,
}

impl Stop {
    /// Whether the boom runs close to what was hit from its very start. A sphere then stops far short
    /// of where the wall would hide anything.
    pub fn is_close(&self, radius: F32) -> bool {
        self.room.is_some_and(|room| room < radius.max(THINNEST) * 3)
    }
}

impl Boom {
    pub fn at(&self, share: F32) -> Vec3 {
        self.head.lerp(self.eye, share)
    }

    /// Casts a sphere, or a ray if `radius` is too small for one.
    pub fn cast(&self, world: &World<'_>, radius: F32) -> Stop {
        let (ray, length) = (Ray::between(self.head, self.eye), (self.eye - self.head).length());
        let hit = match radius < THINNEST {
            true => world.ray_cast(ray, length),
            false => world.strict_sphere_cast(ray, radius, length),
        };
        Stop {
            share: hit.map_or(F32::ONE, |hit| hit.distance / length),
            room: hit.map(|hit| (self.head - hit.point).dot(hit.normal)),
        }
    }

    /// Lowers it to under any ceiling between `target` and the head, and says whether there is one.
    #[inline(never)]
    pub fn duck(&mut self, world: &World<'_>, target: Vec3, radius: F32) -> bool {
        // Not from the target itself, which is on the ground or a little in it.
        let height = self.head.y - target.y;
        let up = Ray::new(Vec3 { y: target.y + height / 4, ..target }, Vec3::Y);
        let reach = height - height / 4 + THINNEST / 8;
        let Some(ceiling) = world.ray_cast(up, reach).filter(|_| height > F32::ZERO) else {
            return false;
        };
        let under = radius.max(THINNEST).min((ceiling.point.y - target.y) / 2);
        let drop = self.head.y - ceiling.point.y + under;
        self.head.y -= drop;
        self.eye.y -= drop;
        true
    }

    /// Goes as far as the head is in sight, up to the share `wish`, and then out to `radius` from the
    /// walls, unless that would hide the head. Gives the share and the eye.
    #[inline(never)]
    pub fn beside_walls(&self, world: &World<'_>, radius: F32, wish: F32) -> (F32, Vec3) {
        let Stop { mut share, room } = self.cast(world, F32::ZERO);
        if let Some(room) = room {
            // A ray ends in the wall, from where the way out could be to either side.
            share -= share * (THINNEST / room.max(THINNEST * 2));
        }
        let (share, down) = (share.min(wish), Vec3::Y * radius);
        let place = self.at(share);
        let mut ball = Body::sphere(radius).at(place - down);
        ball.slide(world, Vec3::ZERO);
        let eye = ball.position + down;
        (share, if eye == place || world.is_clear(self.head, eye) { eye } else { place })
    }
}
