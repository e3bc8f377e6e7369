//! Outlines: the first pass over a finished row.

use super::layers::{Edge, Layer, Row};
use super::{EdgeOverlap, Frame, Pixel, WIDTH, rear_plane};
use crate::math::Rgb15;

pub(super) struct EdgeMarking {
    colors: [Rgb15; 8],
    beyond_screen: Layer,
    gives_way: bool,
}

impl EdgeMarking {
    pub(super) fn new(frame: &Frame) -> Self {
        Self {
            colors: frame.registers.edge_colors,
            beyond_screen: rear_plane::flat(frame),
            gives_way: frame.edge_overlap == EdgeOverlap::GiveWay
                && !frame.registers.control.antialiasing(),
        }
    }

    /// Marks each edge pixel that stands in front of a neighbour with another ID. Only colour and
    /// coverage change, so no pixel's marking affects another's.
    pub(super) fn apply(&self, above: &Row, row: &mut Row, below: &Row) {
        for x in 0..WIDTH {
            let own = &row.upper[x];
            if own.edge.is_none() {
                continue;
            }
            let beside = |x: usize| row.upper.get(x).unwrap_or(&self.beyond_screen);
            let (left, right, down) = (beside(x.wrapping_sub(1)), beside(x + 1), &below.upper[x]);
            let is_behind =
                |other: &Layer| other.opaque_id != own.opaque_id && other.depth > own.depth;
            if [left, right, &above.upper[x], down].into_iter().any(is_behind) {
                let color = self.colors[usize::from(own.opaque_id / 8)];
                let color = Pixel::widened(color, own.color.alpha);
                (row.upper[x].color, row.upper[x].coverage) = (color, 16);
            } else if self.gives_way && gives_way(own, &row.lower[x], right, down) {
                (row.upper[x].color, row.upper[x].owner) = (row.lower[x].color, row.lower[x].owner);
            }
        }
    }
}

/// Edge marking fills every run, so neighbours in a mesh overlap by a pixel. Jaklyy found that a
/// console hands an unmarked one back to the polygon that the fill rule would have given it to.
fn gives_way(upper: &Layer, lower: &Layer, right: &Layer, down: &Layer) -> bool {
    match (upper.edge, lower.edge) {
        (Some(Edge::Bottom), Some(Edge::Top)) => down.edge != Some(Edge::Top),
        (Some(Edge::Right), Some(Edge::Left)) => right.edge != Some(Edge::Left),
        _ => false,
    }
}
