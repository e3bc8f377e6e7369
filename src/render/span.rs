//! Walking down a polygon: the one span that it has on each row, and which parts are filled.
//!
//! Two chains of sides leave the top corner. The polygon's facing alone says which is the left one,
//! so on a twisted polygon, or a sliver that rounding has turned over, they can change places.
//! Jaklyy worked out these rules on a console.

use super::geometry::{Point, Polygon, Scene, Varyings};
use super::interpolation;
use super::layers::Edge;
use super::slope::{Run, Slant, Slope};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SpanSide {
    Left,
    Right,
}

/// One end of a span.
pub(super) struct End<'a> {
    pub slope: Slope<'a>,
    /// The side's pixels on this row, cut to the span. The right end's may be none.
    pub run: Run,
    pub values: Varyings,
    pub edge: Edge,
    /// Whether the run is drawn when nothing forces it. Of two polygons that share a side, the rule
    /// gives the run to one.
    pub filled: bool,
}

/// A polygon's part of a row: a left run, an interior and a right run.
pub(super) struct Span<'a> {
    pub left: End<'a>,
    pub right: End<'a>,
    /// On the polygon's first and last rows, the interior is an edge too.
    pub interior: Option<Edge>,
    /// Whether the left chain lies on the right.
    pub swapped: bool,
}

impl Span<'_> {
    /// In pixels, drawn or not.
    pub(super) fn length(&self) -> i32 {
        self.right.run.last - self.left.run.first + 1
    }
}

/// A polygon's left edges, or its right ones.
struct Chain<'a> {
    slope: Slope<'a>,
    /// The index of the slope's lower corner, and what to add to reach the next.
    corner: usize,
    stride: usize,
}

impl<'a> Chain<'a> {
    /// Passes on to the first side that ends below row `y`. It never goes back.
    #[inline]
    fn descend(&mut self, points: &'a [Point], y: i32) {
        if self.slope.lower.y > y {
            return;
        }
        let mut upper = self.corner;
        while points[self.corner].y <= y {
            (upper, self.corner) = (self.corner, (self.corner + self.stride) % points.len());
        }
        self.slope = Slope::new(&points[upper], &points[self.corner]);
    }
}

/// A polygon's progress down the screen.
pub(super) struct EdgeWalker<'a> {
    polygon: &'a Polygon,
    points: &'a [Point],
    w_buffering: bool,
    /// Left, then right, from the first row on.
    chains: Option<[Chain<'a>; 2]>,
}

impl<'a> EdgeWalker<'a> {
    pub(super) fn new(scene: &'a Scene, polygon: &'a Polygon) -> Self {
        let points = &scene.points[polygon.points.clone()];
        Self { polygon, points, w_buffering: scene.swap.w_buffering(), chains: None }
    }

    fn start(polygon: &Polygon, points: &'a [Point]) -> [Chain<'a>; 2] {
        let last = points.len() - 1;
        let chain = |corner: usize, stride: usize| Chain {
            slope: Slope::new(&points[corner], &points[corner]),
            corner,
            stride,
        };
        if polygon.top == polygon.bottom {
            // Only these corners are looked at, and the outermost stand in for vertical sides.
            let outermost = |sign: i32| {
                [0, 1.min(last), last].into_iter().min_by_key(|&at| sign * points[at].x)
            };
            return [1, -1].map(|sign| chain(outermost(sign).unwrap_or(0), 0));
        }
        let top = points.iter().position(|point| point.y == polygon.top).unwrap_or(0);
        let strides = if polygon.back_facing { [last, 1] } else { [1, last] };
        strides.map(|stride| chain(top, stride))
    }

    /// The span on row `y`, which the polygon covers. Rows must come in order.
    #[inline(always)]
    pub(super) fn span(&mut self, y: i32) -> Span<'a> {
        let Self { polygon, points, w_buffering, .. } = *self;
        let [left, right] = self.chains.get_or_insert_with(|| Self::start(polygon, points));
        if polygon.top < polygon.bottom {
            left.descend(points, y);
            right.descend(points, y);
        }
        let end = |slope: Slope<'a>, chain: SpanSide| End {
            slope,
            run: slope.run(y),
            values: interpolation::down_side(&slope, chain, y, w_buffering),
            edge: Edge::Left,
            filled: false,
        };
        let (mut left, mut right) =
            (end(left.slope, SpanSide::Left), end(right.slope, SpanSide::Right));

        // A vertical right side stands a column to the left, if that leaves the polygon a column.
        let is_vertical = |end: &End| end.slope.slant == Slant::Vertical;
        let column = right.run.last;
        if is_vertical(&right) && column != 0 && !(is_vertical(&left) && left.run.first == column) {
            right.run = Run { first: column - 1, last: column - 1 };
        }

        let swapped = left.run.first > right.run.last;
        if swapped {
            // Each run shrinks to its innermost pixel, so a shallow side looks dotted.
            (left.run.last, right.run.first) = (left.run.first, right.run.last);
            core::mem::swap(&mut left, &mut right);
        }
        // Where the runs overlap, the left one has the pixel, even if it is not filled.
        left.run.last = left.run.last.min(right.run.last);
        right.run.first = right.run.first.max(left.run.last + 1);

        (left.edge, right.edge) =
            (edge(&left.slope, SpanSide::Left), edge(&right.slope, SpanSide::Right));
        let last_row = y == polygon.bottom - 1;
        let flat_bottom = last_row && left.slope.lower.x != right.slope.lower.x;
        let is_line = !swapped && left.slope.coincides_with(&right.slope);
        left.filled = left.edge != Edge::Bottom || flat_bottom || is_line;
        right.filled = match right.edge {
            Edge::Top => true,
            Edge::Bottom => flat_bottom,
            _ => is_vertical(if swapped { &left } else { &right }),
        };

        let interior =
            if y == polygon.top { Some(Edge::Top) } else { last_row.then_some(Edge::Bottom) };
        Span { left, right, interior, swapped }
    }
}

/// Which border of the polygon a side is, at one end of a span.
fn edge(slope: &Slope, side: SpanSide) -> Edge {
    match (slope.slant, side) {
        (Slant::XMajor, _) if slope.leftward == (side == SpanSide::Left) => Edge::Top,
        (Slant::XMajor, _) => Edge::Bottom,
        (_, SpanSide::Left) => Edge::Left,
        (_, SpanSide::Right) => Edge::Right,
    }
}
