//! Proportional text on the 2D engines.

mod canvas;
mod keyboard;
mod layer;
mod picture_keyboard;
mod sprite;

pub use keyboard::Keyboard;
pub use layer::TextLayer;
pub use picture_keyboard::PictureKeyboard;
pub use sprite::TextSprite;

use super::Bitmap;
use crate::text::{Letter, TextColors};

impl Bitmap {
    /// Draws a [`Text`](crate::text::Text), or some of its letters, from this point. Soft edges are
    /// mixed with the pixels that are there, or with the paper where those are transparent.
    pub fn draw_text<'a>(
        &mut self,
        letters: impl IntoIterator<Item = Letter<'a>>,
        x: i32,
        y: i32,
        colors: &TextColors,
    ) {
        for letter in letters {
            letter.moved(x, y).for_each_pixel(|x, y, thirds| {
                let colors = self.pixel(x, y).map_or(*colors, |below| colors.with_paper(below));
                self.set_pixel(x, y, colors.shade(letter.ink, thirds));
            });
        }
    }
}
