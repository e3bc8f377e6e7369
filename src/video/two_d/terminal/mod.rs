//! A console in any font, which obeys ANSI escape codes.

mod font;
mod page;

use core::fmt;
use core::ops::{Deref, Range};

pub use font::TerminalFont;
use page::Page;

use super::palette::{BitDepth, PaletteRange};
use super::{Background, Backgrounds, Engine2d, Kind, Layer, Transform};
use crate::assets::FontData;
use crate::math::{Rgb15, Vec2};
use crate::regs::BackgroundControl;
use crate::text::ansi::{COLORS, Event, Parser, Style};
use crate::text::typewriter::Typewriter;
use crate::video::VideoError;

#[derive(Clone, Copy)]
struct Cursor {
    /// After the last character of a full row, it is one past the last column.
    column: usize,
    row: usize,
    style: Style,
}

impl Cursor {
    const HOME: Self = Self { column: 0, row: 0, style: Style::PLAIN };
}

/// A [`Console`](crate::video::Console) in [any font](TerminalFont), with colours for each character
/// and behind it. It obeys ANSI escape codes, and can move, [turn and scale](Self::affine). For a game's text,
/// start with [`TextLayer`](crate::video::TextLayer): this is for programs that print such codes.
///
/// The catch is memory: a byte a pixel and 2 KiB, so just over 50 KiB for the whole screen, which needs
/// one of banks A to E. It also takes 16 colours, and those of its font.
///
/// A code may be split between writes, and one that is not listed here does nothing. It shows no cursor.
///
/// | After `\x1B` | Does |
/// | --- | --- |
/// | `[nA`, `[nB`, `[nC`, `[nD` | Moves up, down, right or left by n |
/// | `[nE`, `[nF` | Moves to the start of the row n down, or up |
/// | `[row;columnH` or `f`; `[columnG`; `[rowd` | Moves there. These count from 1 |
/// | `[s` or `7`; `[u` or `8` | Saves the place and the style; restores them |
/// | `[J`, `[1J`, `[2J` | Erases to the end, from the start, or everything. The cursor stays |
/// | `[K`, `[1K`, `[2K`; `[nX` | The same within the row; erases n cells |
/// | `[nS` | Scrolls up by n rows |
/// | `[n;n;…m` | 0 plain, 1 bright, 4 underlined, 7 reversed, and 22, 24 and 27 to end those. 30 to 37 and 90 to 97 for the ink, 40 to 47 and 100 to 107 for the paper, and 39 and 49 for their defaults. 38 and 48 take the nearest of the 16 |
/// | `c` | Starts afresh |
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{Terminal, TerminalFont, VideoError}};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// ds.sub.backgrounds.add_bank(ds.vram.c);
/// let mut log = Terminal::new(&mut ds.sub.backgrounds, Layer::L0, TerminalFont::BUILT_IN)?;
/// writeln!(log, "\x1B[97;41m FAIL \x1B[0m {} lives left", 0);
/// # Ok(())
/// # }
/// ```
#[doc(alias("PrintConsole", "consoleInitEx"))]
#[must_use = "dropping it hides it"]
pub struct Terminal<'a> {
    page: Page,
    font: TerminalFont<'a>,
    colors: PaletteRange,
    columns: usize,
    is_affine: bool,
    parser: Parser,
    cursor: Cursor,
    saved: Cursor,
    /// The character just before the cursor and its column, for an accent to join.
    last: Option<(char, usize)>,
}

