//! A model whose textures are not in video memory yet.

use super::TextureData;
use crate::gx::Bounds;
use crate::list::DisplayList;
use crate::math::F32;

/// What `include_model!` gives, for [`TextureMemory::load_model`](crate::video::TextureMemory::load_model).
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

/// The polygons of a model that share a texture and attributes.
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
