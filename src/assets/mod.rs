//! Art and sound in the hardware's formats, ready to load.
//!
//! The macros of the `ferrids-assets` crate make these from files at compile time. You can also make
//! them from your own bytes.

mod texture;

pub(crate) use texture::Colors;
pub use texture::TextureData;
