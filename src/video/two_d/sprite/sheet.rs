//! A sprite's frames in video memory.

use core::marker::PhantomData;

use super::{Sprite, state};
use crate::assets::SpriteData;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::Engine2d;
use crate::video::two_d::palette::{Colors, Depth};

/// A sprite names its image in units of this many bytes, with ten bits.
pub(super) const BOUNDARY: usize = 128;

/// Frames that are ready to draw on one engine. Dropping it frees their memory and colours.
pub struct SpriteSheet<E: Engine2d> {
    start: usize,
    frame_bytes: usize,
    frames: usize,
    pub(super) form: u8,
    pub(super) colors: Colors,
    engine: PhantomData<E>,
}

impl<E: Engine2d> SpriteSheet<E> {
    pub(super) fn load(data: &SpriteData<'_>) -> Result<Self, VideoError> {
        let (width, height) = SpriteData::SIZES[usize::from(data.form)];
        let (depth, tiles) = (Depth::least_for(data.palette), width * height / 64);
        let frame_bytes = (tiles * depth.tile_bytes()).next_multiple_of(BOUNDARY);
        let frames = data.tiles.len() / tiles;
        let (start, colors) = state(E::ID).with(|state| {
            let memory = &mut state.memory.allocator;
            let start =
                memory.allocate("sprite", frames * frame_bytes, BOUNDARY, 0..1024 * BOUNDARY)?;
            let allocate = |count: usize, align: usize| state.colors.allocate(count, align);
            let colors = depth.load(data.palette, E::ID.sprite_palette(), allocate);
            Ok((start, colors.inspect_err(|_| memory.free(start))?))
        })?;
        for (index, frame) in data.tiles.chunks(tiles).enumerate() {
            colors
                .write_tiles(frame, E::ID.sprite_memory(start + index * frame_bytes, frame_bytes));
        }
        Ok(Self { start, frame_bytes, frames, form: data.form, colors, engine: PhantomData })
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// A frame's width and height.
    pub fn size(&self) -> (usize, usize) {
        SpriteData::SIZES[usize::from(self.form)]
    }

    /// A frame with its top left corner here, to draw. Panics if there is no such frame.
    #[track_caller]
    pub fn sprite(&self, frame: usize, x: i32, y: i32) -> Sprite<'_, E> {
        assert!(frame < self.frames, "frame {frame} of a sheet that has {}", self.frames);
        Sprite::new(self, ((self.start + frame * self.frame_bytes) / BOUNDARY) as u16, x, y)
    }

    /// Changes a colour of [`SpriteData::palette`], in every frame. Panics past its end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.colors.set(index, color);
    }
}

impl<E: Engine2d> Drop for SpriteSheet<E> {
    fn drop(&mut self) {
        state(E::ID).with(|state| {
            state.memory.allocator.free(self.start);
            state.colors.free(self.colors.start);
        });
    }
}
