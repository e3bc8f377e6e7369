//! How an animated sprite is shown.

use super::placed::Mode;
use crate::assets::Flip;
use crate::math::Rgb15;
use crate::video::two_d::DrawPriority;

#[derive(Clone, Copy)]
pub(super) enum Coloring<'a> {
    Own,
    Palette(&'a [Rgb15]),
    Changed(&'a dyn Fn(Rgb15) -> Rgb15),
}

/// How [`Sprites::show`](super::Sprites::show) shows a frame, when a [`Flip`] is not all that differs.
///
/// ```no_run
/// # use ferrids::{assets::*, prelude::*, video::SpriteStyle};
/// # fn draw(ds: &mut Ds, hero: &AnimatedSpriteData, is_hurt: bool) -> ferrids::Result {
/// let plain = SpriteStyle::new(Flip::Horizontal);
/// let style = if is_hurt { plain.recolored(&|_| Rgb15::WHITE) } else { plain };
/// ds.main.sprites.show(hero, 0, (100, 80), style)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct SpriteStyle<'a> {
    pub(super) flip: Flip,
    pub(super) priority: DrawPriority,
    pub(super) mode: Mode,
    pub(super) mosaic: bool,
    pub(super) coloring: Coloring<'a>,
}

impl<'a> SpriteStyle<'a> {
    /// Solid, in its own colours, and at [`DrawPriority::P0`].
    pub const fn new(flip: Flip) -> Self {
        let (priority, mode, coloring) = (DrawPriority::P0, Mode::Solid, Coloring::Own);
        Self { flip, priority, mode, mosaic: false, coloring }
    }

    /// With each of its colours passed through `change`: for a flash, a tint or another team.
    pub const fn recolored(self, change: &'a dyn Fn(Rgb15) -> Rgb15) -> Self {
        Self { coloring: Coloring::Changed(change), ..self }
    }

    /// In these colours, which stand for those of its own
    /// [`palette`](crate::assets::AnimatedSpriteData::palette), in order. Showing it panics if they are fewer.
    pub const fn with_palette(self, colors: &'a [Rgb15]) -> Self {
        Self { coloring: Coloring::Palette(colors), ..self }
    }

    /// Behind the layers and sprites of a lower priority, and in front of those of a higher one.
    pub const fn with_draw_priority(self, priority: DrawPriority) -> Self {
        Self { priority, ..self }
    }

    /// Mixed with the layer behind it, by the shares of [`Effects::blend`](crate::video::Effects::blend).
    pub const fn translucent(self) -> Self {
        Self { mode: Mode::Translucent, ..self }
    }

    /// Not drawn: its opaque pixels are a part of the [sprite window](crate::video::Windows::open_sprites).
    pub const fn window(self) -> Self {
        Self { mode: Mode::Window, ..self }
    }

    /// Drawn in the blocks of [`Sprites::set_mosaic_size`](super::Sprites::set_mosaic_size).
    pub const fn mosaic(self) -> Self {
        Self { mosaic: true, ..self }
    }
}

impl From<Flip> for SpriteStyle<'_> {
    fn from(flip: Flip) -> Self {
        Self::new(flip)
    }
}
