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
use super::pixels::screen_index;
use crate::text::{Letter, TextColors};
use crate::video::direct_pixel;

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
        let memory = self.memory();
        for letter in letters {
            let solid = colors.ink(letter.ink);
            letter.moved(x, y).for_each_pixel(|x, y, thirds| {
                let Some(index) = screen_index(x, y) else { return };
                let color = if thirds == 3 {
                    solid
                } else {
                    let colors = self.pixel(x, y).map_or(*colors, |below| colors.with_paper(below));
                    colors.shade(letter.ink, thirds)
                };
                memory.write(index, direct_pixel(Some(color)));
            });
        }
    }
}
