//! Which way a polygon faces, and what is left of it inside the view volume.

use core::cmp::Ordering;

use crate::math::{F32, Vec4};

/// A polygon's corner in clip space.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    place: [i32; 4],
    /// Whether clipping made it.
    pub cut: bool,
}

/// A convex quad clips to ten corners at most. A twisted one may have more, which the hardware
/// cannot store either; any past this room are dropped.
pub(super) type Outline = heapless::Vec<Corner, 16>;

const W: usize = 3;

impl Corner {
    pub(super) fn place(self) -> Vec4 {
        self.place.map(F32::from_bits).into()
    }

    /// How far inside the plane `side * axis = w` it is.
    fn margin(self, axis: usize, side: i64) -> i64 {
        i64::from(self.place[W]) - side * i64::from(self.place[axis])
    }

    /// Where the edge from this corner, which is outside, to `inner` meets the plane.
    fn crossing(self, inner: Self, axis: usize, side: i64) -> Self {
        let part = self.margin(axis, side);
        let whole = part - inner.margin(axis, side);
        let mut place = [0, 1, 2, 3].map(|i| {
            let span = i64::from(inner.place[i].wrapping_sub(self.place[i]));
            self.place[i].wrapping_add(span.wrapping_mul(part).wrapping_div(whole) as i32)
        });
        place[axis] = place[W].wrapping_mul(side as i32);
        Self { place, cut: true }
    }
}

pub(super) fn uncut(corners: &[Vec4]) -> Outline {
    let whole = |corner: &Vec4| Corner { place: corner.to_array().map(F32::to_bits), cut: false };
    corners.iter().map(whole).collect()
}

/// Cuts a polygon to the view volume: z, then y, then x. Without `far_clipping`, nothing is left of
/// one that crosses the far plane.
pub(super) fn clip(corners: &[Vec4], far_clipping: bool) -> Outline {
    let mut outline = uncut(corners);
    for (axis, side) in [(2, 1), (2, -1), (1, 1), (1, -1), (0, 1), (0, -1)] {
        let inside = |corner: &Corner| corner.margin(axis, side) >= 0;
        if outline.iter().all(inside) {
            continue;
        }
        if (axis, side) == (2, 1) && !far_clipping {
            return Outline::new();
        }
        let before = core::mem::take(&mut outline);
        for (index, corner) in before.iter().enumerate() {
            if inside(corner) {
                _ = outline.push(*corner);
                continue;
            }
            for step in [before.len() - 1, 1] {
                let neighbour = before[(index + step) % before.len()];
                if inside(&neighbour) {
                    _ = outline.push(corner.crossing(neighbour, axis, side));
                }
            }
        }
    }
    outline
}

/// `Less` for the front, `Greater` for the back, and `Equal` for a line or an edge-on polygon. The
/// first three corners decide.
pub(super) fn facing(corners: &[Vec4]) -> Ordering {
    let [first, pivot, third] =
        [0, 1, 2].map(|i| [corners[i].x, corners[i].y, corners[i].w].map(F32::to_bits));
    let edge = |to: [i32; 3]| [0, 1, 2].map(|axis| i64::from(to[axis].wrapping_sub(pivot[axis])));
    let (a, b) = (edge(first), edge(third));
    let mut normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| (a[i] * b[j]).wrapping_sub(a[j] * b[i]));
    // Precision is given up four bits at a time, until each component fits in a word.
    while normal.iter().any(|&axis| i32::try_from(axis).is_err()) {
        normal = normal.map(|axis| axis >> 4);
    }
    (0..3).fold(0i64, |sum, axis| sum.wrapping_add(normal[axis] * i64::from(pivot[axis]))).cmp(&0)
}
