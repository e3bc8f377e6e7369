//! A model that is ready to draw.

use crate::assets::{ModelData, ModelPart};
use crate::gl::{Engine, Gl, Sink};
use crate::gx::Cull;
use crate::math::{F32, Vec3};
use crate::video::{Texture, TextureMemory, VideoError};

/// A model with its textures in video memory. Dropping it frees them.
pub struct Model<'a> {
    data: ModelData<'a>,
    textures: heapless::Vec<Texture, { ModelData::MAX_TEXTURES }>,
}

impl TextureMemory {
    /// Loads a model's textures, as [`load`](Self::load) does. A model without any needs no bank.
    pub fn load_model<'a>(&mut self, data: &ModelData<'a>) -> Result<Model<'a>, VideoError> {
        Ok(Model {
            data: *data,
            textures: data
                .textures
                .iter()
                .map(|texture| self.load(texture))
                .collect::<Result<_, _>>()?,
        })
    }
}

impl Model<'_> {
    /// Its textures, to edit or to replace.
    pub fn textures_mut(&mut self) -> &mut [Texture] {
        &mut self.textures
    }
}

impl<S: Sink> Gl<S> {
    /// Draws a model in its file's units, times any `scale` option, with the current matrix, lights and polygon attributes.
    ///
    /// It puts the matrix, attributes and material back afterwards. If it has textures, it leaves
    /// none bound. If its file has no materials, it takes the current one.
    #[track_caller]
    pub fn draw_model(&mut self, model: &Model<'_>) {
        self.in_units_of(model, |gl| {
            gl.keeping_style(|gl, attributes| {
                for &ModelPart { list, texture, alpha, double_sided } in model.data.parts {
                    match texture {
                        Some(index) => gl.bind_texture(&model.textures[usize::from(index)]),
                        None if !model.textures.is_empty() => gl.unbind_texture(),
                        None => {}
                    }
                    let cull = if double_sided { Cull::None } else { attributes.cull() };
                    gl.poly_fmt(
                        attributes.with_cull(cull).with_alpha(alpha.min(attributes.alpha())),
                    );
                    gl.call_list(list);
                }
            });
        });
        if !model.textures.is_empty() {
            self.unbind_texture();
        }
    }

    #[track_caller]
    fn in_units_of<R>(&mut self, model: &Model<'_>, work: impl FnOnce(&mut Self) -> R) -> R {
        if model.data.scale == F32::ONE {
            return work(self);
        }
        self.with_matrix(|gl| {
            gl.scale(Vec3::splat(model.data.scale));
            work(gl)
        })
    }
}

impl<S: Engine> Gl<S> {
    /// Whether [`draw_model`](Self::draw_model) might show anything, by [`box_test`](Self::box_test).
    /// That is wrong from deep inside the model's box, so do not ask it of a room.
    #[track_caller]
    pub fn model_in_view(&mut self, model: &Model<'_>) -> bool {
        model.data.bounds.is_none_or(|bounds| self.in_units_of(model, |gl| gl.box_test(bounds)))
    }
}
