//! One character, in its place.

use super::Ink;
use crate::assets::{FontData, Glyph};

/// A character of a [`Text`](super::Text), in its place. Change its place or its ink before drawing it, for text
/// that shakes or flashes.
///
/// ```
/// use ferrids::text::{Letter, Text};
///
/// fn zigzag(text: Text<'_>) -> impl Iterator<Item = Letter<'_>> {
///     text.letters().zip(0..).map(|(letter, index)| letter.moved(0, index % 2))
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Letter<'a> {
    /// Where the pen was.
    pub x: i32,
    /// The top of its line.
    pub y: i32,
    /// Its colour.
    pub ink: Ink,
    pub(super) character: char,
    pub(crate) font: &'a FontData<'a>,
    pub(crate) glyph: Glyph,
}

impl Letter<'_> {
    /// The character that it shows.
    pub fn character(&self) -> char {
        self.character
    }

    /// How far it moves the pen.
    pub fn advance(&self) -> i32 {
        self.glyph.advance.into()
    }

    /// The same letter, further right and down.
    #[inline]
    #[must_use]
    pub fn moved(self, right: i32, down: i32) -> Self {
        Self { x: self.x.saturating_add(right), y: self.y.saturating_add(down), ..self }
    }

    /// The top left of its picture. One that is far off any screen is brought within reach of sums.
    #[inline]
    pub(crate) fn corner(&self) -> (i32, i32) {
        let place = |at: i32, offset: i8| at.clamp(-1 << 30, 1 << 30) + i32::from(offset);
        (place(self.x, self.glyph.left), place(self.y, self.glyph.top))
    }

    /// Gives `plot` each pixel that it covers: x, y, and how many thirds of it, from 1 to 3.
    #[inline]
    pub fn for_each_pixel(&self, mut plot: impl FnMut(i32, i32, u8)) {
        let (left, top) = self.corner();
        self.font.for_each_pixel(&self.glyph, |x, y, thirds| plot(left + x, top + y, thirds));
    }
}
