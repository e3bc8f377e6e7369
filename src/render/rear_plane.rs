//! What a row holds before any polygon: one colour and depth, or two bitmaps.

use super::layers::{Layer, NO_ID, Row};
use super::texture::{SLOT, direct_color, halfword};
use super::{Frame, Pixel};

/// From 15 bits to the buffer's 24.
fn widen_depth(depth: u16) -> i32 {
    i32::from(depth & 0x7FFF) << 9 | 0x1FF
}

/// The plane that the registers give. Edge marking sees it around the screen, even with bitmaps.
pub(super) fn flat(frame: &Frame) -> Layer {
    let clear = frame.registers.clear_color;
    Layer {
        color: Pixel::widened(clear.color(), clear.alpha()),
        depth: widen_depth(frame.registers.clear_depth.to_bits()),
        owner: u16::MAX,
        opaque_id: clear.id(),
        translucent_id: NO_ID,
        fog: clear.fog(),
        back_facing: false,
        edge: None,
        coverage: 0,
    }
}

/// Each is 256 by 256, and scrolls. Slot 2 has the colours, and slot 3 the depths and fog flags.
pub(super) fn draw_bitmaps(frame: &Frame, y: usize, row: &mut Row) {
    let [right, down] = frame.registers.clear_image_offset.map(usize::from);
    for (x, layer) in row.upper.iter_mut().enumerate() {
        let offset = 2 * ((y + down) % 256 * 256 + (x + right) % 256);
        let depth = halfword(frame.textures(), 3 * SLOT + offset);
        layer.color = direct_color(halfword(frame.textures(), 2 * SLOT + offset));
        (layer.depth, layer.fog) = (widen_depth(depth), depth >> 15 != 0);
    }
}
