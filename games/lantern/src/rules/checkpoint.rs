//! What had been done in a place when a brazier was lit, and going on from there.

use ferrids::prelude::*;
use serde::{Deserialize, Serialize};

use super::Adventure;
use super::fixtures::{CHARGE, Gate, Lock};
use super::hero::Hero;

/// The hour and the gate follow from the braziers. Hearts, oil and foes start afresh.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    /// The one that has just been lit.
    pub brazier: u8,
    /// A bit for each brazier, in the order of their names in the level.
    pub lit: u8,
    /// Likewise for the sparks.
    pub caught: u8,
    pub is_door_open: bool,
    pub snuffer_health: Option<u32>,
}

fn bits(flags: impl Iterator<Item = bool>) -> u8 {
    flags.enumerate().map(|(index, flag)| u8::from(flag) << index).sum()
}

impl Adventure {
    pub(super) fn checkpoint_at(&self, brazier: usize) -> Checkpoint {
        Checkpoint {
            brazier: brazier as u8,
            lit: bits(self.braziers.iter().map(|brazier| brazier.is_lit)),
            caught: bits(self.sparks.iter().map(Option::is_none)),
            is_door_open: self.is_door_open(),
            snuffer_health: self.snuffer.as_ref().map(|snuffer| snuffer.health),
        }
    }

    /// Before the first frame.
    pub fn resume(&mut self, saved: Checkpoint) {
        self.is_resumed = true;
        for (index, brazier) in self.braziers.iter_mut().enumerate() {
            if saved.lit >> index & 1 == 1 {
                (brazier.is_lit, brazier.blaze) = (true, F32::ONE);
            }
            if index == saved.brazier.into() {
                self.refuge = brazier.position + vec3!(0, 0, 0.8);
            }
        }
        for (index, spark) in self.sparks.iter_mut().enumerate() {
            spark.take_if(|_| saved.caught >> index & 1 == 1);
        }
        let all_lit = self.lit() == self.braziers.len();
        for gate in &mut self.gates {
            let is_open = if gate.lock == Lock::Braziers { all_lit } else { saved.is_door_open };
            gate.opened = is_open.then_some(Gate::SINKING);
        }
        if saved.is_door_open {
            self.crystals.iter_mut().for_each(|crystal| crystal.charge = CHARGE);
        }
        if let (Some(snuffer), Some(health)) = (&mut self.snuffer, saved.snuffer_health) {
            snuffer.health = health;
        }
        self.hour = self.coming_hour();
        self.hero = Hero::new(self.refuge);
        self.follower.cut();
        self.follow();
    }
}
