//! A terminal's pixels: rows of text, each in 8bpp tiles of its own.
//!
//! The rows are a ring, so scrolling rewrites the map and moves no pixel.

use core::ops::Range;

use crate::regs::BackgroundControl;
use crate::video::two_d::layout::Block;
use crate::video::vram::VideoMemory;
use crate::video::{Background, VideoError};

const SIDE: usize = 32;
const TILE_BYTES: usize = 64;

pub(super) struct Page {
    pub background: Background,
    /// A row's size in tiles.
    across: usize,
    down: usize,
    pub rows: usize,
    /// The row of the ring that is at the top.
    first: usize,
}

impl Page {
    /// All transparent, with rows of this size in pixels.
    pub(super) fn new(
        mut background: Background,
        format: BackgroundControl,
        (width, height): (usize, usize),
        rows: usize,
    ) -> Result<Self, VideoError> {
        let (across, down) = (width.div_ceil(8), height / 8);
        // The last tile stays blank, for the cells outside.
        let tiles = Block::tiles(across * down * rows + 1, TILE_BYTES);
        background.allocate(format, &[Block::map(SIDE * SIDE), tiles])?;
        background.tiles(tiles.bytes).fill(0);
        let blank = background.first_tile(TILE_BYTES) + (across * down * rows) as u16;
        background.cells(SIDE * SIDE).fill(blank);
        let page = Self { background, across, down, rows, first: 0 };
        page.write_map();
        Ok(page)
    }

    fn first_tile(&self, row: usize) -> usize {
        let row = self.first + row;
        row.checked_sub(self.rows).unwrap_or(row) * self.across * self.down
    }

    fn write_map(&self) {
        let (map, offset) =
            (self.background.cells(SIDE * SIDE), self.background.first_tile(TILE_BYTES));
        for (row, part) in (0..self.rows).flat_map(|row| (0..self.down).map(move |it| (row, it))) {
            let first = offset + (self.first_tile(row) + part * self.across) as u16;
            map.skip((row * self.down + part) * SIDE).take(self.across).write_all(first..);
        }
    }

    /// Moves every row up by one. The top row comes round to the bottom.
    pub(super) fn rotate(&mut self) {
        self.first = if self.first + 1 == self.rows { 0 } else { self.first + 1 };
        self.write_map();
    }

    pub(super) fn row(&self, row: usize) -> Row {
        let (first, count) = (self.first_tile(row), self.across * self.down);
        let tiles = self.background.tiles((first + count) * TILE_BYTES);
        Row {
            tiles: tiles.skip(first * TILE_BYTES / 2),
            across: self.across,
            height: 8 * self.down,
        }
    }
}

pub(super) struct Row {
    tiles: VideoMemory,
    across: usize,
    height: usize,
}

impl Row {
    /// The halfword that holds a pixel, and one other.
    #[inline]
    fn index(&self, x: usize, y: usize) -> usize {
        (y / 8 * self.across + x / 8) * (TILE_BYTES / 2) + y % 8 * 4 + x % 8 / 2
    }

    #[inline]
    pub(super) fn set(&self, x: usize, y: usize, entry: u8) {
        let (index, shift) = (self.index(x, y), x % 2 * 8);
        self.tiles
            .write(index, self.tiles.read(index) & !(0xFF << shift) | u16::from(entry) << shift);
    }

    /// Fills these columns of pixels.
    pub(super) fn fill(&self, x: Range<usize>, entry: u8) {
        let pair = u16::from(entry) * 0x101;
        if x.len() == 8 * self.across {
            return self.tiles.fill(pair);
        }
        for y in (0..self.height).filter(|_| !x.is_empty()) {
            // The pixel at either end may be half of a pair.
            self.set(x.start, y, entry);
            self.set(x.end - 1, y, entry);
            for half in x.start.div_ceil(2)..x.end / 2 {
                self.tiles.write(self.index(2 * half, y), pair);
            }
        }
    }
}
