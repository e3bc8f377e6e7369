//! A model whose textures are not in video memory yet.

use super::TextureData;
use crate::gx::Bounds;
use crate::list::DisplayList;
use crate::math::F32;

/// A 3D model that does not move, as `include_model!` gives it: display lists, and the textures
/// that they use. For one with bones or named parts, see [`RigData`](super::RigData).
///
/// It cannot be drawn until [`TextureMemory::load_model`](crate::video::TextureMemory::load_model)
/// has made a [`Model`](crate::video::Model) of it. Its vertices are scaled to fit the hardware's
/// range, and drawing scales them back.
///
/// ```
/// use ferrids::prelude::*;
///
/// const LIGHTHOUSE: ModelData = ferrids_assets::include_model!("examples/assets/lighthouse.obj");
///
/// let mut textures = TextureMemory::simulated(); // On a console, `ds.textures`.
/// let mut lighthouse = textures.load_model(&LIGHTHOUSE).unwrap();
/// assert_eq!(lighthouse.textures_mut().len(), LIGHTHOUSE.textures.len());
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ModelData<'a> {
    /// The lists to draw, in order.
    pub parts: &'a [ModelPart<'a>],
    /// What [`ModelPart::texture`] indexes.
    pub textures: &'a [TextureData<'a>],
    /// What to scale the lists by, to get the model's own size.
    pub scale: F32,
    /// The box around the lists' vertices, if it is short enough for the box test.
    pub bounds: Option<Bounds>,
}

/// The polygons of a [`ModelData`] that share a texture and attributes. Make your own to give a
/// recorded list to [`Gl::draw_model`](crate::gl::Gl::draw_model).
///
/// Its list alone binds no texture, and lacks the model's [`scale`](ModelData::scale).
///
/// ```
/// use ferrids::{assets::ModelPart, model::EngineModel, prelude::*};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut words = Vec::new();
/// let list = DisplayList::record(&mut words, |gl| triangle(gl)).unwrap();
/// let (alpha, double_sided) = (12, true);
/// let parts = [ModelPart::new(list, None, alpha, double_sided)];
/// let pane = ModelData::new(&parts, &[], F32::ONE, None);
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.draw_model(&TextureMemory::simulated().load_model(&pane).unwrap());
/// assert_eq!(gl.model().polygons()[0].attributes.alpha(), 12);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ModelPart<'a> {
    /// Their materials and vertices.
    pub list: DisplayList<'a>,
    /// The index of their texture. Without one, they use whichever is bound.
    pub texture: Option<u8>,
    /// From 1 to 31, which is solid.
    pub alpha: u8,
    /// Whether their backs are drawn.
    pub double_sided: bool,
}

impl<'a> ModelData<'a> {
    /// The most textures that a model can have.
    pub const MAX_TEXTURES: usize = 16;

    /// Panics if there are too many textures, or a part names one that is not there.
    #[track_caller]
    pub const fn new(
        parts: &'a [ModelPart<'a>],
        textures: &'a [TextureData<'a>],
        scale: F32,
        bounds: Option<Bounds>,
    ) -> Self {
        assert!(textures.len() <= Self::MAX_TEXTURES, "a model has at most 16 textures");
        let mut index = 0;
        while index < parts.len() {
            if let Some(texture) = parts[index].texture {
                assert!(
                    (texture as usize) < textures.len(),
                    "a part names a texture that the model lacks"
                );
            }
            index += 1;
        }
        Self { parts, textures, scale, bounds }
    }
}

impl<'a> ModelPart<'a> {
    /// From its fields.
    pub const fn new(
        list: DisplayList<'a>,
        texture: Option<u8>,
        alpha: u8,
        double_sided: bool,
    ) -> Self {
        Self { list, texture, alpha, double_sided }
    }
}
