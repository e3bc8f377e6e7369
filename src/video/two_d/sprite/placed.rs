//! One sprite, and its entry in OAM.

use super::SpriteSheet;
use super::layout::Places;
use super::list::{Entry, List};
use crate::assets::Flip;
use crate::math::{Angle, F32, Vec2};
use crate::register_value::register_value;
use crate::video::two_d::palette::BitDepth;
use crate::video::two_d::{DrawPriority, Engine2d, Transform};
use crate::video::{HEIGHT, VideoError, WIDTH};

register_value! {
    /// Attributes 0 and 1. A sprite that is transformed has a matrix, and one that is not has flips.
    pub(super) struct Placement(u32) {
        y, with_y: u8 = 0..=7;
        transformed, with_transformed: bool = 8..=8;
        double_size, with_double_size: bool = 9..=9;
        mode, with_mode: u8 = 10..=11;
        mosaic, with_mosaic: bool = 12..=12;
        bpp8, with_bpp8: bool = 13..=13;
        shape, with_shape: u8 = 14..=15;
        x, with_x: u16 = 16..=24;
        matrix, with_matrix: u8 = 25..=29;
        flip_across, with_flip_across: bool = 28..=28;
        flip_down, with_flip_down: bool = 29..=29;
        size, with_size: u8 = 30..=31;
    }
}

impl Placement {
    /// `shape` is an index of `SpriteData::SIZES`.
    #[inline]
    pub(super) fn at(x: i32, y: i32, shape: u8) -> Self {
        let placed = Self::from_bits(0).with_x(x as u16 & 0x1FF).with_y(y as u8);
        placed.with_shape(shape / 4).with_size(shape % 4)
    }

    #[inline]
    pub(super) fn with_look(self, is_bpp8: bool, mode: Mode, mosaic: bool) -> Self {
        self.with_bpp8(is_bpp8).with_mode(mode as u8).with_mosaic(mosaic)
    }

    #[inline]
    pub(super) fn with_flips(self, across: bool, down: bool) -> Self {
        self.with_flip_across(across).with_flip_down(down)
    }

    /// With the third attribute.
    #[inline]
    pub(super) fn attributes(self, image: u16) -> [u16; 3] {
        [self.to_bits() as u16, (self.to_bits() >> 16) as u16, image]
    }
}

/// How the hardware draws a sprite.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Solid,
    Translucent,
    Window,
    Bitmap,
}

/// A frame of a [`SpriteSheet`] at a place on screen, for [`Sprites::draw`](super::Sprites::draw).
///
/// It is only a description, and shows for one commit: make it again in each frame.
///
/// ```no_run
/// # use ferrids::{assets::Flip, prelude::*, video::*};
/// # fn show(mut ds: Ds, sheet: SpriteSheet<Sub>) -> Result<(), VideoError> {
/// let fish = sheet.sprite(0, 120, 88).with_flip(Flip::Horizontal);
/// ds.sub.sprites.draw(fish.with_draw_priority(DrawPriority::P2).translucent())?;
/// # Ok(())
/// # }
/// ```
#[must_use]
pub struct Sprite<'a, E: Engine2d> {
    sheet: &'a SpriteSheet<E>,
    frame: usize,
    position: (i32, i32),
    flips: (bool, bool),
    priority: u16,
    mode: Mode,
    mosaic: bool,
    /// The top of the third attribute: the palette among the sheet's, or a bitmap's alpha.
    color_bits: u16,
    transform: Option<Transform>,
}

impl<'a, E: Engine2d> Sprite<'a, E> {
    pub(super) fn new(sheet: &'a SpriteSheet<E>, frame: usize, x: i32, y: i32) -> Self {
        let (position, flips) = ((x, y), (false, false));
        let (mode, color_bits) =
            if sheet.is_bitmap() { (Mode::Bitmap, 15 << 12) } else { (Mode::Solid, 0) };
        let (priority, mosaic, transform) = (0, false, None);
        Self { sheet, frame, position, flips, priority, mode, mosaic, color_bits, transform }
    }

    pub(super) fn slot(&self) -> usize {
        self.sheet.slot
    }

    /// Mirrored.
    #[doc(alias = "oamSetFlip")]
    pub fn with_flip(self, flip: Flip) -> Self {
        Self { flips: flip.axes(), ..self }
    }

    /// As [`with_flip`](Self::with_flip): left to right, top to bottom, or both.
    pub fn flipped(self, across: bool, down: bool) -> Self {
        Self { flips: (across, down), ..self }
    }

    /// Behind the layers and sprites of a lower priority. It starts in front.
    #[doc(alias = "oamSetPriority")]
    pub fn with_draw_priority(self, priority: DrawPriority) -> Self {
        Self { priority: priority as u16, ..self }
    }

    /// As [`with_draw_priority`](Self::with_draw_priority), by number. Panics above 3.
    #[track_caller]
    pub fn with_priority(self, priority: u8) -> Self {
        assert!(priority <= 3, "a priority is 0 to 3");
        Self { priority: priority.into(), ..self }
    }

    /// Mixed with the layer behind it, by the shares of [`Effects::blend`](crate::video::Effects::blend).
    /// A bitmap sprite ignores the shares, and is half see-through.
    pub fn translucent(self) -> Self {
        match self.mode {
            Mode::Bitmap => Self { color_bits: 7 << 12, ..self },
            _ => Self { mode: Mode::Translucent, ..self },
        }
    }

