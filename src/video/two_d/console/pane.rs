//! A console's window, colours and visible cursor.
//!
//! The plain console is the crash screen's [`TextGrid`](super::TextGrid). It reaches this code only
//! through a pointer that these methods set, so a game that calls none of them does not carry it.

use core::ops::Range;

use super::grid::{CELLS, COLUMNS, ROWS};
use super::{Action, Console, font};
use crate::math::Rgb15;
use crate::text::typewriter::Typewriter;
use crate::video::vram::VideoMemory;
use crate::video::{Backgrounds, Engine2d, Layer, VideoError};

impl Console {
    /// The most colours that a console can have.
    pub const MAX_COLORS: usize = 10;

    /// Shows an empty console that writes in any of these colours, starting with the first. Each after
    /// the first takes 3 KiB more. Panics without 1 to 10.
    ///
    /// ```no_run
    /// # use ferrids::prelude::*;
    /// # fn show(mut ds: Ds) {
    /// let colors = [Rgb15::WHITE, Rgb15::RED];
    /// let mut log = Console::with_colors(&mut ds.sub.backgrounds, Layer::L0, &colors).unwrap();
    /// log.set_window(2..30, 16..22);
    /// log.select_color(1);
    /// writeln!(log, "The door is locked.");
    /// # }
    /// ```
    #[track_caller]
    pub fn with_colors(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        colors: &[Rgb15],
    ) -> Result<Self, VideoError> {
        assert!(matches!(colors.len(), 1..=Self::MAX_COLORS), "a console has 1 to 10 colours");
        let mut console = Self::with_fonts(backgrounds, layer, colors.len())?;
        let bytes = font::GLYPHS * font::TILE_BYTES;
        let tiles = console.background.tiles(colors.len() * bytes);
        // Each colour has a copy of the font, since a row of the palette is scarcer than that.
        for (index, color) in colors.iter().enumerate() {
            let copy = font::tiles().map(|pixels| pixels * (index as u16 + 1));
            tiles.skip(index * bytes / 2).write_all(copy);
            console.palette.write(font::INK + index, color.to_bits());
        }
        console.pane.colors = colors.len() as u8;
        console.act(Action::Nothing);
        Ok(console)
    }

    /// Writes from here on in one of the colours given to [`with_colors`](Self::with_colors). Panics
    /// past their end.
    #[doc(alias = "consoleSetColor")]
    #[track_caller]
    pub fn select_color(&mut self, index: usize) {
        assert!(index < self.pane.colors.into(), "the console has no such colour");
        self.pane.color = index as u8;
        self.act(Action::Nothing);
    }

    /// Keeps writing, wrapping, scrolling and clearing within these columns and rows, and goes to their
    /// top left, from which places then count. Text outside stays. Panics if they are empty, or reach
    /// off the screen.
    #[doc(alias = "consoleSetWindow")]
    #[track_caller]
    pub fn set_window(&mut self, columns: Range<usize>, rows: Range<usize>) {
        assert!(
            !columns.is_empty() && !rows.is_empty() && columns.end <= COLUMNS && rows.end <= ROWS,
            "a window needs a cell, and lies within 32 columns by 24 rows"
        );
        (self.pane.left, self.pane.columns) = (columns.start as u8, columns.len() as u8);
        (self.pane.top, self.pane.rows) = (rows.start as u8, rows.len() as u8);
        self.act(Action::MoveTo(0, 0));
    }

    /// The column and row after the last character. At the end of a full row, the column is the
    /// window's width.
    #[doc(alias = "consoleGetCursor")]
    pub fn cursor(&self) -> (usize, usize) {
        (self.grid.column.min(self.pane.columns.into()), self.grid.row)
    }

    /// Shows or hides an underscore at the cursor, if that is within a row. It starts hidden.
    pub fn set_cursor_visible(&mut self, visible: bool) {
        self.pane.shows_cursor = visible;
        self.act(Action::Nothing);
    }

    /// Steps back a cell, to the row above if need be, and erases it.
    pub fn backspace(&mut self) {
        self.act(Action::Backspace);
    }

    fn act(&mut self, action: Action<'_>) {
        self.pane.act = Some(Self::act);
        let (map, blank) = (self.background.cells(CELLS), self.grid().blank);
        if let Some((cell, tile)) = self.pane.covered.take() {
            map.write(cell.into(), blank + tile);
        }
        let (pane, (column, row)) = (&self.pane, self.cursor());
        let (columns, rows) = (usize::from(pane.columns), usize::from(pane.rows));
        let mut window =
            Window { cells: map.skip(pane.cell(0, 0)), blank, columns, rows, column, row };
        let first = blank + u16::from(pane.color) * font::GLYPHS as u16;
        match action {
            Action::Write(text) => {
                for character in text.chars() {
                    if !window.steer(character, 1) {
                        let (column, row) = window.take_room(1);
                        window.line(row).write(column, first + font::glyph(character));
                    }
                }
            }
            Action::Clear => {
                (0..rows).for_each(|row| window.line(row).fill(blank));
                (window.column, window.row) = (0, 0);
            }
            Action::MoveTo(x, y) => {
                assert!(x < columns && y < rows, "the console's window has no such place");
                (window.column, window.row) = (x, y);
            }
            Action::Backspace if (column, row) != (0, 0) => {
                (window.column, window.row) =
                    if column > 0 { (column - 1, row) } else { (columns - 1, row - 1) };
                window.line(window.row).write(window.column, blank);
            }
            Action::Backspace | Action::Nothing => {}
        }
        if pane.shows_cursor && window.column < columns {
            let cell = pane.cell(window.column, window.row);
            self.pane.covered = Some((cell as u16, map.read(cell) - blank));
            map.write(cell, first + font::glyph('_'));
        }
        self.grid.move_to(window.column, window.row);
    }
}

/// A console's map from its window's top left on, and its cursor.
struct Window {
    cells: VideoMemory,
    blank: u16,
    columns: usize,
    rows: usize,
    column: usize,
    row: usize,
}

impl Window {
    fn line(&self, row: usize) -> VideoMemory {
        self.cells.skip(row * COLUMNS).take(self.columns)
    }
}

impl Typewriter for Window {
    fn room(&self) -> (usize, usize) {
        (self.columns, self.rows)
    }

    fn carriage(&mut self) -> (&mut usize, &mut usize) {
        (&mut self.column, &mut self.row)
    }

    fn scroll_up(&mut self) {
        for (above, below) in (1..self.rows).map(|row| (self.line(row - 1), self.line(row))) {
            above.write_all((0..self.columns).map(|column| below.read(column)));
        }
        self.line(self.rows - 1).fill(self.blank);
    }
}
