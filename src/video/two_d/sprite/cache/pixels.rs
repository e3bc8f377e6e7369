//! Tiles, as sprite memory holds them.

use crate::assets::TilePixels;
use crate::video::two_d::sprite::state::members;
use crate::video::vram::VideoMemory;

/// With no `rows`, a pixel takes four bits. Otherwise it takes eight, and each 16 colours lie in the next
/// of that set of the palette's rows.
pub(super) fn write(tiles: &[TilePixels], rows: u16, memory: VideoMemory) {
    let pixels = tiles.as_flattened();
    if rows == 0 {
        let pack = |eight: &[u8; 8]| {
            let [a, b, c, d, e, f, g, h] = eight.map(|pixel| u32::from(pixel & 15));
            a | b << 4 | c << 8 | d << 12 | e << 16 | f << 20 | g << 24 | h << 28
        };
        return memory.write_words(pixels.as_chunks().0.iter().map(pack));
    }
    let mut starts = [0; 16];
    starts.iter_mut().zip(members(rows.into())).for_each(|(start, row)| *start = 16 * row as u8);
    let entry = |pixel: u8| match pixel {
        0 => 0,
        _ => u32::from(starts[usize::from(pixel >> 4)] | pixel & 15),
    };
    let pack = |&[a, b, c, d]: &[u8; 4]| entry(a) | entry(b) << 8 | entry(c) << 16 | entry(d) << 24;
    memory.write_words(pixels.as_chunks().0.iter().map(pack));
}
