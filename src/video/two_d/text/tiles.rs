//! Pixels in tiles of 16 colours, which a layer and a row of sprites both show.
//!
//! A word is a tile's row: eight pixels, the leftmost lowest. All of the work here is on whole words.

use core::ops::Range;

use crate::seam::bus;
use crate::text::{Ink, Letter};
use crate::video::vram::VideoMemory;

/// The tiles lie in blocks of this size, which is a sprite's, and the blocks in reading order.
pub(super) const BLOCK: (usize, usize) = (32, 16);
pub(super) const BLOCK_TILES: usize = 8;
pub(super) const TILE_BYTES: usize = 32;
const BLOCK_BYTES: usize = BLOCK_TILES * TILE_BYTES;

/// A word with 1 in every pixel.
const ONES: u32 = 0x1111_1111;

/// The width and height of what the tiles show.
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

    pub(super) fn bytes(self) -> usize {
        self.blocks() * BLOCK_BYTES
    }

    /// The number of the tile that holds a pixel.
    #[inline]
    pub(super) fn tile(self, x: usize, y: usize) -> usize {
        (y / BLOCK.1 * self.blocks_across() + x / BLOCK.0) * BLOCK_TILES + tile_in_block(x, y)
    }
}

#[inline]
fn tile_in_block(x: usize, y: usize) -> usize {
    y / 8 % 2 * 4 + x / 8 % 4
}

pub(super) struct Tiles {
    memory: VideoMemory,
    /// The bytes in a row of blocks.
    stride: usize,
    /// The columns and rows that may change. They are within the memory.
    open: (Range<i32>, Range<i32>),
}

/// The address of a word in video memory.
#[derive(Clone, Copy)]
struct Word(usize);

impl Word {
    #[inline(always)]
    fn read(self) -> u32 {
        // SAFETY: words come from `Tiles`, for pixels that are open, and so are in its memory.
        unsafe { bus::read(self.0) }
    }

    #[inline(always)]
    fn write(self, value: u32) {
        // SAFETY: as above.
        unsafe { bus::write(self.0, value) }
    }
}

/// The entry of a shade in the row that holds `TextColors::palette`.
#[inline]
fn entry(ink: Ink, thirds: u32) -> u32 {
    3 * ink as u32 + thirds
}

/// For each eight bits, a word with all ones in each pixel whose bit is set.
static MASKS: [u32; 256] = {
    let (mut masks, mut bits) = ([0; 256], 1);
    while bits < masks.len() {
        masks[bits] = masks[bits / 2] << 4 | (15 * (bits as u32 % 2));
        bits += 1;
    }
    masks
};

/// A word once an ink has covered its pixels. They have a bit each, or if it is soft, two: their thirds.
#[inline(always)]
fn cover<const IS_SOFT: bool>(old: u32, bits: u32, ink: Ink) -> u32 {
    if !IS_SOFT {
        return old ^ (old ^ (entry(ink, 3) * ONES)) & MASKS[bits as usize % 256];
    }
    let steps = [(8, 0x00FF_00FF), (4, 0x0F0F_0F0F), (2, 3 * ONES)];
    let coverage =
        steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask);
    let new = coverage + entry(ink, 0) * ONES;
    // Where two letters overlap, one's soft edge must not bite into the other. Every other pixel is
    // compared at once, each with a bit above it to borrow from.
    let stronger = |shift: u32| {
        const BYTES: u32 = 0x0101_0101;
        let (old, new) = (old >> shift & (15 * BYTES), new >> shift & (15 * BYTES));
        let (above, within) = (old + 15 * BYTES - new, (16 + entry(ink, 3)) * BYTES - old);
        ((above & within) >> 4 & BYTES) << shift
    };
    let changed = (coverage | coverage >> 1) & ONES & !(stronger(0) | stronger(4));
    old ^ (old ^ new) & (changed * 15)
}

impl Tiles {
    pub(super) fn new(memory: VideoMemory, extent: Extent) -> Self {
        assert!(2 * memory.len() == extent.bytes() && memory.address().is_multiple_of(TILE_BYTES));
        let stride = extent.blocks_across() * BLOCK_BYTES;
        Self { memory, stride, open: (0..extent.0 as i32, 0..extent.1 as i32) }
    }

    /// The word that holds a pixel, and then each one below it.
    #[inline(always)]
    fn words_down(&self, x: usize, y: usize) -> impl FnMut() -> Word {
        let block = self.memory.address() + y / BLOCK.1 * self.stride + x / BLOCK.0 * BLOCK_BYTES;
        let mut next = block + tile_in_block(x, y) * TILE_BYTES + y % 8 * 4;
        // From a tile's end to the one below: within its block, and in the next.
        let (near, far) = (3 * TILE_BYTES, self.stride - 5 * TILE_BYTES);
        let mut gap = if y & 8 == 0 { near } else { far };
        move || {
            let word = Word(next);
            next += 4;
            if next.is_multiple_of(TILE_BYTES) {
                (next, gap) = (next + gap, near + far - gap);
            }
            word
        }
    }

    /// The same tiles, of which only these columns and rows may change.
    pub(super) fn within(self, (x, y): (Range<i32>, Range<i32>)) -> Self {
        Self { open: self.cut(x, y), ..self }
    }

    /// The part of an area that may change.
    #[inline]
    pub(super) fn cut(&self, x: Range<i32>, y: Range<i32>) -> (Range<i32>, Range<i32>) {
        let cut = |it: Range<i32>, to: &Range<i32>| it.start.max(to.start)..it.end.min(to.end);
        (cut(x, &self.open.0), cut(y, &self.open.1))
    }

