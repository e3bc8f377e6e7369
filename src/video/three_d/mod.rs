//! The 3D hardware: the geometry engine, the rendering engine and their textures.

mod clear_image;
mod gpu;
#[cfg(any(not(ds), feature = "alloc"))]
mod loaded_model;
mod model;
mod painter;
mod renderer;
mod rig;
#[cfg(any(not(ds), feature = "alloc"))]
mod scenery;
mod settings;
mod texture;
#[cfg(feature = "diagnostics")]
mod watch;

pub use clear_image::{ClearImage, ClearPixel};
pub use gpu::Gpu;
#[cfg(any(not(ds), feature = "alloc"))]
pub use loaded_model::LoadedModel;
pub use model::Model;
pub use renderer::{Overloads, Renderer, Shading};
#[cfg(any(not(ds), feature = "alloc"))]
pub use rig::LoadedRig;
pub use rig::Rig;
#[cfg(any(not(ds), feature = "alloc"))]
pub use scenery::{LightGroup, Scenery, ScenerySetup, SceneryStats};
pub use texture::{
    CapturedTexture, EditOverrun, Editor, Palette, Texture, TextureFont, TextureMemory,
};
