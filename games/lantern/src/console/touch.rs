//! The touch screen: one bitmap, which is painted in strips so that no frame is late.

use ferrids::prelude::*;
use ferrids::text::{Align, Text, TextColors};
use ferrids::video::{Bitmap, Screen, SpriteSheet, Sub, VideoError};
use ferrids_assets::include_sprite;

use super::map::Map;

pub const STRIPS: usize = 12;
pub const STRIP_ROWS: usize = 192 / STRIPS;

/// The frames of marks.png.
#[derive(Clone, Copy)]
pub enum Mark {
    Wick,
    Brazier,
    LitBrazier,
    Gate,
    OpenGate,
    Pin,
    Keeper,
    Flame,
    OtherFlame,
    Spark,
}

pub struct TouchScreen {
    screen: Screen<Sub>,
    marks: SpriteSheet<Sub>,
    pub(super) bitmap: Bitmap,
    pub(super) map: Option<Map>,
}

impl TouchScreen {
    pub fn new(mut screen: Screen<Sub>) -> Result<Self, VideoError> {
        screen.effects.set_brightness(-16);
        let bitmap = Bitmap::new(&mut screen.backgrounds, Layer::L3)?;
        let marks = screen.sprites.load(&include_sprite!("assets/ui/marks.png", size = "16x16"))?;
        Ok(Self { screen, marks, bitmap, map: None })
    }

    /// In the vertical blank.
    pub fn commit(&mut self, darkness: u32) {
        self.screen.sprites.commit();
        self.screen.effects.set_brightness(-(darkness as i32));
    }

    /// With its centre here, for one frame.
    pub fn draw_mark(&mut self, mark: Mark, (x, y): (i32, i32)) {
        self.screen
            .sprites
            .draw(self.marks.sprite(mark as usize, x - 8, y - 8))
            .expect("there are few sprites");
    }

    pub fn paint_strip(&mut self, picture: &ImageData<'_>, strip: usize) {
        let top = strip * STRIP_ROWS;
        self.bitmap.draw_image(&picture.rows(top..top + STRIP_ROWS), 0, top as i32);
    }

    /// Centred about `x`, with a shadow.
    pub fn write(&mut self, text: Text<'_>, x: i32, y: i32, color: Rgb15) {
        let text = text.with_align(Align::Center);
        self.bitmap.draw_text(text, x + 1, y + 1, &TextColors::new(rgb!(1, 1, 3)));
        self.bitmap.draw_text(text, x, y, &TextColors::new(color));
    }
}
