//! Pixels in tiles of 16 colours, which a layer and a row of sprites both show.

use core::ops::Range;

use crate::text::{Ink, Letter};
use crate::video::vram::VideoMemory;

/// The tiles lie in blocks of this size, which is a sprite's, and the blocks in reading order.
pub(super) const BLOCK: (usize, usize) = (32, 16);
pub(super) const BLOCK_TILES: usize = 8;
pub(super) const TILE_BYTES: usize = 32;

/// A canvas's width and height.
#[derive(Clone, Copy)]
pub(super) struct Extent(pub usize, pub usize);

impl Extent {
    #[track_caller]
    pub(super) fn new(width: usize, height: usize) -> Self {
        let fits = matches!((width, height), (1..=256, 1..=192));
        assert!(fits, "an area for text is from 1x1 to 256x192 pixels");
        Self(width, height)
    }

    #[inline]
    pub(super) fn blocks_across(self) -> usize {
        self.0.div_ceil(BLOCK.0)
    }

    pub(super) fn blocks(self) -> usize {
        self.blocks_across() * self.1.div_ceil(BLOCK.1)
    }

    /// The number of the tile that holds a pixel.
    #[inline]
    pub(super) fn tile(self, x: usize, y: usize) -> usize {
        (y / BLOCK.1 * self.blocks_across() + x / BLOCK.0) * BLOCK_TILES + y / 8 % 2 * 4 + x / 8 % 4
    }
}

pub(super) struct Canvas {
    pub memory: VideoMemory,
    pub extent: Extent,
}

/// The entry of a shade in the row that holds `TextColors::palette`.
#[inline]
fn entry(ink: Ink, thirds: u8) -> u16 {
    3 * ink as u16 + u16::from(thirds)
}

impl Canvas {
    /// The halfword that holds a pixel, and three others.
    #[inline]
    fn index(&self, x: usize, y: usize) -> usize {
        self.extent.tile(x, y) * (TILE_BYTES / 2) + y % 8 * 2 + x / 4 % 2
    }

    pub(super) fn draw(&self, letter: &Letter<'_>) {
        letter.for_each_pixel(|x, y, thirds| {
            let (x, y) = (x as usize, y as usize);
            if x < self.extent.0 && y < self.extent.1 {
                let (index, shift) = (self.index(x, y), x % 4 * 4);
                let (four, new) = (self.memory.read(index), entry(letter.ink, thirds));
                // Where two letters overlap, one's soft edge must not bite into the other.
                if !(new + 1..=entry(letter.ink, 3)).contains(&(four >> shift & 15)) {
                    self.memory.write(index, four & !(15 << shift) | new << shift);
                }
            }
        });
    }

    pub(super) fn fill(&self, x: Range<i32>, y: Range<i32>, ink: Option<Ink>) {
        let clip = |range: Range<i32>, side: usize| {
            range.start.clamp(0, side as i32) as usize..range.end.clamp(0, side as i32) as usize
        };
        let (x, y) = (clip(x, self.extent.0), clip(y, self.extent.1));
        let four = ink.map_or(0, |ink| entry(ink, 3) * 0x1111);
        for left in (x.start & !3..x.end).step_by(4) {
            let mask = 0xFFFF << (4 * x.start.saturating_sub(left))
                & 0xFFFF >> (4 * (left + 4).saturating_sub(x.end));
            for index in y.clone().map(|y| self.index(left, y)) {
                let kept = if mask == 0xFFFF { 0 } else { self.memory.read(index) & !mask };
                self.memory.write(index, kept | four & mask);
            }
        }
    }
}

/// The methods of a type that has a `canvas()` and an `extent`.
macro_rules! drawing {
    () => {
        /// Draws a [`Text`](crate::text::Text), or some of its letters, from this point, over what is
        /// there. What lies past an edge is left out.
        pub fn draw<'a>(
            &mut self,
            letters: impl IntoIterator<Item = $crate::text::Letter<'a>>,
            x: i32,
            y: i32,
        ) {
            for letter in letters {
                self.canvas().draw(&letter.moved(x, y));
            }
        }

        /// Fills a rectangle with an ink, or with `None` to erase it.
        pub fn fill(
            &mut self,
            x: core::ops::Range<i32>,
            y: core::ops::Range<i32>,
            ink: impl Into<Option<$crate::text::Ink>>,
        ) {
            self.canvas().fill(x, y, ink.into());
        }

        /// Erases everything.
        pub fn clear(&mut self) {
            self.canvas().memory.fill(0);
        }

        /// The width and height in pixels.
        pub fn size(&self) -> (usize, usize) {
            (self.extent.0, self.extent.1)
        }
    };
}

pub(super) use drawing;
