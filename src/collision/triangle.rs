//! How near a triangle comes to a body's core: the line from the origin up to `span`.

use super::vector::{Axis, Vector, fraction, times, wide};
use crate::assets::Surface;

/// A gap this small either way is none, so that the rounding of a position never moves a body.
pub(super) const TOUCH: i32 = 32;
/// How far a triangle may stand out of a plane and still count as lying in it.
pub(super) const FLUSH: i32 = 64;

/// Measured from a query's origin.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub corners: [Vector; 3],
    /// To either side.
    pub normal: Vector,
    pub surface: Surface,
}

/// The nearest point. The plane through it, square to `normal`, has the whole triangle behind it.
#[derive(Clone, Copy)]
pub(super) struct Nearest {
    pub point: Vector,
    /// Toward the core.
    pub normal: Vector,
    /// Below zero if the core passes through the triangle.
    pub distance: i32,
}

/// Where the core is, against a triangle's plane.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// Toward the core's middle.
    pub normal: Vector,
    /// Of the end that is nearer, or that is through the plane.
    pub height: i32,
    /// That end's y.
    end: i32,
}

/// A bit for each edge that may be the nearest. Edge `n` starts at corner `n`.
pub(super) type Edges = u8;
const ALL: Edges = 0b111;

/// Twice the area that each edge makes with the origin, seen along z. It is exact, so two triangles
/// agree about the edge that they share.
#[inline(always)]
pub(super) fn edge_areas([a, b, c]: [Vector; 3]) -> [i64; 3] {
    let area = |from: Vector, to: Vector| wide(from.x, to.y) - wide(from.y, to.x);
    [area(a, b), area(b, c), area(c, a)]
}

impl Triangle {
    #[inline(always)]
    pub fn each<T>(&self, change: impl Fn(Vector) -> T) -> [T; 3] {
        let [a, b, c] = self.corners;
        [change(a), change(b), change(c)]
    }

    #[inline]
    pub fn side(&self, span: i32) -> Side {
        let bottom = -self.corners[0].dot(self.normal);
        let top = bottom + times(span, self.normal.y);
        let (normal, bottom, top) =
            if bottom < -top { (-self.normal, -bottom, -top) } else { (self.normal, bottom, top) };
        let (height, end) = if top < bottom { (top, span) } else { (bottom, 0) };
        Side { normal, height, end }
    }

    /// The nearest point if it is on the face, or else the edges to search.
    #[ferrids_macros::section(".itcm.collision.nearest_on_face")]
    #[inline(never)]
    pub fn nearest_on_face(&self, side: &Side, span: i32) -> Result<Nearest, Edges> {
        let &Side { normal, height, end } = side;
        let point = if height >= 0 {
            Vector::vertical(end) - normal.times(height)
        } else {
            let through =
                times(span, fraction((-height).into(), times(span, normal.y.abs()).into()));
            Vector::vertical(if end == 0 { through } else { span - through })
        };
        let axis = normal.main_axis();
        let [first, second, third] =
            edge_areas(self.each(|corner| (corner - point).with_last(axis)));
        let whole = first + second + third;
        let is_outside = |area: i64| u8::from(area != 0 && (area ^ whole) < 0);
        let outside = is_outside(first) | is_outside(second) << 1 | is_outside(third) << 2;
        if whole == 0 {
            Err(ALL)
        } else if outside == 0 {
            Ok(Nearest { point, normal, distance: height })
        } else {
            // If only the core's lower end can be nearest, so can only the edges that it is outside.
            let [a, b, c] = self.each(|corner| corner.y);
            let is_point = span == 0 || end == 0 && height >= 0 && a.max(b).max(c) <= 0;
            Err(if is_point { outside } else { ALL })
        }
    }

    /// `None` if every edge is farther than `limit`. An edge that the core touches gets the
    /// normal `face`.
    #[ferrids_macros::section(".itcm.collision.nearest_on_edges")]
    #[inline(never)]
    pub fn nearest_on_edges(
        &self,
        edges: Edges,
        face: Vector,
        span: i32,
        limit: i32,
    ) -> Option<Nearest> {
        let to_core = |point: Vector| Vector::vertical(point.y.max(0).min(span)) - point;
        let (mut least, mut nearest) = (wide(limit, limit), None);
        for (edge, next) in [(0, 1), (1, 2), (2, 0)] {
            let (from, to) = (&self.corners[edge], &self.corners[next]);
            if edges >> edge & 1 != 0 && square_to_box(from, to, span) < least {
                let point = nearest_on_edge(from, to, span);
                let square = to_core(point).wide_dot(to_core(point));
                if square < least {
                    (least, nearest) = (square, Some(point));
                }
            }
        }
        let point = nearest?;
        let (normal, distance) = to_core(point).split();
        Some(Nearest { point, normal: if distance == 0 { face } else { normal }, distance })
    }

    /// Whether an edge shows that, seen from above, all of it is more than `reach` from the core.
    #[inline]
    pub fn is_aside(&self, reach: i32) -> bool {
        let [a, b, c] = self.each(|corner| corner.with_last(Axis::Y));
        let [first, second, third] = edge_areas([a, b, c]);
        let whole = first + second + third;
        let parts = |area: i64, edge: Vector| {
            (area ^ whole) < 0
                && area.abs() > wide(reach, Vector::new(edge.x, 0, edge.y).level_length())
        };
        parts(first, b - a) || parts(second, c - b) || parts(third, a - c)
    }

    /// Whether none of it is more than `slack` in front of a plane.
    #[inline]
    pub fn is_behind(&self, point: Vector, normal: Vector, slack: i32) -> bool {
        let limit = point.wide_dot(normal) + (i64::from(slack) << 30);
        self.corners.iter().all(|corner| corner.wide_dot(normal) <= limit)
    }
}

/// The squared distance to the box around an edge, which takes no division.
#[inline(always)]
fn square_to_box(&from: &Vector, &to: &Vector, span: i32) -> i64 {
    let low = from.zip(to, i32::min) - Vector::vertical(span);
    let gaps = low.zip(from.zip(to, i32::max), |low, high| low.max(-high).max(0));
    gaps.wide_dot(gaps)
}

#[ferrids_macros::section(".itcm.collision.nearest_on_edge")]
#[inline(never)]
fn nearest_on_edge(&from: &Vector, &to: &Vector, span: i32) -> Vector {
    let along = to - from;
    let level = along.level();
    let (part, whole) = (-from.wide_dot(level), level.wide_dot(level));
    let end = if span == 0 || from.y.max(to.y) <= 0 {
        0
    } else if from.y.min(to.y) >= span {
        span
    } else {
        // The point that is nearest as seen from above, if the core is beside it.
        let point = from + along.times(fraction(part, whole));
        if (0..=span).contains(&point.y) {
            return point;
        }
        if point.y < 0 { 0 } else { span }
    };
    from + along.times(fraction(part + wide(end - from.y, along.y), whole + wide(along.y, along.y)))
}
