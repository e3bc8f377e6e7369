//! Art and sound in the hardware's formats, ready to load.
//!
//! The macros of the `ferrids-assets` crate make these from files at compile time. You can also make
//! them from your own bytes.

mod image;
mod model;
mod texture;

pub use image::ImageData;
pub use model::{ModelData, ModelPart};
pub(crate) use texture::Colors;
pub use texture::TextureData;

/// Puts a macro's bytes on a word boundary.
#[doc(hidden)]
#[repr(C, align(4))]
pub struct Aligned<T>(pub T);
