//! A sprite's frames in video memory.

use core::marker::PhantomData;

use super::state;
use crate::assets::{ImageData, SpriteData};
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::Engine2d;
use crate::video::two_d::palette::{BitDepth, PaletteRange};

/// Frames that are ready to draw on one engine, from [`Sprites::load`](super::Sprites::load).
///
/// Dropping it frees their memory and colours, once none of its sprites is drawn or on screen.
///
/// Every frame stays in video memory, so load a sheet once, and draw it any number of times.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, data: SpriteData) -> Result<(), VideoError> {
/// ds.sub.sprites.add_bank(ds.vram.d);
/// let coin = ds.sub.sprites.load(&data)?;
/// for frame in 0..coin.frames() {
///     ds.sub.sprites.draw(coin.sprite(frame, 16 * frame as i32, 40))?;
/// }
/// ds.sub.sprites.commit();
/// # Ok(())
/// # }
/// ```
pub struct SpriteSheet<E: Engine2d> {
    pub(super) slot: usize,
    pub(super) frames: usize,
    /// OAM's shape, times four, and its size.
    pub(super) shape_and_size: u8,
    /// They can move, so this counts from entry 0, and the state has their start.
    pub(super) colors: PaletteRange,
    pub(super) engine: PhantomData<E>,
}

impl<E: Engine2d> SpriteSheet<E> {
    pub(super) fn load(data: &SpriteData<'_>) -> Result<Self, VideoError> {
        let tiles = tiles_per_frame(data);
        let frames = data.tiles.len() / tiles;
        let slot = state(E::ID).with(|state| state.allocate(E::ID, data.palette, frames, tiles))?;
        Ok(Self::write(slot, data))
    }

    #[track_caller]
    pub(in crate::video::two_d) fn load_in(
        data: &SpriteData<'_>,
        colors: PaletteRange,
        run: Option<usize>,
    ) -> Result<Self, VideoError> {
        let (wanted, has) = (data.palette.len(), colors.each().min(colors.count.into()));
        assert!(wanted <= has, "the sprite has {wanted} colours, and the palette {has}");
        let tiles = tiles_per_frame(data);
        let (frames, bytes) = (data.tiles.len() / tiles, tiles * colors.depth.tile_bytes());
        let slot = state(E::ID).with(|state| {
            state.allocate_with(E::ID, frames, bytes, &|state| {
                Ok(run.inspect(|&run| state.colors.share(run)))
            })
        })?;
        Ok(Self::write(slot, data))
    }

    #[track_caller]
    pub(super) fn load_bitmap(
        image: &ImageData<'_>,
        (width, height): (usize, usize),
    ) -> Result<Self, VideoError> {
        let Some(shape) = SpriteData::SIZES.iter().position(|&size| size == (width, height)) else {
            panic!("a sprite cannot be {width}x{height}");
        };
        let (across, down) = (image.width() / width, image.height() / height);
        let frames = across * down;
        let whole = frames > 0 && frames * width * height == image.pixels.len();
        assert!(whole, "the picture is not a whole number of frames of {width}x{height}");
        let slot = state(E::ID)
            .with(|state| state.allocate_with(E::ID, frames, 2 * width * height, &|_| Ok(None)))?;
        for frame in 0..frames {
            let start = state(E::ID).with(|state| state.layout.places.frame_start(slot, frame));
            for row in 0..height {
                let first =
                    (frame / across * height + row) * image.width() + frame % across * width;
                let memory = E::ID.sprite_memory(start + 2 * width * row, 2 * width);
                memory.copy_from(image.pixels[first..][..width].as_flattened());
            }
        }
        Ok(Self::at(slot, frames, shape as u8))
    }

    /// The handle of a slot that has been taken.
    pub(super) fn at(slot: usize, frames: usize, shape_and_size: u8) -> Self {
        let colors = PaletteRange { start: 0, ..Self::colors_of(slot) };
        Self { slot, frames, shape_and_size, colors, engine: PhantomData }
    }

    fn colors_of(slot: usize) -> PaletteRange {
        let memory = E::ID.sprite_palette();
        let none = PaletteRange { depth: BitDepth::Bpp4, start: 0, count: 0, memory };
        state(E::ID).with(|state| state.run_of(slot).map_or(none, |run| run.range(E::ID)))
    }

    /// Whether its pixels are colours, with no palette.
    pub(super) fn is_bitmap(&self) -> bool {
        self.colors.count == 0
    }

    fn write(slot: usize, data: &SpriteData<'_>) -> Self {
        let (colors, tiles) = (Self::colors_of(slot), tiles_per_frame(data));
        for (index, frame) in data.tiles.chunks(tiles).enumerate() {
            let start = state(E::ID).with(|state| state.layout.places.frame_start(slot, index));
            colors
                .write_tiles(frame, E::ID.sprite_memory(start, tiles * colors.depth.tile_bytes()));
        }
        Self::at(slot, data.tiles.len() / tiles, data.shape_and_size)
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// A frame's width and height.
    pub fn size(&self) -> (usize, usize) {
        SpriteData::SIZES[usize::from(self.shape_and_size)]
    }

    /// Changes a colour of [`SpriteData::palette`], in every frame. Panics past its end.
    ///
    /// A sheet that fitted only because another's colours were equal then needs room for its own, and
    /// this panics if there is none.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        assert!(index < self.colors.count.into(), "the palette has no such colour");
        if let Err(error) = state(E::ID).with(|it| it.set_color(E::ID, self.slot, index, color)) {
            panic!(
                "the sheet needs colours of its own to change one, and there is no room: {error}"
            );
        }
    }
}

fn tiles_per_frame(data: &SpriteData<'_>) -> usize {
    let (width, height) = SpriteData::SIZES[usize::from(data.shape_and_size)];
    width * height / 64
}

impl<E: Engine2d> Drop for SpriteSheet<E> {
    fn drop(&mut self) {
        state(E::ID).with(|state| state.drop_sheet(self.slot));
    }
}
