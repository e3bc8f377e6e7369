//! Which way a polygon faces, and what is left of it inside the view volume.
//!
//! The clipper is Sutherland and Hodgman's. A new corner is rounded by melonDS's guess, as
//! `docs/renderer.md` states it, and may be a pixel away from a console's.

use core::cmp::Ordering;

use crate::gx::{Cull, PolygonAttr};
use crate::math::{F32, Vec4};

/// A polygon's corner in clip space, with `N` values that vary along its edges, such as the channels
/// of a colour and texture coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Corner<const N: usize = 0> {
    place: [i32; 4],
    pub carried: [i32; N],
}

/// A convex quad clips to ten corners at most. A twisted one may have more, which the hardware
/// cannot store either; any past this room are dropped.
pub(crate) type Outline<const N: usize = 0> = heapless::Vec<Corner<N>, 16>;

impl<const N: usize> Corner<N> {
    #[inline]
    pub(crate) fn new(Vec4 { x, y, z, w }: Vec4, carried: [i32; N]) -> Self {
        Self { place: [x.to_bits(), y.to_bits(), z.to_bits(), w.to_bits()], carried }
    }

    #[inline]
    pub(crate) fn place(self) -> Vec4 {
        let axis = |axis: usize| F32::from_bits(self.place[axis]);
        Vec4 { x: axis(0), y: axis(1), z: axis(2), w: axis(3) }
    }

    /// Whether clipping leaves this corner as it is.
    #[inline]
    pub(crate) fn is_in_view(&self) -> bool {
        let [x, y, z, w] = self.place;
        w >= 0 && x.unsigned_abs().max(y.unsigned_abs()).max(z.unsigned_abs()) <= w as u32
    }
}

/// A bound of the view volume, where a coordinate equals w times `sign`.
#[derive(Clone, Copy)]
struct Plane {
    axis: usize,
    sign: i32,
}

impl Plane {
    const FAR: Self = Self { axis: 2, sign: 1 };

    /// How far inside a corner is.
    fn distance<const N: usize>(self, corner: &Corner<N>) -> i64 {
        i64::from(corner.place[3]) - i64::from(self.sign) * i64::from(corner.place[self.axis])
    }

    fn keeps<const N: usize>(self, corner: &Corner<N>) -> bool {
        self.distance(corner) >= 0
    }

    /// Where an edge meets the plane. Each value is rounded toward the lost corner's.
    fn exit<const N: usize>(self, kept: &Corner<N>, lost: &Corner<N>) -> Corner<N> {
        let outside = self.distance(lost).unsigned_abs();
        let whole = outside + self.distance(kept).unsigned_abs();
        let pull = |value: &mut i32, toward: i32| {
            let moved = (u64::from(value.abs_diff(toward)) * outside / whole) as u32;
            *value = match toward < *value {
                true => value.wrapping_sub_unsigned(moved),
                false => value.wrapping_add_unsigned(moved),
            };
        };
        let mut corner = *lost;
        corner.place.iter_mut().zip(kept.place).for_each(|(value, toward)| pull(value, toward));
        corner.carried.iter_mut().zip(kept.carried).for_each(|(value, toward)| pull(value, toward));
        // Rounding must not leave it off the plane.
        corner.place[self.axis] = corner.place[3].wrapping_mul(self.sign);
        corner
    }

    /// A new corner takes the place of its edge, and the closing edge comes last. The order decides
    /// how a polygon that lies within one row is drawn.
    fn trim<const N: usize>(self, outline: &[Corner<N>]) -> Outline<N> {
        let mut trimmed = Outline::new();
        for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let crossing = match (self.keeps(from), self.keeps(to)) {
                (true, false) => Some(self.exit(from, to)),
                (false, true) => Some(self.exit(to, from)),
                _ => None,
            };
            for corner in self.keeps(from).then_some(*from).into_iter().chain(crossing) {
                let _ = trimmed.push(corner);
            }
        }
        trimmed
    }
}

/// The part of a triangle or quad that is in view, wound the same way. It may be empty.
///
/// `settle` rounds each corner's carried values, after the two planes of each axis.
// A call would copy the whole outline, which the host's renderer feels.
#[cfg_attr(not(ds), inline(always))]
pub(crate) fn clip<const N: usize>(
    corners: &[Corner<N>],
    attributes: PolygonAttr,
    settle: impl Fn(&mut [i32; N]),
) -> Outline<N> {
    let mut outline = Outline::new();
    if !attributes.far_clipping() && !corners.iter().all(|corner| Plane::FAR.keeps(corner)) {
        return outline;
    }
    for &corner in corners {
        let _ = outline.push(corner);
    }
    if corners.iter().all(Corner::is_in_view) {
        return outline;
    }
    for axis in [2, 1, 0] {
        for plane in [Plane { axis, sign: 1 }, Plane { axis, sign: -1 }] {
            if !outline.iter().all(|corner| plane.keeps(corner)) {
                outline = plane.trim(&outline);
            }
        }
        outline.iter_mut().for_each(|corner| settle(&mut corner.carried));
    }
    outline
}

/// Whether a polygon shows only a side that `cull` hides. Edge on it shows both, and one whose third
/// corner repeats an earlier one is never culled.
pub(super) fn is_culled(corners: &[Corner], cull: Cull) -> bool {
    let seen_at = |corner: &Corner| [0, 1, 3].map(|axis| corner.place[axis]);
    match (side_seen(corners), cull) {
        (Some(Side::Front), Cull::Front) | (Some(Side::Back), Cull::Back) => true,
        (Some(_), Cull::Both) => true,
        (None, Cull::Both) => {
            corners[..2].iter().all(|early| seen_at(early) != seen_at(&corners[2]))
        }
        _ => false,
    }
}

/// A side of a polygon.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    /// The one from which its corners run anticlockwise.
    Front,
    Back,
}

/// The side that the camera sees, going by the first three corners. Edge on, there is none.
pub(crate) fn side_seen<const N: usize>(corners: &[Corner<N>]) -> Option<Side> {
    // The determinant of the rows (x, y, w) is the area on the screen, times twice each w. Unlike
    // that area, it keeps its sign as a corner passes behind the camera.
    let term = |a: &Corner<N>, b: &Corner<N>, c: &Corner<N>| {
        let product = |x: i32, y: i32| i64::from(x) * i64::from(y);
        let area = product(b.place[0], c.place[1]) - product(b.place[1], c.place[0]);
        i128::from(a.place[3]) * i128::from(area)
    };
    let (a, b, c) = (&corners[0], &corners[1], &corners[2]);
    match (term(a, b, c) + term(b, c, a) + term(c, a, b)).cmp(&0) {
        Ordering::Greater => Some(Side::Front),
        Ordering::Less => Some(Side::Back),
        Ordering::Equal => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carried_values_are_cut_with_their_edges() {
        let corner = |x, y, carried| Corner { place: [x, y, 0, 100], carried };
        let triangle = [corner(0, 0, [0, 8]), corner(400, 0, [40, -8]), corner(0, 80, [20, 0])];
        let outline = clip(&triangle, PolygonAttr::new(), |_| ());
        let expected = [(0, 0, [0, 8]), (100, 0, [10, 4]), (100, 60, [25, -2]), (0, 80, [20, 0])];
        assert!(outline.iter().map(|c| (c.place[0], c.place[1], c.carried)).eq(expected));
    }
}
