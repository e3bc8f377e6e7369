//! A model that is ready to draw.

use crate::assets::{ModelData, ModelPart};
use crate::gl::{Engine, Gl, MatrixScope, Sink};
use crate::gx::Cull;
use crate::math::{F32, Vec3};
use crate::video::{Texture, TextureMemory, VideoError};

/// A [`ModelData`] with its textures in video memory, for [`Gl::draw_model`]. Dropping it frees
/// them.
///
/// It has no position: set the matrix, and draw it as often as you like. Each load copies the
/// textures again, so load it once. It is lit by the lights that the current
/// [`PolygonAttr`](crate::gx::PolygonAttr) turns on, and at first that is none, which leaves a
/// model with normals black.
///
/// It has room for sixteen textures, which makes it about 600 bytes, and the stack is 15 KiB. For
/// more than a few, put each in a `Box` as it loads, or ask for a larger stack.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// const LIGHTHOUSE: ModelData = ferrids_assets::include_model!("examples/assets/lighthouse.obj");
///
/// let mut ds = Simulator::new();
/// let lighthouse = ds.textures.load_model(&LIGHTHOUSE).unwrap();
/// let gl = &mut ds.gl;
/// gl.perspective(deg!(60), fx!(4.0 / 3.0), fx!(1)..fx!(100));
/// gl.look_at(vec3!(0, 5, 20), Vec3::ZERO, Vec3::Y);
/// gl.light(LightId::L0, Rgb15::WHITE, normal!(1, -1, -1));
/// gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
/// gl.draw_model(&lighthouse);
/// assert!(gl.ram_count().polygons() > 0);
/// ```
pub struct Model<'a> {
    data: ModelData<'a>,
    pub(super) textures: heapless::Vec<Texture, { ModelData::MAX_TEXTURES }>,
}

impl TextureMemory {
    /// Loads a model's textures, as [`load`](Self::load) does. A model without any needs no bank.
    #[track_caller]
    pub fn load_model<'a>(&mut self, data: &ModelData<'a>) -> Result<Model<'a>, VideoError> {
        let mut textures = heapless::Vec::new();
        for texture in data.textures {
            assert!(textures.push(self.load(texture)?).is_ok(), "a model has at most 16 textures");
        }
        Ok(Model { data: *data, textures })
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
        self.draw_parts(model, &model.data);
    }

    /// As [`draw_model`](Self::draw_model), with the polygons of another level of detail: the same
    /// file and options, but for `polygons`. The level is not loaded, and takes no video memory.
    ///
    /// Panics if the level has another number of textures than the model.
    ///
    /// ```no_run
    /// # use ferrids::{assets::ModelData, prelude::*};
    /// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, near: ModelData, far: ModelData, distance: F32) {
    /// let tree = ds.textures.load_model(&near).unwrap();
    /// gl.draw_model_level(&tree, if distance < fx!(10) { &near } else { &far });
    /// # }
    /// ```
    #[doc(alias = "LOD")]
    #[track_caller]
    pub fn draw_model_level(&mut self, model: &Model<'_>, level: &ModelData<'_>) {
        assert!(level.textures.len() == model.textures.len(), "the level is of another model");
        self.draw_parts(model, level);
    }

    #[track_caller]
    fn draw_parts(&mut self, model: &Model<'_>, data: &ModelData<'_>) {
        let scope = self.enter_units_of(data);
        let style = self.style();
        let attributes = style.attributes;
        for &ModelPart { list, texture, alpha, double_sided } in data.parts {
            match texture {
                Some(index) => self.bind_texture(&model.textures[usize::from(index)]),
                None if !model.textures.is_empty() => self.unbind_texture(),
                None => {}
            }
            let cull = if double_sided { Cull::None } else { attributes.cull() };
            self.change_attributes(
                attributes.with_cull(cull).with_alpha(alpha.min(attributes.alpha())),
            );
            self.call_list(list);
        }
        self.restore_style(style);
        if let Some(scope) = scope {
            self.leave_matrix(scope);
        }
        if !model.textures.is_empty() {
            self.unbind_texture();
        }
    }

    /// Pushes the matrix and scales it, if the model has a scale.
    #[track_caller]
    fn enter_units_of(&mut self, data: &ModelData<'_>) -> Option<MatrixScope> {
        if data.scale == F32::ONE {
            return None;
        }
        let scope = self.enter_matrix();
        self.scale(Vec3::splat(data.scale));
        Some(scope)
    }
}

impl<S: Engine> Gl<S> {
    /// Whether [`draw_model`](Self::draw_model) might show anything, by [`box_test`](Self::box_test).
    /// That is wrong from deep inside the model's box, so do not ask it of a room.
    #[track_caller]
    pub fn model_in_view(&mut self, model: &Model<'_>) -> bool {
        let Some(bounds) = model.data.bounds else { return true };
        let scope = self.enter_units_of(&model.data);
        let in_view = self.box_test(bounds);
        if let Some(scope) = scope {
            self.leave_matrix(scope);
        }
        in_view
    }
}
