//! Text on a background layer.

pub(super) mod font;
mod grid;

use core::fmt;
use core::ops::{Deref, Range};

pub(crate) use grid::TextGrid;
use grid::{CELLS, COLUMNS, ROWS};

use super::layout::Block;
use super::{Background, Backgrounds, Engine2d, Layer};
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::video::VideoError;
use crate::video::two_d::Kind;
use crate::video::vram::VideoMemory;

/// 32 columns by 24 rows of text, to `write!` to. It wraps and scrolls, and shows what lies behind.
///
/// The font is printable ASCII; any other character shows as a box. It takes 5 KiB of background
/// memory and 16 colours. It can also write in [several colours](Self::with_colors), and within a
/// [window](Self::set_window). It does not read ANSI escape codes. For a game's text, start with
/// [`TextLayer`](crate::video::TextLayer): this is for when memory is short.
///
/// ```no_run
/// # use ferrids::prelude::*;
/// # fn show(mut ds: Ds) {
/// ds.sub.backgrounds.add_bank(ds.vram.h);
/// let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
/// writeln!(console, "Score: {}", 100);
/// # }
/// ```
#[doc(alias("PrintConsole", "consoleInit", "consoleDemoInit"))]
#[must_use = "dropping it hides it"]
pub struct Console {
    background: Background,
    grid: TextGrid,
    palette: VideoMemory,
    /// The cell at the window's top left.
    corner: usize,
    colors: u8,
    shows_cursor: bool,
    /// The cell that the cursor covers, and its tile, counted from the font's first.
    covered: Option<(u16, u16)>,
}

impl Console {
    /// Characters in a row.
    pub const COLUMNS: usize = COLUMNS;
    /// Rows on the screen.
    pub const ROWS: usize = ROWS;
    /// The most colours that a console can have.
    pub const MAX_COLORS: usize = 10;

    /// Shows an empty console, with white text.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        Self::with_fonts(backgrounds, layer, 1)
    }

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
        let console = Self::with_fonts(backgrounds, layer, colors.len())?;
        let bytes = font::GLYPHS * font::TILE_BYTES;
        let tiles = console.background.tiles(colors.len() * bytes);
        // Each colour has a copy of the font, since a row of the palette is scarcer than that.
        for (index, color) in colors.iter().enumerate() {
            let copy = font::tiles().map(|pixels| pixels * (index as u16 + 1));
            tiles.skip(index * bytes / 2).write_all(copy);
            console.palette.write(font::INK + index, color.to_bits());
        }
        Ok(console)
    }

    /// With room for so many copies of the font, of which the first is loaded.
    #[inline]
    fn with_fonts(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        copies: usize,
    ) -> Result<Self, VideoError> {
        let mut background = backgrounds.claim(layer, Kind::Tiled, "console (Console)")?;
        let first_color = background.allocate_colors(16, 16)?;
        let tiles = Block::tiles(copies * font::GLYPHS, font::TILE_BYTES);
        background.allocate(BackgroundControl::from_bits(0), &[Block::map(CELLS), tiles])?;

        let blank = background.first_tile(font::TILE_BYTES) | (first_color as u16 / 16) << 12;
        let grid = TextGrid::new(background.cells(CELLS), background.tiles(tiles.bytes), blank);
        let palette = background.engine.background_palette().skip(first_color);
        let mut console = Self {
            background,
            grid,
            palette,
            corner: 0,
            colors: copies as u8,
            shows_cursor: false,
            covered: None,
        };
        console.set_color(Rgb15::WHITE);
        console.show();
        Ok(console)
    }

    /// Changes the grid, wherever its map and its tiles are at present, with the cursor out of the way.
    fn edit(&mut self, edit: &mut dyn FnMut(&mut TextGrid)) {
        let (map, grid) = (self.background.cells(CELLS), &mut self.grid);
        grid.cells = map.skip(self.corner);
        grid.blank = grid.blank & 0xF000 | self.background.first_tile(font::TILE_BYTES);
        if let Some((cell, tile)) = self.covered.take() {
            map.write(cell.into(), grid.blank + tile);
        }
        edit(grid);
        grid.column = grid.column.min(grid.columns);
        if self.shows_cursor && grid.column < grid.columns {
            let cell = self.corner + grid.row * COLUMNS + grid.column;
            self.covered = Some((cell as u16, map.read(cell) - grid.blank));
            map.write(cell, grid.entry('_'));
        }
    }

    /// Colours all of the text, old and new. With several colours, it changes the first.
    pub fn set_color(&mut self, color: Rgb15) {
        self.palette.write(font::INK, color.to_bits());
    }

    /// Writes from here on in one of the colours given to [`with_colors`](Self::with_colors). Panics
    /// past their end.
    #[doc(alias = "consoleSetColor")]
    #[track_caller]
    pub fn select_color(&mut self, index: usize) {
        assert!(index < self.colors.into(), "the console has no such colour");
        self.edit(&mut |grid| grid.copy = (index * font::GLYPHS) as u16);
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
        self.corner = rows.start * COLUMNS + columns.start;
        (self.grid.columns, self.grid.rows) = (columns.len(), rows.len());
        self.move_to(0, 0);
    }

    /// The column and row after the last character. At the end of a full row, the column is the
    /// window's width.
    #[doc(alias = "consoleGetCursor")]
    pub fn cursor(&self) -> (usize, usize) {
        (self.grid.column, self.grid.row)
    }

    /// Shows or hides an underscore at the cursor, if that is within a row. It starts hidden.
    pub fn set_cursor_visible(&mut self, visible: bool) {
        self.shows_cursor = visible;
        self.edit(&mut |_| {});
    }

    /// Steps back a cell, to the row above if need be, and erases it.
    pub fn backspace(&mut self) {
        self.edit(&mut |grid| {
            (grid.column, grid.row) = match (grid.column, grid.row) {
                (0, 0) => return,
                (0, row) => (grid.columns - 1, row - 1),
                (column, row) => (column - 1, row),
            };
            grid.line(grid.row).write(grid.column, grid.blank);
        });
    }

    /// Erases everything in the window, and returns to its top left.
    #[doc(alias = "consoleClear")]
    pub fn clear(&mut self) {
        self.edit(&mut |grid| {
            (0..grid.rows).for_each(|row| grid.line(row).fill(grid.blank));
            (grid.column, grid.row) = (0, 0);
        });
    }

    /// Moves to where the next character goes. Panics if that is outside the window.
    #[doc(alias = "consoleSetCursor")]
    #[track_caller]
    pub fn move_to(&mut self, column: usize, row: usize) {
        assert!(column < Self::COLUMNS && row < Self::ROWS, "the console is 32 columns by 24 rows");
        let is_inside = column < self.grid.columns && row < self.grid.rows;
        assert!(is_inside, "the console's window has no such place");
        self.edit(&mut |grid| (grid.column, grid.row) = (column, row));
    }

    /// Lets `write!` work with no import, and no result to handle.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        // Only a faulty `Display` can fail.
        let _ = fmt::write(self, text);
    }
}

impl fmt::Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.edit(&mut |grid| _ = grid.write_str(text));
        Ok(())
    }
}

impl Deref for Console {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}
