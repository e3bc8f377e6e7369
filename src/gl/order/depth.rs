//! The depths of things on the screen. Each has a level, from 0 at the back.
//!
//! A vertex's bits are a pixel's corner, and these projections take it to the screen exactly.

use crate::math::{F32, Mat4};

/// The last level. There are some past the last that a game can pick, for what it draws next.
pub(crate) const FRONT: u16 = 4607;

/// The level that text moves up to under z-buffering, to be in front of as much of the scene as it
/// can. It leaves one for each polygon that a frame holds.
pub(crate) const TEXT: u16 = FRONT - 2048;

/// For z-buffering, with the level as a vertex's z. Each is one step of the depth buffer.
///
/// Both sides of the screen divide this w, and with its low bits clear the engine interpolates
/// linearly, which is exact.
pub(crate) const BY_Z: Mat4 = {
    const W: i32 = 3 << 14;
    let farthest = 3 * (FRONT as i32 - 0x3FFF);
    from_bits([
        [(W / 128) << 12, 0, 0, 0],
        [0, -(W / 96) << 12, 0, 0],
        [0, 0, -3 << 12, 0],
        [-W, W, farthest, W],
    ])
};

/// The least w that can reach every column.
const LEAST_W: u16 = 128;
/// How many more levels a frame has room for than those before it used.
const SPARE: u16 = 256;
/// The most levels that leave everything nearer than a camera's usual near plane, 0.25.
const USUAL: u16 = 1016 - LEAST_W - SPARE;

/// The w of a new frame's level 0.
///
/// Depth is then plain distance, a 4,096th of a unit to a level, so every level that is set aside
/// lets more of the scene through. How many a frame needs is not known until its end, and so this
/// goes by the `most` that earlier ones used. It slowly forgets an unusual need.
pub(super) fn back(most: &mut u16) -> u16 {
    let expected = if *most == 0 { USUAL } else { *most };
    if *most > USUAL {
        *most = USUAL.max(*most - 8);
    }
    // The engine interpolates linearly at a multiple of 8, which suits a backdrop.
    (LEAST_W + SPARE + expected).next_multiple_of(8)
}

/// The z of every vertex under [`by_w`].
pub(crate) const Z_BY_W: u32 = 1;

/// For one level under w-buffering.
///
/// The engine rounds down twice on the way to a pixel, so the third row rounds the first of those up.
#[inline]
pub(crate) fn by_w(back: u16, level: u16) -> Mat4 {
    let w = i32::from(back.saturating_sub(level).max(LEAST_W));
    let (per_row, lost) = (128 * w / 3, 128 * w % 3);
    from_bits([[32 * w, 0, 0, 0], [0, -per_row, 0, 0], [4095, -64 * lost, 0, 0], [-w, w, 0, w]])
}

#[inline(always)]
const fn from_bits([a, b, c, d]: [[i32; 4]; 4]) -> Mat4 {
    const fn row([x, y, z, w]: [i32; 4]) -> [F32; 4] {
        [F32::from_bits(x), F32::from_bits(y), F32::from_bits(z), F32::from_bits(w)]
    }
    Mat4 { rows: [row(a), row(b), row(c), row(d)] }
}
