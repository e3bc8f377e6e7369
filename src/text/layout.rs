//! From a string to lines, and from lines to letters.

use super::pen::Pen;
use super::{Ink, Letter, breaks};
use crate::assets::{FontData, Glyph};

/// Where each line lies within a [`Text`]'s width. With no width, it is where x = 0 lies on the line.
///
/// ```
/// use ferrids::text::{Align, FontData, Text};
///
/// const FONT: FontData = ferrids_assets::include_font!("examples/text/harbour.bdf");
///
/// let score = Text::new(&FONT, "1200").with_width(100).with_align(Align::Right);
/// let line = score.lines().next().unwrap();
/// assert_eq!(line.x + line.width, 100);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// At the left.
    #[default]
    Left,
    /// In the middle, or half a pixel to the left of it.
    Center,
    /// At the right.
    Right,
}

/// A string in a font, and how to lay it out. Places are in pixels, right and down from its top left.
///
/// It stores no result: each use lays it out again. Letters run left to right, one for each character,
/// so scripts that join or reorder their letters, such as Arabic, do not come out right. A letter and its
/// combining accents are one character, if the font has that.
///
/// ```
/// use ferrids::text::{Align, FontData, Text};
///
/// fn fits_the_box(font: &FontData, speech: &str) -> bool {
///     let text = Text::new(font, speech).with_width(224).with_align(Align::Center);
///     text.lines().count() <= 3
/// }
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Text<'a> {
    font: &'a FontData<'a>,
    string: &'a str,
    width: Option<i32>,
    line_height: i32,
    align: Align,
    ink: Ink,
    markup: bool,
}

impl<'a> Text<'a> {
    /// Aligned left, in [`Ink::I0`], with lines that end only at `\n`.
    pub const fn new(font: &'a FontData<'a>, string: &'a str) -> Self {
        let (line_height, align) = (font.line_height(), Align::Left);
        Self { font, string, width: None, line_height, align, ink: Ink::I0, markup: false }
    }

    /// Wraps at this width: at spaces, after hyphens, and between Chinese or Japanese characters. A
    /// word that is wider is cut.
    pub const fn with_width(self, pixels: i32) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Aligns each line.
    pub const fn with_align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Sets the pixels from one line to the next, in place of the font's.
    pub const fn with_line_height(self, pixels: i32) -> Self {
        Self { line_height: pixels, ..self }
    }

    /// Starts in this ink.
    pub const fn with_ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    /// Makes `{0}` to `{4}` change the ink, and `{{` stand for one brace. Any other brace is itself.
    pub const fn with_markup(self) -> Self {
        Self { markup: true, ..self }
    }

    /// The string, with any markup.
    pub const fn as_str(&self) -> &'a str {
        self.string
    }

    /// Each line. A final `\n` starts no other.
    pub fn lines(&self) -> Lines<'a> {
        Lines { rest: *self }
    }

    /// Each character that takes a glyph, in its place. The spaces that end a line are left out.
    pub fn letters(&self) -> Letters<'a> {
        let pen = Pen::new("", self.ink);
        Letters { lines: self.lines(), pen, left: 0, y: -self.line_height }
    }

    /// The width of the longest line, and the height of them all.
    pub fn size(&self) -> (i32, i32) {
        self.lines().fold((0, 0), |(x, y), line| (x.max(line.width), y + self.line_height))
    }

    /// The first `lines`, as a page, and the rest if there is any, in the ink that the page ends in.
    pub fn split_page(&self, lines: usize) -> (Self, Option<Self>) {
        let mut all = self.lines();
        all.by_ref().take(lines).for_each(drop);
        let string = &self.string[..self.string.len() - all.rest.string.len()];
        (Self { string, ..*self }, Some(all.rest).filter(|rest| !rest.string.is_empty()))
    }
}

impl<'a> IntoIterator for Text<'a> {
    type Item = Letter<'a>;
    type IntoIter = Letters<'a>;

    fn into_iter(self) -> Letters<'a> {
        self.letters()
    }
}

