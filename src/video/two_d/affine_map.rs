//! A background of tiles that turns and scales.

use core::ops::Deref;

use super::cells::{Cells, editing};
use super::palette::BitDepth;
use super::{Background, Backgrounds, Engine2d, Kind, Layer, SharedPalette, Transform};
use crate::assets::{Tile, TileData, TilePixels};
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::video::VideoError;

/// A square grid of tiles that turns and scales, on layer 2 or 3. A side is 16, 32, 64 or 128 cells:
/// the least that holds the picture.
///
/// Its tiles take 64 bytes each, however few colours they have.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, track: TileData) -> Result<(), VideoError> {
/// ds.main.backgrounds.add_bank(ds.vram.a);
/// let mut floor = AffineMap::new(&mut ds.main.backgrounds, Layer::L3, &track)?;
/// floor.set_repeat(true);
/// floor.set_transform(&Transform { angle: deg!(30), ..Transform::IDENTITY });
/// # Ok(())
/// # }
/// ```
#[doc(alias("BgType_ExRotation", "BgType_Rotation"))]
#[must_use = "dropping it hides it"]
pub struct AffineMap(Cells);

impl AffineMap {
    /// Shows the picture's first 128x128 tiles at the top left, once.
    /// Panics if the map names a tile that the data lacks.
    #[track_caller]
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<Self, VideoError> {
        let (background, shape, control) = Self::claim(backgrounds, layer, data)?;
        Cells::show(background, data, BitDepth::Bpp8, shape, control).map(Self)
    }

    /// As [`new`](Self::new), but in the colours of `palette`, which stand for the picture's own.
    /// Panics if the picture has more colours than that, or the palette is for 16-colour tiles.
    #[track_caller]
    pub fn with_palette<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        data: &TileData<'_>,
        palette: &SharedPalette<Backgrounds<E>>,
    ) -> Result<Self, VideoError> {
        assert!(palette.colors.depth == BitDepth::Bpp8, "an affine map cannot use a Bpp4 palette");
        let (background, shape, control) = Self::claim(backgrounds, layer, data)?;
        Cells::show_in(background, data, palette.colors, shape, control).map(Self)
    }

    fn claim(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<(Background, [usize; 3], BackgroundControl), VideoError> {
        let side = data.columns().max(data.rows()).clamp(16, 128).next_power_of_two();
        let control = BackgroundControl::from_bits(0).with_size(side.ilog2() as u8 - 4);
        let background = backgrounds.claim(layer, Kind::Extended, "affine map (AffineMap)")?;
        background.transform(&Transform::IDENTITY);
        Ok((background, [side; 3], control))
    }

    /// Turns, scales and moves it. Call this in the vertical blank, or the picture tears.
    #[doc(alias("bgSetRotateScale", "bgSetCenter"))]
    pub fn set_transform(&mut self, transform: &Transform) {
        self.transform(transform);
    }

    /// Sets whether it repeats past its edges.
    #[doc(alias("bgWrapOn", "bgWrapOff"))]
    pub fn set_repeat(&mut self, repeat: bool) {
        self.engine.modify_background(self.layer, |control| control.with_repeat(repeat));
    }

    editing!();
}

impl Deref for AffineMap {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.0.background
    }
}
