//! Walking down a polygon: the one span that it has on each row, and which parts are filled.
//!
//! Two chains of sides leave the top corner. The polygon's facing alone says which is the left one,
//! so on a twisted polygon, or a sliver that rounding has turned over, they can change places.
//! Jaklyy worked out these rules on a console.

use super::geometry::{Point, Polygon, Scene, Varyings};
use super::interpolation::SideInterpolator;
use super::layers::Edge;
use super::slope::{Run, Slant, Slope};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SpanSide {
    Left,
    Right,
}

/// One end of a span.
pub(super) struct End<'a> {
    pub slope: &'a Slope,
    /// The side's pixels on this row, cut to the span. The right end's may be none.
    pub run: Run,
    pub edge: Edge,
    /// Whether the run is drawn when nothing forces it. Of two polygons that share a side, the rule
    /// gives the run to one.
    pub filled: bool,
}

/// A polygon's part of a row: a left run, an interior and a right run.
pub(super) struct Span<'a> {
    pub y: i32,
    pub left: End<'a>,
    pub right: End<'a>,
    /// At the left end, and the right.
    pub values: [Varyings; 2],
    /// On the polygon's first and last rows, the interior is an edge too.
    pub interior: Option<Edge>,
    /// Whether the left chain lies on the right.
    pub swapped: bool,
}

impl Span<'_> {
    /// In pixels, drawn or not.
    #[inline(always)]
    pub(super) fn length(&self) -> i32 {
        self.right.run.last - self.left.run.first + 1
    }
}

/// A polygon's left edges, or its right ones.
struct Chain {
    slope: Slope,
    values: SideInterpolator,
    /// The index of the slope's lower corner.
    corner: u8,
    /// Whether the next corner has the next index, and not the one before.
    forward: bool,
}

impl Chain {
    /// At the side between two corners.
    #[inline(always)]
    fn new(points: &[Point], [upper, lower]: [usize; 2], forward: bool, side: SpanSide) -> Self {
        let slope = Slope::new(points[upper].place, points[lower].place);
        let values = SideInterpolator::new(
            &slope,
            points[upper].values,
            points[lower].values,
            side == SpanSide::Left,
        );
        Self { slope, values, corner: lower as u8, forward }
    }

    /// At the first side after `corner` that ends below row `y`.
    fn below(points: &[Point], corner: usize, forward: bool, side: SpanSide, y: i32) -> Self {
        let (mut upper, mut lower) = (corner, corner);
        while points[lower].place.y <= y {
            upper = lower;
            lower = match forward {
                true if lower + 1 == points.len() => 0,
                true => lower + 1,
                false => lower.checked_sub(1).unwrap_or(points.len() - 1),
            };
        }
        Self::new(points, [upper, lower], forward, side)
    }

    /// Passes on to the side that row `y` meets. It never goes back.
    #[inline(always)]
    fn descend(&mut self, points: &[Point], side: SpanSide, y: i32) {
        if self.slope.lower.y <= y {
            *self = Self::below(points, self.corner.into(), self.forward, side, y);
        }
    }
}

/// A polygon's progress down the screen.
pub(super) struct EdgeWalker<'a> {
    points: &'a [Point],
    top: i32,
    bottom: i32,
    left: Chain,
    right: Chain,
}

impl<'a> EdgeWalker<'a> {
    /// At the first row of a polygon that has one.
    #[inline(always)]
    pub(super) fn new(scene: &'a Scene, polygon: &Polygon) -> Self {
        let Polygon { top, bottom, back_facing, .. } = *polygon;
        let points = &scene.points[polygon.points.clone()];
        let chain = |side: SpanSide| {
            let is_left = side == SpanSide::Left;
            if top < bottom {
                let corner = points.iter().position(|point| point.place.y == top).unwrap_or(0);
                return Chain::below(points, corner, is_left != back_facing, side, top);
            }
            // Only these corners are looked at, and the outermost stand in for vertical sides.
            let (last, sign) = (points.len() - 1, if is_left { 1 } else { -1 });
            let outermost =
                [0, 1.min(last), last].into_iter().min_by_key(|&at| sign * points[at].place.x);
            Chain::new(points, [outermost.unwrap_or(0); 2], true, side)
        };
        Self { points, top, bottom, left: chain(SpanSide::Left), right: chain(SpanSide::Right) }
    }

    #[inline(always)]
    pub(super) fn ends_on(&self, y: i32) -> bool {
        y + 1 >= self.bottom
    }

    /// The span on row `y`, which the polygon covers. Rows must come in order.
    #[inline(always)]
    pub(super) fn span(&mut self, y: i32, w_buffering: bool) -> Span<'_> {
        if self.top < self.bottom {
            self.left.descend(self.points, SpanSide::Left, y);
            self.right.descend(self.points, SpanSide::Right, y);
        }
        let (mut left, mut right) = (&self.left, &self.right);
        let (mut left_run, mut right_run) = (left.slope.run(y), right.slope.run(y));

        // A vertical right side stands a column to the left, if that leaves the polygon a column.
        let is_vertical = |chain: &Chain| chain.slope.slant == Slant::Vertical;
        let (right_is_vertical, column) = (is_vertical(right), right_run.last);
        if right_is_vertical && column != 0 && !(is_vertical(left) && left_run.first == column) {
            right_run = Run::at(column - 1);
        }

        let swapped = left_run.first > right_run.last;
        if swapped {
            // Each run shrinks to its innermost pixel, so a shallow side looks dotted.
            (left_run, right_run) = (Run::at(right_run.last), Run::at(left_run.first));
            (left, right) = (right, left);
        }
        // Where the runs overlap, the left one has the pixel, even if it is not filled.
        left_run.last = left_run.last.min(right_run.last);
        right_run.first = right_run.first.max(left_run.last + 1);

        let values = [left.values.at(y, w_buffering), right.values.at(y, w_buffering)];
        let (left, right) = (&left.slope, &right.slope);
        let (left_edge, right_edge) = (edge(left, SpanSide::Left), edge(right, SpanSide::Right));
        let last_row = y == self.bottom - 1;
        let flat_bottom = last_row && left.lower.x != right.lower.x;
        let is_line = || !swapped && left.coincides_with(right);
        let left_filled = left_edge != Edge::Bottom || flat_bottom || is_line();
        let right_filled = match right_edge {
            Edge::Top => true,
            Edge::Bottom => flat_bottom,
            _ => right_is_vertical,
        };
        Span {
            y,
            left: End { slope: left, run: left_run, edge: left_edge, filled: left_filled },
            right: End { slope: right, run: right_run, edge: right_edge, filled: right_filled },
            values,
            interior: if y == self.top {
                Some(Edge::Top)
            } else {
                last_row.then_some(Edge::Bottom)
            },
            swapped,
        }
    }
}

/// Which border of the polygon a side is, at one end of a span.
#[inline(always)]
fn edge(slope: &Slope, side: SpanSide) -> Edge {
    match (slope.slant, side) {
        (Slant::XMajor, _) if slope.leftward == (side == SpanSide::Left) => Edge::Top,
        (Slant::XMajor, _) => Edge::Bottom,
        (_, SpanSide::Left) => Edge::Left,
        (_, SpanSide::Right) => Edge::Right,
    }
}
