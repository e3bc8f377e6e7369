//! The parts of a level from a file.

use super::loaded::Loaded;
use crate::assets::{CollisionData, LevelData, SceneryData};

/// Each part shares the level's memory, and keeps all of it.
impl Loaded<LevelData<'static>> {
    /// What is drawn, for `keep_scenery` or a `ScenerySetup`.
    pub fn scenery(&self) -> Loaded<SceneryData<'static>> {
        Loaded { asset: self.asset.scenery(), memory: self.memory.clone() }
    }

    /// What is solid.
    pub fn collision(&self) -> Loaded<CollisionData<'static>> {
        Loaded { asset: self.asset.collision(), memory: self.memory.clone() }
    }
}
