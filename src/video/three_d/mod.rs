//! The 3D hardware: the geometry engine, the rendering engine and their textures.

mod clear_image;
mod gpu;
#[cfg(heap)]
mod loaded;
mod model;
mod painter;
mod renderer;
mod rig;
mod settings;
mod texture;
#[cfg(feature = "diagnostics")]
mod watch;

pub use clear_image::{ClearImage, ClearPixel};
pub use gpu::Gpu;
#[cfg(heap)]
pub use loaded::{LoadedModel, LoadedRig};
pub use model::Model;
pub use renderer::{Overloads, Renderer, Shading};
pub use rig::Rig;
pub use texture::{
    CapturedTexture, EditOverrun, Editor, Palette, Texture, TextureFont, TextureMemory,
};
