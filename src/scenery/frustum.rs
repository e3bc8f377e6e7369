//! Whether a box may be in view.

use crate::gx::Vertex;
use crate::math::Mat4;

/// More than the engine's rounding can move a vertex across a plane.
const SLACK: i64 = 4 << 12;

/// The six planes of the view volume. A point is inside if each gives it zero or more.
pub(super) struct Frustum([([i32; 3], i64); 6]);

impl Frustum {
    pub(super) fn new(clip: &Mat4) -> Self {
        // The sides come first, since they rule out the most.
        Self([(0, 1), (0, -1), (2, -1), (1, 1), (1, -1), (2, 1)].map(|(axis, sign)| {
            let [x, y, z, w] = clip.rows.map(|row| {
                row[3].to_bits().saturating_add(row[axis].to_bits().saturating_mul(sign))
            });
            ([x, y, z], (i64::from(w) << 12) + SLACK)
        }))
    }

    pub(super) fn may_show(&self, bounds: &[Vertex; 2]) -> bool {
        let [low, high] = [bounds[0].to_array(), bounds[1].to_array()];
        self.0.iter().all(|(factors, offset)| {
            let furthest = |axis: usize| {
                let edge = if factors[axis] < 0 { low[axis] } else { high[axis] };
                i64::from(factors[axis]) * i64::from(edge.to_bits())
            };
            offset + furthest(0) + furthest(1) + furthest(2) >= 0
        })
    }
}
