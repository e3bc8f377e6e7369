//! What follows from where everyone is: flames catch, gates open, and the hour moves on.

use ferrids::prelude::*;

use super::cue::Cue;
use super::fixtures::{CHARGE, Lock};
use super::hero::{Action, HEARTS, Hero};
use super::{Adventure, Deed, FADE, Shot};
use crate::place::Place;

/// The frame of raising the lantern at which the flame catches.
const CATCHING: u32 = 30;

impl Adventure {
    pub(super) fn tend_fixtures(&mut self) {
        if (self.hero.action, self.hero.age) == (Action::Raise, CATCHING) {
            match self.deed() {
                Some((Deed::Light(index), at)) => {
                    self.braziers[index].is_lit = true;
                    self.refuge = self.hero.position();
                    self.checkpoint = Some(self.checkpoint_at(index));
                    self.cues.push(Cue::Ignite, at + vec3!(0, 1.2, 0));
                }
                Some((Deed::LightLens, at)) => {
                    self.sunrise = Some(0);
                    self.cues.push(Cue::Ignite, at + vec3!(0, 1.4, 0));
                    self.cues.push(Cue::Fanfare, at);
                }
                _ => {}
            }
        }
        let is_solved = self.is_door_open();
        for crystal in &mut self.crystals {
            let heart = crystal.position + vec3!(0, 0.7, 0);
            let is_struck = self.hero.burns(heart, fx!(0.3));
            if is_struck && crystal.charge < CHARGE - 20 {
                self.cues.push(Cue::Chime, heart);
            }
            crystal.charge =
                if is_struck || is_solved { CHARGE } else { crystal.charge.saturating_sub(1) };
        }
        let all_lit = self.lit() == self.braziers.len();
        for gate in &mut self.gates {
            let is_unlocked = match gate.lock {
                Lock::Braziers => all_lit,
                Lock::Crystals => self.crystals.iter().all(|crystal| crystal.charge > 0),
            };
            if let Some(age) = &mut gate.opened {
                *age += 1;
            } else if is_unlocked && self.hero.action == Action::Free {
                gate.opened = Some(0);
                self.cues.push(Cue::Gate, gate.position);
            }
        }
    }

    /// The vault's, which the crystals open.
    pub(super) fn is_door_open(&self) -> bool {
        self.gates.iter().any(|gate| gate.lock == Lock::Crystals && gate.opened.is_some())
    }

    /// What Wick gains, or loses, by being where he is.
    pub(super) fn tend_hero(&mut self) {
        let heart = self.hero.body.center();
        let within = |at: Vec3, reach: F32| (at - heart).length() < reach;
        if self.braziers.iter().any(|brazier| brazier.is_lit && within(brazier.position, fx!(2.6)))
        {
            self.hero.fill(10);
        }
        let catch = |spark: &mut Option<Vec3>| spark.take_if(|at| within(*at, fx!(0.9)));
        if let Some(at) = self.sparks.iter_mut().find_map(catch) {
            let cue = if self.hero.hearts < HEARTS { Cue::Heart } else { Cue::Spark };
            self.cues.push(cue, at);
            self.hero.hearts = HEARTS.min(self.hero.hearts + 1);
        }
        self.pin = self.pin.filter(|&pin| !within(Vec3 { y: heart.y, ..pin }, F32::ONE));
        self.is_leaving |= self.exit.is_some_and(|exit| within(exit, fx!(2.2)));
        if self.hero.hearts == 0 && self.darkness == FADE {
            self.hero = Hero::new(self.refuge);
            self.hero.mercy = 120;
            self.follower.cut();
        }
    }

    /// The hour that the light is turning to.
    pub(super) fn coming_hour(&self) -> F32 {
        F32::from_int(match self.place {
            Place::Harbour => self.lit() as i32,
            _ => 2 * i32::from(self.sunrise.is_some()),
        })
    }

    pub(super) fn pass_time(&mut self) {
        // It waits while the camera is away at a gate, or the cut back would light the whole view again.
        if !matches!(self.shot(), Shot::Gate(_)) {
            self.hour = self.hour.approach(self.coming_hour(), fx!(0.007));
        }
        self.sunrise = self.sunrise.map(|age| age + 1);
    }
}
