//! From clip space to a pixel, with the hardware's own widths.

use crate::gx::Viewport;
use crate::math::Vec4;

/// The 24 bits of w that are kept after clipping.
pub(crate) fn kept_w(clip: Vec4) -> i32 {
    clip.w.to_bits() & 0xFF_FFFF
}

/// Where a clipped corner lands: a column below 512 and a row below 256, with no fraction. What a
/// console does at a w of zero is not known.
pub(crate) fn place(viewport: Viewport, clip: Vec4) -> Option<(i32, i32)> {
    let (w, (width, height)) = (i64::from(kept_w(clip)), viewport.size());
    // The divider has 32 bits.
    let dropped = u32::from(w > 0xFFFF);
    let along = |offset: i64, size: i32| {
        (((w + offset).max(0) >> dropped) * i64::from(size) / (2 * (w >> dropped))) as i32
    };
    (w != 0).then(|| {
        let x = along(clip.x.to_bits().into(), width & 511).wrapping_add(viewport.left().into());
        let y = along(-i64::from(clip.y.to_bits()), height & 255);
        (x & 511, y.wrapping_add(191 - i32::from(viewport.top())) & 255)
    })
}
