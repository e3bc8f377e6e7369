//! Text that goes on from a layer's cursor, as in a log.

use core::fmt;

use super::layer::TextLayer;
use super::tiles::Tiles;
use crate::math::{Rect, Vec2};
use crate::text::typewriter::Typewriter;
use crate::text::{FontData, Ink, Text};
use crate::video::two_d::front;

impl TextLayer {
    /// Keeps the text that is written to the layer itself within an area, where it wraps and scrolls.
    /// This fills the area with an ink, or with `None` erases it, and starts at its top left.
    #[doc(alias = "consoleSetWindow")]
    pub fn set_window(&mut self, area: impl Into<Rect<i32>>, background: impl Into<Option<Ink>>) {
        let ((x, y), tiles, background) = (area.into().spans(), self.tiles(), background.into());
        let (x, y) = tiles.cut(x, y);
        let is_empty = x.is_empty() || y.is_empty();
        tiles.fill(x.clone(), y.clone(), background);
        self.window = if is_empty { Rect::default() } else { (x, y).into() };
        (self.window_ink, self.cursor) = (background, (0, 0));
    }

    /// Where on the layer the next character goes, if it fits.
    pub fn cursor(&self) -> Vec2<i32> {
        let (x, row) = self.cursor;
        self.window.position + Vec2::new(x as i32, row as i32 * self.font().line_height())
    }

    /// Lets `write!` work with no import, and no result to handle.
    ///
    /// The text goes on from the [cursor](Self::cursor), without kerning. It wraps at the first character
    /// that does not fit, and scrolls. A `\r` erases its row.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        // Only a faulty `Display` can fail.
        let _ = fmt::write(self, text);
    }

    fn window_tiles(&mut self) -> Tiles {
        self.tiles().within(self.window.spans())
    }
}

impl fmt::Write for TextLayer {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        front::join(self.engine, self.layer);
        let (font, tiles, corner) = (self.font(), self.window_tiles(), self.window.position);
        let (space, height) = (usize::from(font.glyph(' ').advance).max(1), font.line_height());
        while let Some(character) = font.take_character(&mut text) {
            if character == '\r' && !text.starts_with('\n') {
                let top = self.cursor().y;
                tiles.fill(0..i32::MAX, top..top + height, self.window_ink);
            }
            if !self.steer(character, space) && FontData::needs_glyph(character) {
                let (x, row) = self.take_room(font.glyph(character).advance.into());
                let (x, y) = (corner.x + x as i32, corner.y + row as i32 * height);
                let mut bytes = [0; 4];
                let alone = Text::new(font, character.encode_utf8(&mut bytes)).with_ink(self.ink);
                alone.letters().for_each(|letter| tiles.draw(&letter.moved(x, y)));
            }
        }
        Ok(())
    }
}

impl Typewriter for TextLayer {
    fn room(&self) -> (usize, usize) {
        (self.window.size.x as usize, (self.window.size.y / self.font().line_height()) as usize)
    }

    fn carriage(&mut self) -> (&mut usize, &mut usize) {
        (&mut self.cursor.0, &mut self.cursor.1)
    }

    fn scroll_up(&mut self) {
        self.window_tiles().scroll_up(self.font().line_height(), self.window_ink);
    }
}