    /// A bitmap sprite, mixed with the layer behind it: from 16 for solid down to 2, below which
    /// nothing is drawn. More counts as 16. Panics if the sheet has a palette.
    #[doc(alias = "oamSetAlpha")]
    #[track_caller]
    pub fn with_alpha(self, sixteenths: u8) -> Self {
        assert!(self.mode == Mode::Bitmap, "only a bitmap sprite has an alpha of its own");
        Self { color_bits: u16::from(sixteenths.clamp(1, 16) - 1) << 12, ..self }
    }

    /// In another of the palettes of the sheet's [`SharedPalette`](crate::video::SharedPalette).
    /// Panics if there is no such palette.
    #[doc(alias = "oamSetPalette")]
    #[track_caller]
    pub fn with_palette(self, palette: usize) -> Self {
        Self { color_bits: self.sheet.colors.bits_of(palette), ..self }
    }

    /// Drawn in the blocks of [`Sprites::set_mosaic_size`](super::Sprites::set_mosaic_size).
    #[doc(alias = "oamSetMosaicEnabled")]
    pub fn mosaic(self) -> Self {
        Self { mosaic: true, ..self }
    }

    /// Not drawn: its opaque pixels are a part of the
    /// [sprite window](crate::video::Windows::open_sprites). Panics on a bitmap sprite.
    #[doc(alias("ATTR0_TYPE_WINDOWED", "oamSetBlendMode"))]
    #[track_caller]
    pub fn window(self) -> Self {
        assert!(self.mode != Mode::Bitmap, "a bitmap sprite cannot be a window");
        Self { mode: Mode::Window, ..self }
    }

    /// Turned clockwise and scaled around its centre. What reaches past twice its size is cut off.
    /// At a scale under a 128th, zero included, nothing is drawn.
    ///
    /// The hardware's y wraps at 256, so a frame 64 tall that hangs far off the top or bottom of the
    /// screen shows at the other edge too.
    #[doc(alias = "oamRotateScale")]
    pub fn transformed(self, angle: Angle, across: F32, down: F32) -> Self {
        let transform = Transform { angle, scale: (across, down), ..Transform::IDENTITY };
        Self { transform: Some(transform), ..self }
    }
}

impl<E: Engine2d> SpriteSheet<E> {
    /// A frame with its top left corner here, to draw. Panics if there is no such frame.
    #[track_caller]
    pub fn sprite(&self, frame: usize, x: i32, y: i32) -> Sprite<'_, E> {
        assert!(frame < self.frames(), "frame {frame} of a sheet that has {}", self.frames());
        Sprite::new(self, frame, x, y)
    }

    /// As [`sprite`](Self::sprite), at a [`Vec2`].
    #[track_caller]
    pub fn sprite_at(&self, frame: usize, place: impl Into<Vec2<i32>>) -> Sprite<'_, E> {
        let Vec2 { x, y } = place.into();
        self.sprite(frame, x, y)
    }
}

impl List {
    pub(super) fn push(
        &mut self,
        sprite: &Sprite<'_, impl Engine2d>,
        places: &Places,
        row_bits: u16,
    ) -> Result<(), VideoError> {
        let (sheet, (across, down)) = (sprite.sheet, sprite.flips);
        let (width, height) = sheet.size();
        // The start of the sprite's box along one axis, if any of it is on screen.
        let place = |at: i32, size: usize, screen: usize| {
            let margin = if sprite.transform.is_some() { size as i32 / 2 } else { 0 };
            (-(size as i32) - margin < at && at < screen as i32 + margin).then(|| at - margin)
        };
        let (x, y) = sprite.position;
        let Some((x, y)) = place(x, width, WIDTH).zip(place(y, height, HEIGHT)) else {
            return Ok(());
        };
        if sprite.mode == Mode::Bitmap && sprite.color_bits == 0 {
            return Ok(());
        }
        let matrix = match sprite.transform {
            None => None,
            Some(mut transform) => {
                let sign = |flip: bool| if flip { -1 } else { 1 };
                transform.scale =
                    (transform.scale.0 * sign(across), transform.scale.1 * sign(down));
                let Some(matrix) = transform.matrix() else { return Ok(()) };
                Some(matrix)
            }
        };
        self.check_room()?;
        let is_bpp8 = sheet.colors.depth == BitDepth::Bpp8;
        let placement = Placement::at(x, y, sheet.shape_and_size);
        let placement = placement.with_look(is_bpp8, sprite.mode, sprite.mosaic);
        let placement = match matrix {
            None => placement.with_flips(across, down),
            Some(matrix) => {
                let matrix = self.share(matrix)?;
                placement.with_transformed(true).with_double_size(true).with_matrix(matrix)
            }
        };
        self.sheets |= 1 << sheet.slot;
        let tile = places.tile_number(places.frame_start(sheet.slot, sprite.frame));
        let image = tile | sprite.priority << 10 | sprite.color_bits.wrapping_add(row_bits);
        let attributes = placement.attributes(image);
        let _ = self.sprites.push(Entry { attributes, covers_earlier: false });
        Ok(())
    }
}
