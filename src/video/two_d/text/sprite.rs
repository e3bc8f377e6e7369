//! Text as sprites.

use super::tiles::{BLOCK, Extent, Tiles, drawing};
use crate::math::Vec2;
use crate::text::TextColors;
use crate::video::{Engine2d, Sprite, SpriteSheet, Sprites, VideoError};

/// A label that moves freely and needs no layer: an area to draw text on, which sprites show.
///
/// It takes 16 colours, and for each 32x16 pixels, 256 bytes and one of the engine's 128 sprites. So
/// make it no larger than [`Text::size`](crate::text::Text::size) says.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::{FontData, Text}, video::{TextSprite, VideoError}};
/// # fn show(mut ds: Ds, font: FontData) -> Result<(), VideoError> {
/// ds.sub.sprites.add_bank(ds.vram.i);
/// let mut label = TextSprite::new(&mut ds.sub.sprites, 64, 16)?;
/// label.draw_at(Text::new(&font, "Level up!"), (0, 0));
/// loop {
///     label.sprites_at((96, 40)).try_for_each(|sprite| ds.sub.sprites.draw(sprite))?;
///     wait_for_vblank();
///     ds.sub.sprites.commit();
/// }
/// # }
/// ```
pub struct TextSprite<E: Engine2d> {
    sheet: SpriteSheet<E>,
    extent: Extent,
}

impl<E: Engine2d> TextSprite<E> {
    /// An empty one of this size in pixels, with white inks. Panics past 256x192.
    #[track_caller]
    pub fn new(sprites: &mut Sprites<E>, width: usize, height: usize) -> Result<Self, VideoError> {
        let extent = Extent::new(width, height);
        let sheet = sprites.reserve(BLOCK, extent.blocks(), &TextColors::default().palette())?;
        let mut label = Self { sheet, extent };
        label.clear();
        Ok(label)
    }

    /// A block is as large as the largest boundary between frames, so there are no gaps.
    fn tiles(&self) -> Tiles {
        Tiles::new(self.sheet.memory(self.extent.bytes()), self.extent)
    }

    drawing!();

    /// Erases everything.
    pub fn clear(&mut self) {
        self.tiles().clear();
    }

    /// Colours all of the text, old and new.
    pub fn set_colors(&mut self, colors: &TextColors) {
        for (index, color) in colors.palette().into_iter().enumerate() {
            self.sheet.set_color(index, color);
        }
    }

    /// The sprites that show it with its top left corner here, for [`Sprites::draw`].
    pub fn sprites_at(&self, place: impl Into<Vec2<i32>>) -> impl Iterator<Item = Sprite<'_, E>> {
        let Vec2 { x, y } = place.into();
        self.sprites(x, y)
    }

    /// As [`sprites_at`](Self::sprites_at).
    pub fn sprites(&self, x: i32, y: i32) -> impl Iterator<Item = Sprite<'_, E>> {
        let across = self.extent.blocks_across();
        (0..self.extent.blocks()).map(move |block| {
            let (right, down) = (block % across * BLOCK.0, block / across * BLOCK.1);
            self.sheet.sprite(block, x.saturating_add(right as i32), y.saturating_add(down as i32))
        })
    }
}
