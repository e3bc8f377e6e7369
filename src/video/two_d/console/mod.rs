//! Text on a background layer.

pub(super) mod font;
mod grid;
mod pane;

use core::fmt;
use core::ops::Deref;

pub(crate) use grid::TextGrid;
use grid::{COLUMNS, ROWS};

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
    pane: Pane,
}

impl Console {
    /// Characters in a row.
    pub const COLUMNS: usize = grid::COLUMNS;
    /// Rows on the screen.
    pub const ROWS: usize = grid::ROWS;

    /// Shows an empty console, with white text.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        Self::with_fonts(backgrounds, layer, 1)
    }

    /// With room for so many copies of the font, of which the first is loaded.
    #[inline]
    fn with_fonts(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        copies: usize,
    ) -> Result<Self, VideoError> {
        let mut background = backgrounds.claim_for_text(layer, Kind::Tiled, "console (Console)")?;
        let first_color = background.allocate_colors(16, 16)?;
        let tiles = Block::tiles(copies * font::GLYPHS, font::TILE_BYTES);
        background.allocate(BackgroundControl::from_bits(0), &[Block::map(grid::CELLS), tiles])?;

        let blank = background.first_tile(font::TILE_BYTES) | (first_color as u16 / 16) << 12;
        let grid =
            TextGrid::new(background.cells(grid::CELLS), background.tiles(tiles.bytes), blank);
        let palette = background.engine.background_palette().skip(first_color);
        let mut console = Self { background, grid, palette, pane: Pane::WHOLE };
        console.set_color(Rgb15::WHITE);
        console.show();
        Ok(console)
    }

    /// The grid, at the place that its map and its tiles have at present.
    fn grid(&mut self) -> &mut TextGrid {
        self.grid.follow(
            self.background.cells(grid::CELLS),
            self.background.first_tile(font::TILE_BYTES),
        );
        &mut self.grid
    }

    /// Colours all of the text, old and new. With several colours, it changes the first.
    pub fn set_color(&mut self, color: Rgb15) {
        self.palette.write(font::INK, color.to_bits());
    }

    /// Erases everything in the window, and returns to its top left.
    #[doc(alias = "consoleClear")]
    pub fn clear(&mut self) {
        match self.pane.act {
            Some(act) => act(self, Action::Clear),
            None => self.grid().clear(),
        }
    }

    /// Moves to where the next character goes. Panics if that is outside the window.
    #[doc(alias = "consoleSetCursor")]
    #[track_caller]
    pub fn move_to(&mut self, column: usize, row: usize) {
        assert!(column < Self::COLUMNS && row < Self::ROWS, "the console is 32 columns by 24 rows");
        match self.pane.act {
            Some(act) => act(self, Action::MoveTo(column, row)),
            None => self.grid.move_to(column, row),
        }
    }

    /// Lets `write!` work with no import, and no result to handle.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        // Only a faulty `Display` can fail.
        let _ = fmt::write(self, text);
    }
}

impl fmt::Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let Some(act) = self.pane.act else { return self.grid().write_str(text) };
        act(self, Action::Write(text));
        Ok(())
    }
}

impl Deref for Console {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}

enum Action<'a> {
    Write(&'a str),
    Clear,
    MoveTo(usize, usize),
    Backspace,
    Nothing,
}

struct Pane {
    act: Option<fn(&mut Console, Action<'_>)>,
    left: u8,
    top: u8,
    columns: u8,
    rows: u8,
    colors: u8,
    color: u8,
    shows_cursor: bool,
    /// The cell that the cursor covers, and its tile, counted from the font's first.
    covered: Option<(u16, u16)>,
}

impl Pane {
    const WHOLE: Self = Self {
        act: None,
        left: 0,
        top: 0,
        columns: COLUMNS as u8,
        rows: ROWS as u8,
        colors: 1,
        color: 0,
        shows_cursor: false,
        covered: None,
    };

    fn cell(&self, column: usize, row: usize) -> usize {
        (usize::from(self.top) + row) * COLUMNS + usize::from(self.left) + column
    }
}
