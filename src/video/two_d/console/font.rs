//! The console's font, which font.txt draws: ASCII from the space on, then a box.

pub(super) const GLYPHS: usize = 96;
pub(super) const TILE_BYTES: usize = 32;
/// The palette entry of the letters.
pub(super) const INK: usize = 1;

/// A byte for each row of each glyph, leftmost pixel lowest.
static ROWS: [u8; GLYPHS * 8] = {
    const WIDTH: usize = 5;
    const ACROSS: usize = 16;
    let art = include_bytes!("font.txt");
    let mut rows = [0; GLYPHS * 8];
    let (mut at, mut pixels) = (0, 0);
    while at < art.len() {
        if matches!(art[at], b'#' | b'.') {
            let (line, across) = (pixels / (WIDTH * ACROSS), pixels % (WIDTH * ACROSS));
            let glyph = line / 8 * ACROSS + across / WIDTH;
            rows[glyph * 8 + line % 8] |= ((art[at] == b'#') as u8) << (across % WIDTH + 1);
            pixels += 1;
        }
        at += 1;
    }
    assert!(pixels == GLYPHS * 8 * WIDTH, "font.txt has a pixel too many or too few");
    rows
};

pub(super) fn glyph(character: char) -> u16 {
    (u32::from(character).wrapping_sub(' '.into()) as usize).min(GLYPHS - 1) as u16
}

pub(crate) fn rows(character: char) -> &'static [u8] {
    &ROWS[8 * usize::from(glyph(character))..][..8]
}

/// Every glyph as a tile of 16 colours.
pub(super) fn tiles() -> impl Iterator<Item = u16> {
    (0..2 * ROWS.len()).map(|half| {
        let pixels = u16::from(ROWS[half / 2] >> (half % 2 * 4));
        (pixels & 1 | (pixels & 2) << 3 | (pixels & 4) << 6 | (pixels & 8) << 9) * INK as u16
    })
}
