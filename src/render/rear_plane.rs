//! What a row holds before any polygon: one colour and depth, or two bitmaps.

use super::layers::{Fragment, Layer, Tag};
use super::texture::{SLOT, direct_color, halfword};
use super::{Frame, Pixel, WIDTH};

/// From 15 bits to the buffer's 24.
fn widen_depth(depth: u16) -> i32 {
    i32::from(depth & 0x7FFF) << 9 | 0x1FF
}

/// The plane that the registers give. Edge marking sees it around the screen, even with bitmaps.
pub(super) fn flat(frame: &Frame) -> Fragment {
    let clear = frame.registers.clear_color;
    Fragment {
        color: Pixel::widened(clear.color(), clear.alpha()).to_word(),
        depth: widen_depth(frame.registers.clear_depth.to_bits()),
        owner: u16::MAX,
        tag: Tag::new(clear.id(), clear.fog(), false),
    }
}

/// Each is 256 by 256, and scrolls. Slot 2 has the colours, and slot 3 the depths and fog flags.
pub(super) fn draw_bitmaps(frame: &Frame, y: usize, layer: &mut Layer) {
    let [right, down] = frame.registers.clear_image_offset.map(usize::from);
    for x in 0..WIDTH {
        let offset = 2 * ((y + down) % 256 * 256 + (x + right) % 256);
        let depth = halfword(frame.textures(), 3 * SLOT + offset);
        layer.colors[x] = direct_color(halfword(frame.textures(), 2 * SLOT + offset)).to_word();
        layer.depths[x] = widen_depth(depth);
        layer.tags[x] = layer.tags[x].with_fog(depth >> 15 != 0);
    }
}
