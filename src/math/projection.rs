//! Projection matrices. The camera looks along -z; `near` and `far` are distances from it.

use core::ops::Range;

use super::{Angle, F32, Mat4, unit};

const O: F32 = F32::ZERO;
const I: F32 = F32::ONE;

impl Mat4 {
    /// A perspective with the given vertical field of view and ratio of width to height.
    ///
    /// Panics if the angle is not between 0 and 180 degrees, or `depth` does not lie ahead.
    #[track_caller]
    pub fn perspective(field_of_view: Angle, aspect: F32, depth: Range<F32>) -> Self {
        assert!(
            (4..Angle::HALF_TURN.to_bits()).contains(&field_of_view.to_bits()),
            "the field of view must be between 0 and 180 degrees"
        );
        let half = field_of_view / 2;
        let zoom = half.cos() / half.sin();
        let [z_scale, z_offset] = perspective_depth(depth);
        Self {
            rows: [
                [zoom / aspect, O, O, O],
                [O, zoom, O, O],
                [O, O, z_scale, -I],
                [O, O, z_offset, O],
            ],
        }
    }

    /// A perspective whose near plane spans `x`, left to right, and `y`, bottom to top.
    ///
    /// Panics if a range has no extent, or `depth` does not lie ahead.
    #[track_caller]
    pub fn frustum(x: Range<F32>, y: Range<F32>, depth: Range<F32>) -> Self {
        let ([x_scale, x_centre], [y_scale, y_centre]) = (fit(x, depth.start), fit(y, depth.start));
        let [z_scale, z_offset] = perspective_depth(depth);
        Self {
            rows: [
                [x_scale, O, O, O],
                [O, y_scale, O, O],
                [x_centre, y_centre, z_scale, -I],
                [O, O, z_offset, O],
            ],
        }
    }

    /// A parallel projection of the box that spans `x`, left to right, and `y`, bottom to top. A
    /// range that runs backward mirrors its axis.
    ///
    /// The matrix holds 2 over each extent in 20.12, so a box hundreds of units wide is coarse.
    /// Panics if a range has no extent.
    #[track_caller]
    pub fn ortho(x: Range<F32>, y: Range<F32>, depth: Range<F32>) -> Self {
        let ([xs, xc], [ys, yc], [zs, zc]) = (fit(x, I), fit(y, I), fit(depth, I));
        Self { rows: [[xs, O, O, O], [O, ys, O, O], [O, O, -zs, O], [-xc, -yc, -zc, I]] }
    }
}

/// The scale that fits `range` to -`unit`..`unit`, and its centre in half extents.
#[track_caller]
fn fit(range: Range<F32>, unit: F32) -> [F32; 2] {
    let extent = range.end - range.start;
    assert!(extent != O, "a side of the view volume has no extent");
    [unit * 2 / extent, (range.end + range.start) / extent]
}

#[track_caller]
fn perspective_depth(Range { start: near, end: far }: Range<F32>) -> [F32; 2] {
    assert!(O < near && near < far, "a perspective needs 0 < near < far");
    let twice_product = 2 * i64::from(near.to_bits()) * i64::from(far.to_bits());
    [(far + near) / (near - far), F32::narrow(unit::divide(twice_product, (near - far).to_bits()))]
}
