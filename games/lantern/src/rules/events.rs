//! What follows from where everyone is: flames catch, gates open, and the story moves on.

use ferrids::prelude::*;

use super::cue::Cue;
use super::fixtures::{CHARGE, Lock};
use super::hero::{Action, HEARTS, Hero};
use super::snuffer::Move;
use super::story::{self, Speech};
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
        let is_solved =
            self.gates.iter().any(|gate| gate.lock == Lock::Crystals && gate.opened.is_some());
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

    /// What Wick gains, or loses, by being where he is.
    pub(super) fn tend_hero(&mut self) {
        let heart = self.hero.body.center();
        let within = |at: Vec3, reach: F32| (at - heart).length() < reach;
        if self.braziers.iter().any(|brazier| brazier.is_lit && within(brazier.position, fx!(2.6)))
        {
            self.hero.fill(10);
        }
        if let Some(index) = self.sparks.iter().position(|&spark| within(spark, fx!(0.9))) {
            let cue = if self.hero.hearts < HEARTS { Cue::Heart } else { Cue::Spark };
            self.cues.push(cue, self.sparks.swap_remove(index));
            self.hero.hearts = HEARTS.min(self.hero.hearts + 1);
            self.caught += 1;
        }
        self.pin = self.pin.filter(|&pin| !within(Vec3 { y: heart.y, ..pin }, F32::ONE));
        self.is_leaving |= self.exit.is_some_and(|exit| within(exit, fx!(2.2)));
        if self.hero.hearts == 0 && self.darkness == FADE {
            self.hero = Hero::new(self.refuge);
            self.hero.mercy = 120;
            self.follower.cut();
        }
    }

    pub(super) fn advance_story(&mut self) {
        let were_out = self.foes_are_out();
        let hour = match self.place {
            Place::Harbour => self.lit() as i32,
            _ => 2 * i32::from(self.sunrise.is_some()),
        };
        self.hour = self.hour.approach(F32::from_int(hour), fx!(0.007));
        if !were_out && self.foes_are_out() {
            self.speech = Some(Speech::new(story::NIGHTFALL));
        }
        let has_spoken = self.shot() != Shot::Snuffer;
        if let Some(snuffer) =
            self.snuffer.take_if(|snuffer| snuffer.doing == Move::Beaten && has_spoken)
        {
            self.cues.push(Cue::Burn, snuffer.position + Vec3::Y);
            self.cues.push(Cue::Snuff, snuffer.position + Vec3::Y);
        }
        let Some(age) = &mut self.sunrise else { return };
        *age += 1;
        match *age {
            60 => {
                self.hero.begin(Action::Cheer);
                self.hero.heading = deg!(15);
            }
            300 => self.speech = Some(Speech::new(story::DAWN)),
            301.. => self.is_leaving = self.speech.is_none(),
            _ => {}
        }
    }
}
