//! Outlines: the first pass over a finished row.

use super::layers::{Edge, Fragment, Layer, Row, Tag};
use super::{EdgeOverlap, Frame, Pixel, WIDTH, rear_plane};
use crate::math::Rgb15;

pub(super) struct EdgeMarking {
    colors: [Rgb15; 8],
    beyond_screen: Fragment,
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
    pub(super) fn apply(&self, above: &Layer, Row { upper, lower }: &mut Row, below: &Layer) {
        for x in 0..WIDTH {
            let own = upper.get(x);
            if !own.tag.is_edge() {
                continue;
            }
            let beside = |x: usize| if x < WIDTH { upper.get(x) } else { self.beyond_screen };
            let (left, right, down) = (beside(x.wrapping_sub(1)), beside(x + 1), below.get(x));
            let id = own.tag.opaque_id();
            let is_behind =
                |other: Fragment| other.tag.opaque_id() != id && other.depth > own.depth;
            if is_behind(left) || is_behind(right) || is_behind(above.get(x)) || is_behind(down) {
                upper.colors[x] =
                    Pixel::widened(self.colors[usize::from(id / 8)], own.alpha()).to_word();
                upper.tags[x] = own.tag.with_coverage(16);
            } else if self.gives_way && gives_way(own.tag, lower.tags[x], right.tag, down.tag) {
                (upper.colors[x], upper.owners[x]) = (lower.colors[x], lower.owners[x]);
            }
        }
    }
}

/// Edge marking fills every run, so neighbours in a mesh overlap by a pixel. Jaklyy found that a
/// console hands an unmarked one back to the polygon that the fill rule would have given it to.
fn gives_way(upper: Tag, lower: Tag, right: Tag, down: Tag) -> bool {
    let yields = |edge, to, next: Tag| upper.is_on(edge) && lower.is_on(to) && !next.is_on(to);
    yields(Edge::Bottom, Edge::Top, down) || yields(Edge::Right, Edge::Left, right)
}
