//! The names that most games use.
//!
//! [`Vec2`](crate::math::Vec2), [`Rect`](crate::math::Rect) and [`vec2!`](crate::vec2) are not among them.
//! Many games have their own, and a name that two `*` imports give is an error.

pub use crate::assets::{
    ImageData, ModelData, RigData, SongData, SoundData, SpriteData, TextureData, TileData,
};
pub use crate::gl::{Engine, Gl, Sink};
pub use crate::gx::{
    ClearColor, Cull, LightId, Material, MatrixMode, Normal, PolygonAttr, PolygonMode, Primitive,
    ShininessTable, SwapBuffers, TexCoord, TexCoordSource, TextureFormat, Vertex, Viewport, Wrap,
};
pub use crate::input::{Input, Keys};
pub use crate::list::DisplayList;
pub use crate::math::{Angle, F32, Mat3, Mat4, Mat4x3, Rgb15, T16, V10, V16, Vec3};
pub use crate::sound::{Mix, Sound};
pub use crate::system::wait_for_vblank;
pub use crate::video::{
    Console, Gpu, Layer, Model, Rig, TextLayer, Texture, TextureMemory, TileMap,
};
pub use crate::{Ds, deg, fx, include_list, normal, rgb, t16, tex_coord, v10, v16, vec3, vertex};
