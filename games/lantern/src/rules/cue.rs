//! Things that happen, for the speakers and the sparks to follow.

use ferrids::heapless::Vec;
use ferrids::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    Step,
    Jump,
    Land,
    Splash,
    Swing,
    Sputter,
    Hurt,
    Ignite,
    Snuff,
    Chime,
    Burn,
    Spark,
    Heart,
    Gate,
    Screech,
    Fanfare,
    Talk,
    Pin,
    Move,
    Accept,
    Cancel,
}

/// One frame's cues, each with its place.
#[derive(Default)]
pub struct Cues(Vec<(Cue, Vec3), 12>);

impl Cues {
    pub fn push(&mut self, cue: Cue, at: Vec3) {
        // The rules never read these back, so one too many can be lost.
        self.0.push((cue, at)).ok();
    }

    pub fn iter(&self) -> impl Iterator<Item = (Cue, Vec3)> {
        self.0.iter().copied()
    }
}
