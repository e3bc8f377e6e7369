//! Art and sound in the hardware's formats, ready to load.
//!
//! The macros of the `ferrids-assets` crate make these from files at compile time. You can also
//! make some from your own bytes.
//!
//! Each `…Data` type only borrows its bytes, so it is cheap to copy and can be a constant. The
//! video hardware cannot read them where they are: a loader copies them into video memory, and
//! gives a handle to draw with. A [`TextureData`] becomes a [`Texture`](crate::video::Texture), for
//! example.

mod accents;
mod adpcm;
pub(crate) mod animated_sprite;
pub(crate) mod animation;
mod atlas;
pub(crate) mod built_in_font;
pub(crate) mod collision;
#[doc(hidden)]
pub mod file;
mod flip;
mod font;
mod image;
pub(crate) mod level;
pub(crate) mod map;
mod missing;
mod model;
mod named;
pub(crate) mod records;
pub(crate) mod rig;
pub(crate) mod scenery;
mod song;
mod sound;
mod texture;
mod tiles;

#[doc(hidden)]
pub use adpcm::Adpcm;
pub use animated_sprite::AnimatedSpriteData;
pub use animation::{PlayDirection, SpriteAnimation, SpritePlayback};
pub use atlas::{AtlasData, AtlasSprite, TextureRegion};
pub use collision::{CollisionData, Surface};
pub use flip::Flip;
pub use font::FontData;
pub(crate) use font::Glyph;
pub use image::ImageData;
pub use level::{LevelData, Thing};
#[cfg(heap)]
pub use map::MapChanges;
pub use map::{
    MapData, MapLayer, MapObject, MapProperties, MapTile, ObjectLayer, ObjectShape, PropertyValue,
    TileGrid, TileShape,
};
pub use model::{ModelData, ModelPart};
pub use rig::RigData;
pub use scenery::SceneryData;
pub use song::SongData;
pub use sound::{Samples, SoundData, SoundFormat};
pub(crate) use texture::PaletteSource;
pub use texture::TextureData;
pub use tiles::{SpriteData, Tile, TileData, TilePixels};

/// Puts a macro's bytes on a word boundary.
#[doc(hidden)]
#[repr(C, align(4))]
pub struct Aligned<T>(pub T);

impl<const N: usize> Aligned<[u8; N]> {
    pub const fn words(&self) -> &[u32] {
        // SAFETY: the bytes are aligned, and any four are a `u32`.
        unsafe { core::slice::from_raw_parts(self.0.as_ptr().cast(), N / 4) }
    }

    pub const fn halfwords(&self) -> &[u16] {
        // SAFETY: the bytes are aligned, and any two are a `u16`.
        unsafe { core::slice::from_raw_parts(self.0.as_ptr().cast(), N / 2) }
    }
}
