//! Models and rigs from files.

use core::ops::Deref;

use crate::assets::{ModelData, RigData};
use crate::storage::Loaded;
use crate::storage::asset::loaded::Lend;
use crate::video::{Model, Rig, Texture, TextureMemory, VideoError};

/// What [`TextureMemory::keep_model`] gives.
pub type LoadedModel = Loaded<Model<'static>>;

/// What [`TextureMemory::keep_rig`] gives.
pub type LoadedRig = Loaded<Rig<'static>>;

impl TextureMemory {
    /// As [`load_model`](Self::load_model), for a model from a file. The result owns its data, so a level's
    /// struct can hold it. The heap holds the whole file meanwhile, the texels too. Dropping it frees that and
    /// its textures.
    ///
    /// ```no_run
    /// # use ferrids::{prelude::*, storage::AssetFile};
    /// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, castle: AssetFile<ModelData<'static>>) -> ferrids::Result {
    /// let castle = ds.textures.keep_model(ds.files.load(castle)?)?;
    /// gl.draw_model(castle.get());
    /// # Ok(())
    /// # }
    /// ```
    pub fn keep_model(
        &mut self,
        data: Loaded<ModelData<'static>>,
    ) -> Result<Loaded<Model<'static>>, VideoError> {
        Ok(Loaded { asset: self.load_model(&data.asset)?, memory: data.memory })
    }

    /// As [`keep_model`](Self::keep_model), for a rig.
    pub fn keep_rig(
        &mut self,
        data: Loaded<RigData<'static>>,
    ) -> Result<Loaded<Rig<'static>>, VideoError> {
        Ok(Loaded { asset: self.load_rig(&data.asset)?, memory: data.memory })
    }
}

macro_rules! drawable {
    ($($type:ident)*) => {$(
        impl Lend for $type<'static> {
            type Lent<'a> = &'a $type<'a>;

            fn lend(&self) -> &$type<'_> {
                self
            }
        }

        impl Loaded<$type<'static>> {
            /// Its textures, to edit or to replace.
            pub fn textures_mut(&mut self) -> &mut [Texture] {
                self.asset.textures_mut()
            }
        }
    )*};
}

drawable!(Model Rig);

/// A model gives none of its data out. A rig does, so it cannot have this.
impl Deref for Loaded<Model<'static>> {
    type Target = Model<'static>;

    fn deref(&self) -> &Model<'static> {
        &self.asset
    }
}
