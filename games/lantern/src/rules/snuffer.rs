//! The Snuffer. It circles and dives until three lit braziers bring it down within a swing's reach.

use ferrids::math::Easing;
use ferrids::prelude::*;

use super::cue::{Cue, Cues};
use super::facing;
use super::hero::Hero;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Circle,
    /// It has marked the floor, and is about to dive there.
    Aim,
    Dive,
    Stunned,
    /// It puts out every brazier as it recovers.
    Reel,
    Beaten,
}

pub struct Snuffer {
    pub position: Vec3,
    pub heading: Angle,
    pub doing: Move,
    /// Frames since this move began.
    pub age: u32,
    pub health: u32,
    /// Where it will dive.
    pub mark: Vec3,
    centre: Vec3,
    start: Vec3,
    sweep: Angle,
}

impl Snuffer {
    pub fn new(centre: Vec3) -> Self {
        let position = centre + vec3!(0, 2.4, -3);
        Self {
            position,
            heading: Angle::ZERO,
            doing: Move::Circle,
            age: 0,
            health: 3,
            mark: centre,
            centre,
            start: position,
            sweep: Angle::ZERO,
        }
    }

    fn begin(&mut self, doing: Move) {
        (self.doing, self.age, self.start) = (doing, 0, self.position);
    }

    /// One frame. Says whether it has just beaten its wings, and so put the braziers out.
    pub fn update(&mut self, hero: &mut Hero, is_dazzled: bool, cues: &mut Cues) -> bool {
        self.age += 1;
        self.heading = self.heading.approach(facing(hero.position() - self.position), deg!(4));
        match self.doing {
            Move::Circle | Move::Aim if is_dazzled => {
                self.begin(Move::Stunned);
                cues.push(Cue::Screech, self.position);
            }
            Move::Circle => {
                self.sweep += deg!(1.3);
                // It keeps ahead of Wick, where the camera sees it.
                let ahead =
                    Vec3 { y: self.centre.y, ..self.centre.lerp(hero.position(), fx!(0.6)) };
                let goal = ahead + Vec3::new(self.sweep.sin() * 4, fx!(1.8), fx!(-4.5));
                self.position = self.position.damp(goal, fx!(0.04));
                if self.age > 70 + 40 * self.health {
                    self.mark = Vec3 { y: self.centre.y, ..hero.position() };
                    self.begin(Move::Aim);
                }
            }
            Move::Aim => {
                self.position.y += fx!(0.015);
                if self.age == 40 {
                    self.begin(Move::Dive);
                    cues.push(Cue::Screech, self.position);
                }
            }
            Move::Dive => {
                self.position = self.start.lerp(self.mark, Easing::QuadIn.at(self.age, 32));
                if self.age == 32 {
                    cues.push(Cue::Snuff, self.mark);
                    if (hero.position() - self.mark).length() < fx!(1.7) {
                        hero.hurt(self.start, cues);
                    }
                    self.begin(Move::Circle);
                }
            }
            Move::Stunned => {
                self.position = self
                    .start
                    .lerp(self.centre + vec3!(0, 0, 3), Easing::BounceOut.at(self.age, 50));
                let is_hit = self.age > 30 && hero.burns(self.position, fx!(1.2));
                if is_hit {
                    self.health -= 1;
                    cues.push(Cue::Burn, self.position + Vec3::Y);
                    cues.push(Cue::Screech, self.position);
                }
                if is_hit || self.age == 420 {
                    self.begin(if self.health == 0 { Move::Beaten } else { Move::Reel });
                }
            }
            Move::Reel => {
                self.position = self.position.damp(self.centre + vec3!(0, 3, 0), fx!(0.05));
                if self.age == 45 {
                    self.begin(Move::Circle);
                    return true;
                }
            }
            Move::Beaten => {}
        }
        false
    }
}
