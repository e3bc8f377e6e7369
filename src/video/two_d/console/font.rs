//! The built-in font, as the console's tiles.

use crate::assets::built_in_font::{self, ROWS};

pub(super) const GLYPHS: usize = built_in_font::GLYPHS;
pub(super) const TILE_BYTES: usize = 32;
/// The palette entry of the letters.
pub(super) const INK: usize = 1;

/// Each glyph starts at its tile's second column.
static TILE_ROWS: [u8; ROWS.len()] = {
    let (mut rows, mut at) = (ROWS, 0);
    while at < rows.len() {
        rows[at] <<= 1;
        at += 1;
    }
    rows
};

pub(super) fn glyph(character: char) -> u16 {
    (u32::from(character).wrapping_sub(' '.into()) as usize).min(GLYPHS - 1) as u16
}

pub(crate) fn rows(character: char) -> &'static [u8] {
    &TILE_ROWS[8 * usize::from(glyph(character))..][..8]
}

/// Every glyph as a tile of 16 colours.
pub(super) fn tiles() -> impl Iterator<Item = u16> {
    (0..2 * TILE_ROWS.len()).map(|half| {
        let pixels = u16::from(TILE_ROWS[half / 2] >> (half % 2 * 4));
        (pixels & 1 | (pixels & 2) << 3 | (pixels & 4) << 6 | (pixels & 8) << 9) * INK as u16
    })
}
