//! The touch screen: one bitmap, and marks over it.

use ferrids::prelude::*;
use ferrids::text::{Align, Text, TextColors};
use ferrids::video::{Bitmap, Screen, SpriteSheet, Sub, VideoError};
use ferrids_assets::include_sprite;

use super::{CREAM, STORY_FONT};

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
    /// A job has it while it paints.
    pub(super) bitmap: Option<Bitmap>,
}

impl TouchScreen {
    pub fn new(mut screen: Screen<Sub>) -> Result<Self, VideoError> {
        screen.effects.set_brightness(-16);
        let bitmap = Some(Bitmap::new(&mut screen.backgrounds, Layer::L3)?);
        let marks = screen.sprites.load(&include_sprite!("assets/ui/marks.png", size = "16x16"))?;
        Ok(Self { screen, marks, bitmap })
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

    pub fn bitmap(&mut self) -> &mut Bitmap {
        self.bitmap.as_mut().expect("`Console::paint` has given it back")
    }
}

/// Centred about `x`, with a shadow.
pub fn write(bitmap: &mut Bitmap, text: Text<'_>, x: i32, y: i32, color: Rgb15) {
    let text = text.with_align(Align::Center);
    bitmap.draw_text(text, x + 1, y + 1, &TextColors::new(rgb!(1, 1, 3)));
    bitmap.draw_text(text, x, y, &TextColors::new(color));
}

/// At the foot of the screen. A long one grows upwards.
pub fn write_footnote(bitmap: &mut Bitmap, note: &str) {
    let text = Text::new(&STORY_FONT, note).with_width(232);
    let height = text.size().1;
    let top = (167 - height / 2).min(180 - height);
    for (line, y) in text.lines().zip((top..).step_by(13)) {
        write(bitmap, Text::new(&STORY_FONT, line.string), 128, y, CREAM);
    }
}
