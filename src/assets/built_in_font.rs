//! The font that needs no file, which built_in_font.txt draws: ASCII from the space on, then a box.

use super::FontData;

pub(crate) const GLYPHS: usize = 96;
const WIDTH: usize = 5;

/// A byte for each row of each glyph, leftmost pixel lowest.
pub(crate) const ROWS: [u8; GLYPHS * 8] = {
    const ACROSS: usize = 16;
    let art = include_bytes!("built_in_font.txt");
    let mut rows = [0; GLYPHS * 8];
    let (mut at, mut pixels) = (0, 0);
    while at < art.len() {
        if matches!(art[at], b'#' | b'.') {
            let (line, across) = (pixels / (WIDTH * ACROSS), pixels % (WIDTH * ACROSS));
            let glyph = line / 8 * ACROSS + across / WIDTH;
            rows[glyph * 8 + line % 8] |= ((art[at] == b'#') as u8) << (across % WIDTH);
            pixels += 1;
        }
        at += 1;
    }
    assert!(pixels == GLYPHS * 8 * WIDTH, "built_in_font.txt has a pixel too many or too few");
    rows
};

/// The same, with no gap between rows.
static PIXELS: [u8; GLYPHS * WIDTH] = {
    let (mut pixels, mut at) = ([0; GLYPHS * WIDTH], 0);
    while at < ROWS.len() * WIDTH {
        pixels[at / 8] |= (ROWS[at / WIDTH] >> (at % WIDTH) & 1) << (at % 8);
        at += 1;
    }
    pixels
};

static ENTRIES: [[u32; 3]; GLYPHS] = {
    let (mut entries, mut index) = ([[0; 3]; GLYPHS], 0);
    while index < GLYPHS {
        let code = if index + 1 < GLYPHS { ' ' as u32 + index as u32 } else { char::MAX as u32 };
        let picture = u32::from_le_bytes([0, 1, WIDTH as u8, 8]);
        entries[index] = [code | (WIDTH as u32 + 1) << 24, (index * WIDTH) as u32, picture];
        index += 1;
    }
    entries
};

impl FontData<'static> {
    /// Printable ASCII, with hard edges. Every character is 6 pixels wide, and a line is 10 high.
    pub const BUILT_IN: Self = {
        let metrics = u32::from_le_bytes([10, 8, 1, 0]);
        Self::from_fields(metrics, ENTRIES.as_flattened(), &PIXELS, &[], &[])
    };
}
