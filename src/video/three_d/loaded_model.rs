//! A model from a file.

use core::ops::Deref;

use crate::assets::ModelData;
use crate::storage::Loaded;
use crate::video::{Model, Texture, TextureMemory, VideoError};

/// A [`Model`] that owns its data, so that a level's struct can hold it. Dropping it frees its heap
/// and its textures.
///
/// The heap holds the whole file meanwhile, the texels too.
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::AssetFile};
/// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, castle: AssetFile<ModelData<'static>>) {
/// let castle = ds.textures.keep_model(ds.files.load(castle).unwrap()).unwrap();
/// gl.draw_model(&castle);
/// # }
/// ```
pub struct LoadedModel {
    /// It points into `_data`, and gives none of that out.
    model: Model<'static>,
    _data: Loaded<ModelData<'static>>,
}

impl TextureMemory {
    /// As [`load_model`](Self::load_model), for a model from a file.
    pub fn keep_model(
        &mut self,
        data: Loaded<ModelData<'static>>,
    ) -> Result<LoadedModel, VideoError> {
        Ok(LoadedModel { model: self.load_model(&data.asset)?, _data: data })
    }
}

impl LoadedModel {
    /// Its textures, to edit or to replace.
    pub fn textures_mut(&mut self) -> &mut [Texture] {
        self.model.textures_mut()
    }
}

impl Deref for LoadedModel {
    type Target = Model<'static>;

    fn deref(&self) -> &Model<'static> {
        &self.model
    }
}
