//! A sprite's frames in video memory.

use core::marker::PhantomData;

use super::{Sprite, state};
use crate::assets::SpriteData;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::Engine2d;
use crate::video::two_d::palette::PaletteRange;

/// Frames that are ready to draw on one engine, from [`Sprites::load`](super::Sprites::load).
///
/// Dropping it frees their memory and colours, once none of its sprites is drawn or on screen.
pub struct SpriteSheet<E: Engine2d> {
    pub(super) slot: usize,
    pub(super) frames: usize,
    /// OAM's shape, times four, and its size.
    pub(super) shape_and_size: u8,
    pub(super) colors: PaletteRange,
    pub(super) engine: PhantomData<E>,
}

impl<E: Engine2d> SpriteSheet<E> {
    pub(super) fn load(data: &SpriteData<'_>) -> Result<Self, VideoError> {
        let shape_and_size = data.shape_and_size;
        let (width, height) = SpriteData::SIZES[usize::from(shape_and_size)];
        let tiles = width * height / 64;
        let frames = data.tiles.len() / tiles;
        let (slot, colors) =
            state(E::ID).with(|state| state.allocate(E::ID, data.palette, frames, tiles))?;
        for (index, frame) in data.tiles.chunks(tiles).enumerate() {
            let start = state(E::ID).with(|state| state.layout.places.frame_start(slot, index));
            colors
                .write_tiles(frame, E::ID.sprite_memory(start, tiles * colors.depth.tile_bytes()));
        }
        Ok(Self { slot, frames, shape_and_size, colors, engine: PhantomData })
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// A frame's width and height.
    pub fn size(&self) -> (usize, usize) {
        SpriteData::SIZES[usize::from(self.shape_and_size)]
    }

    /// A frame with its top left corner here, to draw. Panics if there is no such frame.
    #[track_caller]
    pub fn sprite(&self, frame: usize, x: i32, y: i32) -> Sprite<'_, E> {
        assert!(frame < self.frames, "frame {frame} of a sheet that has {}", self.frames);
        Sprite::new(self, frame, x, y)
    }

    /// Changes a colour of [`SpriteData::palette`], in every frame. Panics past its end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.colors.set(index, color);
    }
}

impl<E: Engine2d> Drop for SpriteSheet<E> {
    fn drop(&mut self) {
        state(E::ID).with(|state| state.drop_sheet(self.slot));
    }
}
