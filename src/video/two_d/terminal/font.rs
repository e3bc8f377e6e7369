//! A terminal's glyphs, and the size of its cells.

use crate::assets::{FontData, TileData};
use crate::math::Rgb15;
use crate::video::two_d::console;
use crate::video::{HEIGHT, WIDTH};

#[derive(Clone, Copy, Debug)]
enum Glyphs<'a> {
    BuiltIn,
    Font(&'a FontData<'a>),
    Picture { data: &'a TileData<'a>, size: (usize, usize), order: Option<&'a str> },
}

/// The letters of a [`Terminal`](super::Terminal): built in, from `include_font!`, or from a picture in
/// colours of its own.
///
/// Every character has a cell of one size, so a font whose letters are all one width looks best. A
/// cell's height is rounded up to a multiple of 8.
///
/// ```
/// use ferrids::{prelude::*, video::TerminalFont};
///
/// fn digits<'a>(picture: &'a TileData) -> TerminalFont<'a> {
///     TerminalFont::from_picture(picture, 8, 16).with_order("0123456789:")
/// }
/// ```
#[doc(alias("ConsoleFont", "consoleSetFont"))]
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct TerminalFont<'a> {
    glyphs: Glyphs<'a>,
    pub(super) width: usize,
    pub(super) height: usize,
}

impl<'a> TerminalFont<'a> {
    /// The [`Console`](crate::video::Console)'s ASCII, in cells of 8x8.
    pub const BUILT_IN: Self = Self { glyphs: Glyphs::BuiltIn, width: 8, height: 8 };

    /// In cells as wide as the font's widest ASCII character. A wider character, such as a Japanese one,
    /// takes two. Soft edges become hard. Panics if a cell is over 64 pixels a side.
    #[track_caller]
    pub fn new(font: &'a FontData<'a>) -> Self {
        let ascii = (' '..='~').filter(|&character| font.contains(character));
        let width = ascii.map(|character| font.glyph(character).advance).max().unwrap_or(0);
        let height = font.line_height() as usize;
        // A font of ideographs alone has only its height to go by.
        let width = usize::from(width).max(height.div_ceil(2) * usize::from(!font.contains('0')));
        Self::with_cell(Glyphs::Font(font), width, height)
    }

    /// From a picture that has a glyph of this size in each cell of a grid: ASCII from the space on, in
    /// reading order. Glyphs keep their colours, and a character that it lacks is blank. Panics if a
    /// glyph is larger than the picture, or than 64 pixels a side.
    #[track_caller]
    pub const fn from_picture(data: &'a TileData<'a>, width: usize, height: usize) -> Self {
        let fits = width <= 8 * data.columns() && height <= 8 * data.rows();
        assert!(fits, "the picture is smaller than a glyph");
        Self::with_cell(Glyphs::Picture { data, size: (width, height), order: None }, width, height)
    }

    /// In cells of another width, as to set a proportional font closer. What does not fit is cut off.
    /// Panics unless it is 1 to 64.
    #[track_caller]
    pub const fn with_cell_width(self, pixels: usize) -> Self {
        Self::with_cell(self.glyphs, pixels, self.height)
    }

    /// Names the characters in a picture's cells. Panics on another kind of font.
    #[track_caller]
    pub const fn with_order(self, characters: &'a str) -> Self {
        let Glyphs::Picture { data, size, .. } = self.glyphs else {
            panic!("only a picture's glyphs have an order");
        };
        Self { glyphs: Glyphs::Picture { data, size, order: Some(characters) }, ..self }
    }

    #[track_caller]
    const fn with_cell(glyphs: Glyphs<'a>, width: usize, height: usize) -> Self {
        assert!(matches!((width, height), (1..=64, 1..=64)), "a cell is 1 to 64 pixels a side");
        Self { glyphs, width, height: height.next_multiple_of(8) }
    }

    /// A cell's width and height in pixels.
    pub const fn cell_size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// The columns and rows that fit on the screen.
    pub const fn screenful(&self) -> (usize, usize) {
        (WIDTH / self.width, HEIGHT / self.height)
    }

    pub(super) fn palette(&self) -> &'a [Rgb15] {
        if let Glyphs::Picture { data, .. } = self.glyphs { data.palette() } else { &[] }
    }

    /// The one character for a letter and the accent after it, if the font knows of one.
    pub(super) fn compose(&self, letter: char, mark: char) -> Option<char> {
        let Glyphs::Font(font) = self.glyphs else { return None };
        font.compose(letter, mark)
    }

    /// How many cells a character takes.
    pub(super) fn columns(&self, character: char) -> usize {
        let Glyphs::Font(font) = self.glyphs else { return 1 };
        let advance = usize::from(font.glyph(character).advance);
        1 + usize::from(advance > self.width && !character.is_ascii() && font.contains(character))
    }

    /// Gives `plot` each pixel of a character, from its cell's top left, and any colour of its own.
    pub(super) fn for_each_pixel(
        &self,
        character: char,
        mut plot: impl FnMut(i32, i32, Option<u8>),
    ) {
        match self.glyphs {
            Glyphs::BuiltIn => {
                for (y, row) in (0..).zip(console::font::rows(character)) {
                    (0..8).filter(|x| row >> x & 1 != 0).for_each(|x| plot(x, y, None));
                }
            }
            Glyphs::Font(font) => {
                let (glyph, room) = (font.glyph(character), self.columns(character) * self.width);
                let left = (room as i32 - i32::from(glyph.advance)) / 2 + i32::from(glyph.left);
                let top = (self.height as i32 - font.line_height()) / 2 + i32::from(glyph.top);
                font.for_each_pixel(&glyph, |x, y, thirds| {
                    if thirds > 1 {
                        plot(left + x, top + y, None);
                    }
                });
            }
            Glyphs::Picture { data, size: (width, height), order } => {
                let cell = match order {
                    Some(order) => order.chars().position(|other| other == character),
                    None => (character as usize).checked_sub(' ' as usize),
                };
                let (Some(cell), across) = (cell, 8 * data.columns() / width) else { return };
                if cell / across >= 8 * data.rows() / height {
                    return;
                }
                let (left, top) = (cell % across * width, cell / across * height);
                for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                    if let Some(color) = data.pixel(left + x, top + y).checked_sub(1) {
                        plot(x as i32, (y + (self.height - height) / 2) as i32, Some(color));
                    }
                }
            }
        }
    }
}
