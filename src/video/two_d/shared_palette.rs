//! Colours that several layers, or several sprite sheets, use.

use core::marker::PhantomData;

use super::palette::{BitDepth, PaletteAllocator, PaletteRange};
use super::{Backgrounds, Engine2d, EngineId, Sprites, background, extended, sprite};
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::vram::VideoMemory;

/// How pixels name the colours of a [`SharedPalette`], and where those are kept.
///
/// `Bpp4` and `Bpp8` are 4 and 8 bits a pixel. The kind decides how every tile in the palette is stored.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, red_then_blue: [Rgb15; 30]) -> Result<(), VideoError> {
/// let teams = ds.main.sprites.load_palette(&red_then_blue, PaletteKind::Bpp4)?;
/// assert_eq!(teams.palettes(), 2);
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PaletteKind {
    /// Up to 15 palettes of 15 colours, for 16-colour tiles, which take half the memory. Each takes 16
    /// of the engine's 255 colours.
    Bpp4,
    /// One palette, which takes as many of the engine's 255 colours as it has.
    Bpp8,
    /// Up to 15 palettes of 255 colours, in the bank that `add_palette_bank` was given.
    Extended,
}

/// Colours in video memory, for several layers or several sprite sheets. `Owner` is the
/// [`Backgrounds`] or the [`Sprites`] that loaded them: the hardware keeps those apart.
///
/// It can hold several palettes end to end, all but the last of them full. Each cell of a map and each
/// sprite then picks one, so the same tiles show in different colours. The colours stay until this and
/// all that use it are dropped.
///
/// The screen cannot read extended palettes while they are written. So once there is a bank for them,
/// load and change 8bpp colours in the vertical blank, or some lines flash black.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{PaletteKind, VideoError}};
/// # fn show(mut ds: Ds, near: TileData, far: TileData) -> Result<(), VideoError> {
/// let layers = &mut ds.main.backgrounds;
/// layers.add_bank(ds.vram.a);
/// layers.add_palette_bank(ds.vram.f);
/// let palette = layers.load_palette(near.palette(), PaletteKind::Extended)?;
/// let near = TileMap::with_palette(layers, Layer::L0, &near, &palette)?;
/// let far = TileMap::with_palette(layers, Layer::L1, &far, &palette)?;
/// # Ok(())
/// # }
/// ```
#[doc(alias("BG_PALETTE", "SPRITE_PALETTE", "VRAM_E_EXT_PALETTE", "VRAM_F_EXT_SPR_PALETTE"))]
pub struct SharedPalette<Owner> {
    pub(super) colors: PaletteRange,
    engine: EngineId,
    owner: PhantomData<Owner>,
}

impl PaletteKind {
    fn allocate<const N: usize>(
        self,
        allocator: &mut PaletteAllocator<N>,
        count: usize,
    ) -> Result<usize, VideoError> {
        match self {
            Self::Bpp4 => allocator.allocate(16 * count.div_ceil(15), 16),
            Self::Bpp8 => allocator.allocate(count, 1),
            Self::Extended => allocator.allocate_extended(count.div_ceil(255)),
        }
    }
}

impl<Owner> SharedPalette<Owner> {
    #[track_caller]
    fn load(
        engine: EngineId,
        memory: VideoMemory,
        colors: &[Rgb15],
        kind: PaletteKind,
        allocate: impl FnOnce() -> Result<usize, VideoError>,
    ) -> Result<Self, VideoError> {
        assert!(!colors.is_empty(), "a palette needs a colour");
        if kind == PaletteKind::Extended && !extended::has_bank(memory) {
            let reason = "needs a bank: call `add_palette_bank` first";
            return Err(VideoError::Unavailable { what: "an extended palette", reason });
        }
        let depth = if kind == PaletteKind::Bpp4 { BitDepth::Bpp4 } else { BitDepth::Bpp8 };
        let range = PaletteRange { depth, start: allocate()?, count: colors.len() as u16, memory };
        let mut palette = Self { colors: range, engine, owner: PhantomData };
        palette.set_colors(0, colors);
        Ok(palette)
    }

    /// Another owner of the same colours.
    pub(super) fn share(&self) -> Result<SharedPalette<()>, VideoError> {
        let Self { colors, engine, .. } = *self;
        match extended::is_for_sprites(colors.memory) {
            true => sprite::with_colors(engine, |all| all.share(colors.start))?,
            false => background::with_colors(engine, |all| all.share(colors.start))?,
        }
        Ok(SharedPalette { colors, engine, owner: PhantomData })
    }

    /// How many palettes it holds.
    pub fn palettes(&self) -> usize {
        self.colors.palettes()
    }

    /// Changes a colour, wherever it is shown. Panics past the end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.colors.set(index, color);
    }

    /// Changes colours, from index `first` on. Panics past the end.
    #[track_caller]
    pub fn set_colors(&mut self, mut first: usize, mut colors: &[Rgb15]) {
        let fits = first.saturating_add(colors.len()) <= self.colors.count.into();
        assert!(fits, "the palette has no such colour");
        while !colors.is_empty() {
            let room = self.colors.each() - first % self.colors.each();
            let (these, rest) = colors.split_at(room.min(colors.len()));
            self.colors.write(self.colors.entry(first), these);
            (first, colors) = (first + room, rest);
        }
    }
}

impl<Owner> Drop for SharedPalette<Owner> {
    fn drop(&mut self) {
        match extended::is_for_sprites(self.colors.memory) {
            true => sprite::with_colors(self.engine, |all| all.free(self.colors.start)),
            false => background::with_colors(self.engine, |all| all.free(self.colors.start)),
        }
    }
}

impl<E: Engine2d> Backgrounds<E> {
    /// Loads colours for [`TileMap::with_palette`](super::TileMap::with_palette),
    /// [`AffineMap::with_palette`](super::AffineMap::with_palette) and
    /// [`Canvas::indexed`](super::Canvas::indexed). Panics if there are none.
    #[track_caller]
    pub fn load_palette(
        &mut self,
        colors: &[Rgb15],
        kind: PaletteKind,
    ) -> Result<SharedPalette<Self>, VideoError> {
        SharedPalette::load(E::ID, E::ID.background_palette(), colors, kind, || {
            background::with_colors(E::ID, |all| kind.allocate(all, colors.len()))
        })
    }
}

impl<E: Engine2d> Sprites<E> {
    /// Loads colours for [`load_with_palette`](Self::load_with_palette). It treats dropped sheets as
    /// [`load`](Self::load) does. Panics if there are no colours.
    #[track_caller]
    pub fn load_palette(
        &mut self,
        colors: &[Rgb15],
        kind: PaletteKind,
    ) -> Result<SharedPalette<Self>, VideoError> {
        let allocate = || sprite::with_colors(E::ID, |all| kind.allocate(all, colors.len()));
        SharedPalette::load(E::ID, E::ID.sprite_palette(), colors, kind, || {
            allocate().or_else(|error| {
                if sprite::withdraw_dropped(E::ID) { allocate() } else { Err(error) }
            })
        })
    }
}