    /// The pixels that drawing a letter may change.
    #[inline]
    pub(super) fn area_of(&self, letter: &Letter<'_>) -> (Range<i32>, Range<i32>) {
        let ((left, top), glyph) = (letter.corner(), &letter.glyph);
        self.cut(left..left + i32::from(glyph.width), top..top + i32::from(glyph.height))
    }

    /// Draws a letter in strips of eight columns.
    #[inline(always)]
    pub(super) fn draw(&self, letter: &Letter<'_>) {
        let ((x, y), (left, top)) = (self.area_of(letter), letter.corner());
        let mut from = x.start;
        while from < x.end && y.start < y.end {
            let place = (from as usize, y.start as usize);
            let corner = ((from - left) as usize, (y.start - top) as usize);
            let size = ((x.end - from).min(8) as usize, (y.end - y.start) as usize);
            match (letter.font.is_antialiased(), place.0 % 8 + size.0 > 8) {
                (true, _) => self.draw_strip::<true, true>(letter, place, corner, size),
                (false, true) => self.draw_strip::<false, true>(letter, place, corner, size),
                (false, false) => self.draw_strip::<false, false>(letter, place, corner, size),
            }
            from += 8;
        }
    }

    /// Draws a part of a letter's picture. Each row falls in one word, or if it may spill, in two.
    #[inline(never)]
    fn draw_strip<const IS_SOFT: bool, const MAY_SPILL: bool>(
        &self,
        letter: &Letter<'_>,
        (x, y): (usize, usize),
        corner: (usize, usize),
        size: (usize, usize),
    ) {
        let (mut next_word, depth, ink) =
            (self.words_down(x, y), 1 + usize::from(IS_SOFT), letter.ink);
        // From a tile to the one on its right: within its block, or in the next.
        let beside = if x & 24 == 24 { BLOCK_BYTES - 3 * TILE_BYTES } else { TILE_BYTES };
        let put = |word: Word, bits| word.write(cover::<IS_SOFT>(word.read(), bits, ink));
        letter.font.for_each_row::<IS_SOFT>(&letter.glyph, corner, size, |row| {
            let (row, word) = (row << (x % 8 * depth), next_word());
            let (first, second) = (row % (1 << (8 * depth)), row >> (8 * depth));
            if !MAY_SPILL || first != 0 {
                put(word, first);
            }
            if MAY_SPILL && second != 0 {
                put(Word(word.0 + beside), second);
            }
        });
    }

    /// Sets the pixels of an area from words, which `source` gives downwards for each column of tiles.
    #[inline]
    fn set<Words: FnMut() -> u32>(
        &self,
        (x, y): (Range<i32>, Range<i32>),
        source: impl Fn(usize) -> Words,
    ) {
        if x.is_empty() || y.is_empty() {
            return;
        }
        let x = x.start as usize..x.end as usize;
        for left in (x.start & !7..x.end).step_by(8) {
            let mask = u32::MAX << (4 * x.start.saturating_sub(left))
                & u32::MAX >> (4 * (left + 8).saturating_sub(x.end));
            let mut next_word = self.words_down(left, y.start as usize);
            let mut next_value = source(left);
            for _ in y.clone() {
                let (word, new) = (next_word(), next_value());
                let kept = if mask == u32::MAX { 0 } else { word.read() & !mask };
                word.write(kept | new & mask);
            }
        }
    }

    pub(super) fn fill(&self, x: Range<i32>, y: Range<i32>, ink: Option<Ink>) {
        let eight = ink.map_or(0, |ink| entry(ink, 3) * ONES);
        self.set(self.cut(x, y), |_| move || eight);
    }

    pub(super) fn clear(&self) {
        self.memory.fill(0);
    }

    /// Moves all that may change up by so many rows, and fills those that it leaves.
    pub(super) fn scroll_up(&self, rows: i32, ink: Option<Ink>) {
        let (x, y) = self.open.clone();
        self.set((x.clone(), y.start..y.end - rows), |left| {
            let mut next_word = self.words_down(left, (y.start + rows) as usize);
            move || next_word().read()
        });
        self.fill(x, y.end - rows..y.end, ink);
    }
}

/// The methods of a type that has an `extent`, and a `tiles()` to draw on.
macro_rules! drawing {
    () => {
        /// Draws a [`Text`](crate::text::Text), or some of its letters, from this point, over what is
        /// there. What lies past an edge is left out.
        pub fn draw_at<'a>(
            &mut self,
            letters: impl IntoIterator<Item = $crate::text::Letter<'a>>,
            place: impl Into<$crate::math::Vec2<i32>>,
        ) {
            let (tiles, place) = (self.tiles(), place.into());
            for letter in letters {
                tiles.draw(&letter.moved(place.x, place.y));
            }
        }

        /// As [`draw_at`](Self::draw_at).
        pub fn draw<'a>(
            &mut self,
            letters: impl IntoIterator<Item = $crate::text::Letter<'a>>,
            x: i32,
            y: i32,
        ) {
            self.draw_at(letters, (x, y));
        }

        /// Fills a rectangle with an ink, or with `None` to erase it.
        pub fn fill_rect(
            &mut self,
            area: impl Into<$crate::math::Rect<i32>>,
            ink: impl Into<Option<$crate::text::Ink>>,
        ) {
            let (x, y) = $crate::math::Rect::spans(area.into());
            self.fill(x, y, ink);
        }

        /// As [`fill_rect`](Self::fill_rect), by its columns and rows.
        pub fn fill(
            &mut self,
            x: core::ops::Range<i32>,
            y: core::ops::Range<i32>,
            ink: impl Into<Option<$crate::text::Ink>>,
        ) {
            self.tiles().fill(x, y, ink.into());
        }

        /// The width and height in pixels.
        pub fn size(&self) -> (usize, usize) {
            (self.extent.0, self.extent.1)
        }
    };
}

pub(super) use drawing;
