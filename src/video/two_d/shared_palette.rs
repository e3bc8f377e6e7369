//! Colours that several layers, or several sprite sheets, use.

use core::marker::PhantomData;

use super::palette::{PaletteKind, PaletteRange};
use super::{Backgrounds, Engine2d, EngineId, SpriteSheet, Sprites, claims, extended, sprite};
use crate::assets::SpriteData;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::vram::VideoMemory;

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
    /// The sprites' colours can move, so for those the start is not here but in the run.
    pub(super) colors: PaletteRange,
    pub(super) sprite_run: Option<usize>,
    engine: EngineId,
    owner: PhantomData<Owner>,
}

impl<Owner> SharedPalette<Owner> {
    #[track_caller]
    fn load(
        engine: EngineId,
        memory: VideoMemory,
        colors: &[Rgb15],
        kind: PaletteKind,
        allocate: impl FnOnce() -> Result<(usize, Option<usize>), VideoError>,
    ) -> Result<Self, VideoError> {
        assert!(!colors.is_empty(), "a palette needs a colour");
        if kind == PaletteKind::Extended && !extended::has_bank(memory) {
            let reason = "needs a bank: call `add_palette_bank` first";
            return Err(VideoError::Unavailable { what: "an extended palette", reason });
        }
        let (start, sprite_run) = allocate()?;
        let range = PaletteRange { depth: kind.depth(), start, count: colors.len() as u16, memory };
        let mut palette = Self { colors: range, sprite_run, engine, owner: PhantomData };
        palette.set_colors(0, colors);
        Ok(palette)
    }

    /// Where its colours are at present.
    pub(super) fn placed(&self) -> PaletteRange {
        let start = |run: usize| sprite::with_colors(self.engine, |all| all.runs[run].start.into());
        PaletteRange { start: self.sprite_run.map_or(self.colors.start, start), ..self.colors }
    }

    /// Another owner of the same colours, which never move again.
    pub(super) fn share_in_place(&self) -> Result<SharedPalette<()>, VideoError> {
        let Self { colors, sprite_run, engine, .. } = *self;
        match sprite_run {
            Some(run) => sprite::with_colors(engine, |all| {
                all.share(run);
                all.runs[run].is_fixed = true;
            }),
            None => claims::with_colors(engine, |all| all.share(colors.start))?,
        }
        Ok(SharedPalette { colors, sprite_run, engine, owner: PhantomData })
    }

    /// How many palettes it holds.
    pub fn palettes(&self) -> usize {
        self.colors.palettes()
    }

    /// Changes a colour, wherever it is shown. Panics past the end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.placed().set(index, color);
    }

    /// Changes colours, from index `first` on. Panics past the end.
    #[track_caller]
    pub fn set_colors(&mut self, mut first: usize, mut colors: &[Rgb15]) {
        let fits = first.saturating_add(colors.len()) <= self.colors.count.into();
        assert!(fits, "the palette has no such colour");
        let placed = self.placed();
        while !colors.is_empty() {
            let room = self.colors.each() - first % self.colors.each();
            let (these, rest) = colors.split_at(room.min(colors.len()));
            placed.write(placed.entry(first), these);
            (first, colors) = (first + room, rest);
        }
    }
}

impl<Owner> Drop for SharedPalette<Owner> {
    fn drop(&mut self) {
        match self.sprite_run {
            Some(run) => sprite::with_colors(self.engine, |all| all.free(run)),
            None => claims::with_colors(self.engine, |all| all.free(self.colors.start)),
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
            Ok((claims::with_colors(E::ID, |all| all.allocate_kind(kind, colors.len()))?, None))
        })
    }
}

impl<E: Engine2d> Sprites<E> {
    /// As [`load`](Self::load), but in the colours of `palette`, which stand for the sprite's own.
    /// Panics if the sprite has more colours than one of its palettes.
    #[track_caller]
    pub fn load_with_palette(
        &mut self,
        data: &SpriteData<'_>,
        palette: &SharedPalette<Self>,
    ) -> Result<SpriteSheet<E>, VideoError> {
        SpriteSheet::load_in(data, palette.colors, palette.sprite_run)
    }

    /// Loads colours for [`load_with_palette`](Self::load_with_palette). It treats dropped sheets as
    /// [`load`](Self::load) does. Panics if there are no colours.
    #[track_caller]
    pub fn load_palette(
        &mut self,
        colors: &[Rgb15],
        kind: PaletteKind,
    ) -> Result<SharedPalette<Self>, VideoError> {
        SharedPalette::load(E::ID, E::ID.sprite_palette(), colors, kind, || {
            Ok((0, Some(sprite::take_run(E::ID, kind, colors.len())?)))
        })
    }
}
