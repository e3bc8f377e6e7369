//! The pen, which reads a line's characters and moves past their glyphs.

use super::Ink;
use super::typewriter::TAB;
use crate::assets::{FontData, Glyph};

/// Moves along one line.
#[derive(Clone, Debug)]
pub(super) struct Pen<'a> {
    pub rest: &'a str,
    pub ink: Ink,
    pub x: i32,
    /// The last glyph's index, if it may be kerned with the next.
    last: Option<u16>,
}

impl<'a> Pen<'a> {
    pub(super) fn new(string: &'a str, ink: Ink) -> Self {
        Self { rest: string, ink, x: 0, last: None }
    }

    /// The next character, after obeying any markup.
    #[inline]
    pub(super) fn read(&mut self, font: &FontData<'_>, markup: bool) -> Option<char> {
        while markup && let [b'{', tag @ ..] = self.rest.as_bytes() {
            match *tag {
                [digit @ b'0'..=b'4', b'}', ..] => {
                    (self.ink, self.rest) = (Ink::ALL[usize::from(digit - b'0')], &self.rest[3..]);
                }
                [b'{', ..] => {
                    self.rest = &self.rest[1..];
                    break;
                }
                _ => break,
            }
        }
        font.take_character(&mut self.rest)
    }

    /// Moves past a character, and gives its glyph and where that starts.
    #[inline]
    pub(super) fn advance(&mut self, font: &FontData<'_>, character: char) -> Option<(Glyph, i32)> {
        if character == '\t' {
            let stop = (TAB as i32 * i32::from(font.glyph(' ').advance)).max(1);
            (self.x, self.last) = ((self.x / stop + 1) * stop, None);
        }
        if !FontData::needs_glyph(character) {
            return None;
        }
        let glyph = font.glyph(character);
        let x = self.start_of(font, &glyph);
        self.pass(&glyph, x);
        Some((glyph, x))
    }

    #[inline(always)]
    fn start_of(&self, font: &FontData<'_>, glyph: &Glyph) -> i32 {
        self.last.map_or(self.x, |last| self.x + font.kerning(last, glyph.index))
    }

    #[inline(always)]
    fn pass(&mut self, glyph: &Glyph, start: i32) {
        (self.x, self.last) = (start + i32::from(glyph.advance), glyph.pair_start());
    }

    /// The next character, its glyph and what follows, if it is plain: ASCII that shows, is no markup, and
    /// has no accent after it. Most are, and need none of the care of `read` and `advance`.
    #[inline(always)]
    fn peek_plain(&self, font: &FontData<'_>) -> Option<(char, Glyph, &'a str)> {
        let [byte @ b' '..=b'z', after @ ..] = self.rest.as_bytes() else { return None };
        let character = char::from(*byte);
        let glyph =
            font.glyph_at_hand(character).filter(|_| after.first().is_none_or(u8::is_ascii))?;
        // SAFETY: an ASCII byte is a whole character.
        Some((character, glyph, unsafe { str::from_utf8_unchecked(after) }))
    }

    /// Moves past the next character if it is plain, and gives it, its glyph, and where that starts.
    #[inline(always)]
    pub(super) fn take_plain(&mut self, font: &FontData<'_>) -> Option<(char, Glyph, i32)> {
        let (character, glyph, rest) = self.peek_plain(font)?;
        let start = self.start_of(font, &glyph);
        self.pass(&glyph, start);
        self.rest = rest;
        Some((character, glyph, start))
    }

    /// Moves past the plain characters that fit, up to a space or a hyphen, and gives the last.
    #[inline(always)]
    pub(super) fn finish_word(&mut self, font: &FontData<'_>, limit: i32, mut last: char) -> char {
        let mut pen = self.clone();
        while let Some((character, glyph, rest)) = pen.peek_plain(font) {
            let start = pen.start_of(font, &glyph);
            if matches!(character, ' ' | '-') || start + i32::from(glyph.advance) > limit {
                break;
            }
            pen.pass(&glyph, start);
            (pen.rest, last) = (rest, character);
        }
        *self = pen;
        last
    }
}
