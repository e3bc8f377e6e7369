//! What a save holds.

use ferrids::storage::StorageError;
use ferrids::storage::save::Saves;
use serde::{Deserialize, Serialize};

use crate::place::Place;
use crate::rules::Checkpoint;

pub const SAVES: Saves<Progress> =
    Saves::new("last-lantern", 2).migrate(|old| match old.version() {
        // It saved only between places.
        1 => old.decode().map(|(place, sparks)| Progress { place, sparks, checkpoint: None }),
        _ => Err(StorageError::SaveVersion),
    });
/// The first three places hide five each.
pub const SPARKS: u32 = 15;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// Where the game goes on.
    pub place: Place,
    /// How many were caught in earlier places.
    pub sparks: u32,
    /// None until a brazier of this place has been lit.
    pub checkpoint: Option<Checkpoint>,
}

impl Progress {
    pub fn all_sparks(&self) -> u32 {
        self.sparks + self.checkpoint.map_or(0, |checkpoint| checkpoint.caught.count_ones())
    }
}
