//! What a save holds.

use ferrids::storage::save::Saves;
use serde::{Deserialize, Serialize};

use crate::place::Place;

pub const SAVES: Saves<Progress> = Saves::new("last-lantern", 1);
/// The first three places hide five each.
pub const SPARKS: u32 = 15;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// Where the game goes on.
    pub place: Place,
    /// How many were caught before that.
    pub sparks: u32,
}
