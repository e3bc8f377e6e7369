//! From a level's data to something that can be drawn, a step at a time.

use alloc::vec::Vec;

use super::Scenery;
use super::baked::FULL;
use super::chunk::Chunk;
use crate::assets::SceneryData;
use crate::storage::{Budget, Loaded};
use crate::video::{TextureMemory, VideoError};

impl TextureMemory {
    /// Loads a level's textures, as [`load`](Self::load) does, and makes its display lists in the
    /// heap. A large level takes several frames; [`ScenerySetup`] spreads that out.
    pub fn load_scenery(&mut self, data: &SceneryData<'static>) -> Result<Scenery, VideoError> {
        ScenerySetup::from_static(data).finish(self)
    }

    /// As [`load_scenery`](Self::load_scenery), for a level from a file.
    pub fn keep_scenery(
        &mut self,
        data: Loaded<SceneryData<'static>>,
    ) -> Result<Scenery, VideoError> {
        ScenerySetup::new(data).finish(self)
    }
}

/// A [`Scenery`] in the making, for a game that must not drop a frame. Dropping it gives up.
///
/// A step makes one chunk's lists, or copies one texture. The textures come last, and others on
/// screen may flash meanwhile, as with [`TextureMemory::load`]. A full heap is a panic.
///
/// ```no_run
/// # use ferrids::{assets::SceneryData, prelude::*, storage::*, video::*};
/// # fn run(mut ds: Ds, loaded: Loaded<SceneryData<'static>>) -> Result<(), VideoError> {
/// let mut setup = ScenerySetup::new(loaded);
/// while !setup.advance(&mut ds.textures, &mut Budget::percent_of_frame(40))? {
///     wait_for_vblank();
///     // Draw the frame, and feed the music.
/// }
/// let village = setup.finish(&mut ds.textures)?;
/// # Ok(()) }
/// ```
pub struct ScenerySetup {
    scenery: Scenery,
    /// With only the chunks that are still to make.
    rest: SceneryData<'static>,
    /// Room for one chunk's lists.
    words: Vec<u32>,
}

impl ScenerySetup {
    /// For a level from `scenery_file!`.
    pub fn new(data: Loaded<SceneryData<'static>>) -> Self {
        let mut setup = Self::from_static(&data.asset);
        setup.scenery._file = Some(data);
        setup
    }

    /// For a level from `include_scenery!`.
    pub fn from_static(data: &SceneryData<'static>) -> Self {
        let scenery = Scenery {
            data: *data,
            chunks: Vec::new(),
            textures: Vec::with_capacity(data.textures.len()),
            levels: [[FULL; 3]; SceneryData::MAX_GROUPS],
            lights: Vec::new(),
            next_to_relight: 0,
            ticks: 0,
            shifts: Vec::new(),
            _file: None,
        };
        Self { scenery, rest: *data, words: Vec::new() }
    }

    /// Works until the budget is spent, and says whether the level is ready. If a texture does not
    /// fit, the next call tries it again.
    pub fn advance(
        &mut self,
        textures: &mut TextureMemory,
        budget: &mut Budget,
    ) -> Result<bool, VideoError> {
        while !budget.is_spent() {
            if !self.step(textures)? {
                return Ok(true);
            }
            budget.count_step();
        }
        Ok(false)
    }

    /// Does at once whatever is left, and gives the level.
    pub fn finish(mut self, textures: &mut TextureMemory) -> Result<Scenery, VideoError> {
        while self.step(textures)? {}
        Ok(self.scenery)
    }

    /// Whether there was anything to do.
    fn step(&mut self, memory: &mut TextureMemory) -> Result<bool, VideoError> {
        let Scenery { chunks, textures, .. } = &mut self.scenery;
        if let Some(chunk) = self.rest.take_chunk() {
            chunks.push(Chunk::new(chunk, &mut self.words));
        } else if let Some(texture) = self.rest.textures.get(textures.len()) {
            textures.push(memory.load(texture)?);
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}