impl<'a> Terminal<'a> {
    /// Shows an empty one over the whole screen, on any layer.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        font: TerminalFont<'a>,
    ) -> Result<Self, VideoError> {
        Self::with_size(backgrounds, layer, font, font.screenful())
    }

    /// One of so many columns and rows, at the top left. Panics unless they fit on the screen.
    #[track_caller]
    pub fn with_size(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        font: TerminalFont<'a>,
        size: (usize, usize),
    ) -> Result<Self, VideoError> {
        Self::show(backgrounds, layer, font, size, Kind::Tiled)
    }

    /// As [`with_size`](Self::with_size), on layer 2 or 3, where it can
    /// [turn and scale](Self::set_transform).
    #[track_caller]
    pub fn affine(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        font: TerminalFont<'a>,
        size: (usize, usize),
    ) -> Result<Self, VideoError> {
        Self::show(backgrounds, layer, font, size, Kind::Extended)
    }

    #[track_caller]
    fn show(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        font: TerminalFont<'a>,
        (columns, rows): (usize, usize),
        kind: Kind,
    ) -> Result<Self, VideoError> {
        let (across, down) = font.screenful();
        assert!(
            (1..=across).contains(&columns) && (1..=down).contains(&rows),
            "a terminal in this font is from 1x1 to {across}x{down} cells"
        );
        let mut background = backgrounds.claim(layer, kind, "terminal (Terminal)")?;
        let count = COLORS.len() + font.palette().len();
        let (start, memory) =
            (background.allocate_colors(count, 1)?, background.engine.background_palette());
        let colors = PaletteRange { depth: BitDepth::Bpp8, start, count: count as u16, memory };
        colors.write(start, &COLORS.map(|[red, green, blue]| Rgb15::new(red, green, blue)));
        colors.write(start + COLORS.len(), font.palette());

        let (is_affine, format) = (kind == Kind::Extended, BackgroundControl::from_bits(0));
        let format = if is_affine { format.with_size(1) } else { format.with_deep(true) };
        let page = Page::new(background, format, (columns * font.width, font.height), rows)?;
        if is_affine {
            page.background.transform(&Transform::IDENTITY);
        }
        page.background.show();
        let (parser, cursor, saved) = (Parser::NEW, Cursor::HOME, Cursor::HOME);
        Ok(Self { page, font, colors, columns, is_affine, parser, cursor, saved, last: None })
    }

    /// Its columns and rows.
    pub fn size(&self) -> (usize, usize) {
        (self.columns, self.page.rows)
    }

    /// The column and row after the last character, from 0. At the end of a full row, the column is
    /// the terminal's width.
    pub fn cursor(&self) -> (usize, usize) {
        (self.cursor.column, self.cursor.row)
    }

    /// Moves to where the next character goes, counting from 0. Panics if that is outside.
    #[track_caller]
    pub fn move_to(&mut self, column: usize, row: usize) {
        assert!(column < self.columns && row < self.page.rows, "the terminal has no such place");
        self.go_to(column, row);
    }

    /// Erases everything, and returns to the top left.
    pub fn clear(&mut self) {
        self.erase_rows(0..self.page.rows);
        self.go_to(0, 0);
    }

    /// Changes a colour, wherever it is shown. 0 to 7 are black, red, green, yellow, blue, magenta, cyan
    /// and white, 8 to 15 are their bright forms, and those of a font's picture follow. Text starts in
    /// 7. Panics past the end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.colors.set(index, color);
    }

    /// Puts this pixel of it at the screen's top left, in place of any transform. Unless it is affine,
    /// it repeats every 256 pixels.
    pub fn set_scroll(&mut self, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.scroll_to(x, y);
    }

    /// As [`set_scroll`](Self::set_scroll).
    pub fn scroll_to(&mut self, x: i32, y: i32) {
        if self.is_affine {
            let position = (x.wrapping_neg(), y.wrapping_neg());
            self.transform(&Transform { position, ..Transform::IDENTITY });
        } else {
            self.engine.set_offset(self.layer, x, y);
        }
    }

    /// Turns, scales and moves it. Call this in the vertical blank. Panics unless it was made by
    /// [`affine`](Self::affine).
    #[track_caller]
    pub fn set_transform(&mut self, transform: &Transform) {
        assert!(self.is_affine, "only a terminal from `Terminal::affine` can turn and scale");
        self.transform(transform);
    }

    /// Lets `write!` work with no import, and no result to handle.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        // Only a faulty `Display` can fail.
        let _ = fmt::write(self, text);
    }

    /// To the nearest place that there is.
    fn go_to(&mut self, column: usize, row: usize) {
        self.cursor.column = column.min(self.columns - 1);
        self.cursor.row = row.min(self.page.rows - 1);
        self.last = None;
    }

    fn entry(&self, color: Option<u8>) -> u8 {
        color.map_or(0, |color| self.colors.start as u8 + color)
    }

    fn erase(&self, columns: Range<usize>, row: usize) {
        let x = columns.start * self.font.width..columns.end.min(self.columns) * self.font.width;
        self.page.row(row).fill(x, self.entry(self.cursor.style.paper));
    }

    fn erase_rows(&self, rows: Range<usize>) {
        rows.for_each(|row| self.erase(0..self.columns, row));
    }

    fn put(&mut self, mut character: char) {
        if let Some((letter, column)) = self.last
            && let Some(joined) = self.font.compose(letter, character)
        {
            self.erase(column..self.cursor.column, self.cursor.row);
            (character, self.cursor.column) = (joined, column);
        }
        let columns = self.font.columns(character).min(self.columns);
        let ((column, row), style) = (self.take_room(columns), self.cursor.style);
        let ((ink, paper), row) = (style.colors(), self.page.row(row));
        let (left, width, height) =
            (column * self.font.width, columns * self.font.width, self.font.height);
        row.fill(left..left + width, self.entry(paper));
        self.font.for_each_pixel(character, |x, y, own| {
            if (x as usize) < width && (y as usize) < height {
                let color = own.map_or(ink, |own| COLORS.len() as u8 + own);
                row.set(left + x as usize, y as usize, self.entry(Some(color)));
            }
        });
        if style.underline {
            (left..left + width).for_each(|x| row.set(x, height - 1, self.entry(Some(ink))));
        }
        self.last = Some((character, column));
    }

    fn obey(&mut self, event: Event) {
        use Event::{Character, Escape, Sequence};
        let number = |index| self.parser.numbers().get(index).map_or(0, |&it| usize::from(it));
        let (first, count, second) = (number(0), number(0).max(1), number(1).max(1));
        let (column, row) = (self.cursor.column.min(self.columns - 1), self.cursor.row);
        if !matches!(event, Character(' '..)) {
            self.last = None;
        }
        match event {
            Character(character @ ('\n' | '\r' | '\t')) => {
                self.steer(character, 1);
                self.cursor.column = self.cursor.column.min(self.columns);
            }
            Character('\x08') => self.go_to(self.cursor.column.saturating_sub(1), row),
            Character(character) if FontData::needs_glyph(character) => self.put(character),
            Sequence('A') => self.go_to(column, row.saturating_sub(count)),
            Sequence('B') => self.go_to(column, row + count),
            Sequence('C') => self.go_to(column + count, row),
            Sequence('D') => self.go_to(column.saturating_sub(count), row),
            Sequence('E') => self.go_to(0, row + count),
            Sequence('F') => self.go_to(0, row.saturating_sub(count)),
            Sequence('G') => self.go_to(count - 1, row),
            Sequence('d') => self.go_to(column, count - 1),
            Sequence('H' | 'f') => self.go_to(second - 1, count - 1),
            Sequence('s') | Escape('7') => self.saved = self.cursor,
            Sequence('u') | Escape('8') => self.cursor = self.saved,
            Sequence(kind @ ('J' | 'K')) => {
                let (columns, rows) = match first {
                    0 => (self.cursor.column..self.columns, row + 1..self.page.rows),
                    1 => (0..column + 1, 0..row),
                    2 => (0..self.columns, 0..self.page.rows),
                    _ => return,
                };
                self.erase(columns, row);
                if kind == 'J' {
                    self.erase_rows(rows);
                }
            }
            Sequence('X') => self.erase(column..column + count, row),
            Sequence('S') => (0..count.min(self.page.rows)).for_each(|_| self.scroll_up()),
            Sequence('m') => self.cursor.style.select(self.parser.numbers()),
            Escape('c') => {
                (self.cursor, self.saved) = (Cursor::HOME, Cursor::HOME);
                self.clear();
            }
            Character(_) | Escape(_) | Sequence(_) => {}
        }
    }
}

impl Typewriter for Terminal<'_> {
    fn room(&self) -> (usize, usize) {
        self.size()
    }

    fn carriage(&mut self) -> (&mut usize, &mut usize) {
        (&mut self.cursor.column, &mut self.cursor.row)
    }

    fn scroll_up(&mut self) {
        self.erase_rows(0..1);
        self.page.rotate();
    }
}

impl fmt::Write for Terminal<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if let Some(event) = self.parser.feed(character) {
                self.obey(event);
            }
        }
        Ok(())
    }
}

impl Deref for Terminal<'_> {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.page.background
    }
}
