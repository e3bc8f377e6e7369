//! Sheets whose frames are drawn at run time.

use super::{SpriteSheet, Sprites, state};
use crate::assets::SpriteData;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::Engine2d;
use crate::video::vram::VideoMemory;

impl<E: Engine2d> Sprites<E> {
    /// Takes room for frames of 16 colours, and leaves there whatever it holds.
    pub(in crate::video::two_d) fn reserve(
        &mut self,
        size: (usize, usize),
        frames: usize,
        palette: &[Rgb15; 15],
    ) -> Result<SpriteSheet<E>, VideoError> {
        let shape = SpriteData::SIZES.iter().position(|&it| it == size).expect("a sprite's size");
        let tiles = size.0 * size.1 / 64;
        let slot = state(E::ID).with(|state| state.allocate(E::ID, palette, frames, tiles))?;
        Ok(SpriteSheet::at(slot, frames, shape as u8))
    }
}

impl<E: Engine2d> SpriteSheet<E> {
    /// Its memory, at the place that it has at present.
    pub(in crate::video::two_d) fn memory(&self, bytes: usize) -> VideoMemory {
        let start = state(E::ID).with(|state| state.layout.places.frame_start(self.slot, 0));
        E::ID.sprite_memory(start, bytes)
    }
}
