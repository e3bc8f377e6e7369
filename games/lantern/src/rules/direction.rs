//! Where the camera is.

use ferrids::camera::Camera;
use ferrids::collision::{Collider, World};
use ferrids::prelude::*;

use super::Adventure;
use super::fixtures::Gate;
use crate::place::Place;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shot {
    Play,
    Close,
    Gate(Vec3),
    Snuffer,
    /// Through the level's camera: the title, the dark lighthouse, or the dawn.
    Vista,
}

impl Adventure {
    pub fn shot(&self) -> Shot {
        let sinking =
            self.gates.iter().find(|gate| gate.opened.is_some_and(|age| age < Gate::SINKING));
        match (&self.speech, sinking) {
            _ if self.is_title => Shot::Vista,
            (Some(speech), _) => speech.shot,
            (_, Some(gate)) => Shot::Gate(gate.position),
            _ if self.sunrise.is_some() => Shot::Vista,
            _ => Shot::Play,
        }
    }

    /// Moves the following camera, which goes on beneath the other shots.
    pub(super) fn follow(&mut self) {
        let is_close = self.shot() == Shot::Close;
        let (far, steep) = self.place.framing();
        let (distance, pitch) = if is_close { (fx!(5.2), steep - deg!(12)) } else { (far, steep) };
        let follower = &mut self.follower;
        follower.distance = follower.distance.damp(distance, fx!(0.08));
        follower.pitch = follower.pitch.damp(pitch, fx!(0.08));
        let lift = if self.place == Place::Lighthouse { fx!(1.8) } else { fx!(1) };
        follower.height = follower.height.damp(if is_close { fx!(0.5) } else { lift }, fx!(0.08));
        // It follows the ground, and not each jump.
        let hero = self.hero.position();
        let target = Vec3 {
            y: self.hero.floor.unwrap_or(hero.y).max(hero.y - fx!(1.4)).max(fx!(0.4)),
            ..hero
        };
        match self.place {
            Place::Harbour | Place::Mistwood => {
                follower.follow_in(&World::new(&[Collider::mesh(self.ground.get())]), target)
            }
            Place::Vault | Place::Lighthouse => follower.follow(target),
        }
    }

    pub fn camera(&self) -> Camera {
        let (mut camera, far) = match self.shot() {
            Shot::Play | Shot::Close if self.lens.is_some() => (self.follower.camera, fx!(38)),
            Shot::Play | Shot::Close => (self.follower.camera, fx!(24)),
            Shot::Gate(at) => (Camera::looking_at(at + vec3!(0, 5, 6.5), at + Vec3::Y), fx!(24)),
            Shot::Snuffer => {
                let at = self.snuffer.as_ref().map_or(Vec3::ZERO, |snuffer| snuffer.position);
                (Camera::looking_at(at + vec3!(2.5, 2.2, 7), at + Vec3::Y), fx!(38))
            }
            Shot::Vista => {
                let still = self.vista.expect("a place with this shot has its camera");
                let sway = Angle::from_bits(self.frame as i32 * 20).sin();
                let eye = still.position + Vec3::X * if self.is_title { sway / 6 } else { sway };
                (Camera::looking_at(eye, still.position + still.forward() * 10), still.far)
            }
        };
        (camera.near, camera.far) = (fx!(0.5), far);
        camera
    }
}