/// One line of a [`Text`], from [`Text::lines`]: to learn where it was wrapped, or to underline it.
///
/// ```
/// use ferrids::text::{FontData, Text};
///
/// const FONT: FontData = ferrids_assets::include_font!("examples/text/harbour.bdf");
///
/// let lines = Text::new(&FONT, "Yes \nNo").lines();
/// assert!(lines.map(|line| line.string).eq(["Yes", "No"]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Its part of the string, with any markup, and without the spaces that end it.
    pub string: &'a str,
    /// Where it starts, once aligned.
    pub x: i32,
    /// How far it moves the pen.
    pub width: i32,
}

/// The lines of a [`Text`], from the top. Each is laid out as it is asked for, so keep what you need.
///
/// ```
/// fn widest(text: ferrids::text::Text<'_>) -> Option<&str> {
///     text.lines().max_by_key(|line| line.width).map(|line| line.string)
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    rest: Text<'a>,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let text = self.rest;
        if text.string.is_empty() {
            return None;
        }
        let mut pen = Pen::new(text.string, text.ink);
        // What follows the last character that is no space, and the width up to there.
        let mut end = (text.string, 0);
        let (mut previous, mut last_break) = (' ', None);
        let ((after, width), rest, ink) = loop {
            let here = (end, pen.rest, pen.ink);
            let (mut character, advance) = match pen.take_plain(text.font) {
                Some((character, glyph, _)) => (character, Some(glyph.advance)),
                None => match pen.read(text.font, text.markup) {
                    None | Some('\n') => break (end, pen.rest, pen.ink),
                    Some(other) => (other, pen.advance(text.font, other).map(|it| it.0.advance)),
                },
            };
            if let Some(advance) = advance.filter(|_| !breaks::is_space(character)) {
                // Every line takes a letter, however narrow it is, and an accent stays with its own.
                if let Some(limit) = text.width.filter(|_| end.1 > 0 && advance > 0) {
                    if breaks::is_allowed(previous, character) {
                        last_break = Some(here);
                    }
                    if pen.x > limit {
                        break last_break.unwrap_or(here);
                    }
                }
                // No line ends within a word of ASCII that fits.
                if character.is_ascii() && character != '-' {
                    character =
                        pen.finish_word(text.font, text.width.unwrap_or(i32::MAX), character);
                }
                end = (pen.rest, pen.x);
            }
            previous = character;
        };
        (self.rest.string, self.rest.ink) = (rest, ink);
        let spare = text.width.unwrap_or(0).saturating_sub(width);
        let x = match text.align {
            Align::Left => 0,
            Align::Center => spare >> 1,
            Align::Right => spare,
        };
        Some(Line { string: &text.string[..text.string.len() - after.len()], x, width })
    }
}

/// The letters of a [`Text`] that are still to come. Keep it from frame to frame, and draw a few each
/// time, to reveal the text. No word jumps to the next line as it grows.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::Text, video::TextLayer};
/// # fn speak(layer: &mut TextLayer, text: Text) {
/// let mut letters = text.letters();
/// while !letters.is_finished() {
///     wait_for_vblank();
///     layer.draw_at(letters.by_ref().take(1), (16, 128));
/// }
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Letters<'a> {
    lines: Lines<'a>,
    pen: Pen<'a>,
    left: i32,
    y: i32,
}

impl<'a> Letters<'a> {
    /// Whether there are no more.
    pub fn is_finished(&self) -> bool {
        self.clone().next().is_none()
    }

    /// The next character of any kind, its glyph, and where that starts.
    #[inline(never)]
    fn step(&mut self) -> Option<(char, Glyph, i32)> {
        let Text { font, markup, line_height, .. } = self.lines.rest;
        loop {
            let Some(character) = self.pen.read(font, markup) else {
                let (ink, line) = (self.lines.rest.ink, self.lines.next()?);
                self.pen = Pen::new(line.string, ink);
                (self.left, self.y) = (line.x, self.y.saturating_add(line_height));
                continue;
            };
            if let Some((glyph, x)) = self.pen.advance(font, character) {
                return Some((character, glyph, x));
            }
        }
    }
}

impl<'a> Iterator for Letters<'a> {
    type Item = Letter<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Letter<'a>> {
        let font = self.lines.rest.font;
        let (character, glyph, x) = match self.pen.take_plain(font) {
            Some(plain) => plain,
            None => self.step()?,
        };
        Some(Letter { x: self.left + x, y: self.y, ink: self.pen.ink, character, font, glyph })
    }
}
