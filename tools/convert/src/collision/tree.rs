//! The bounding-volume tree, split by the surface area heuristic.

use ferrids::__private::collision::{DEPTH, Node, branch, leaf, span};
use glam::DVec3;

use super::Face;

const LEAF_FACES: usize = 4;
/// About the size of a body, which is added to each side of a box: it is what must miss the box.
const BODY: f64 = 2048.0;

type Bounds = [DVec3; 2];
const EMPTY: Bounds = [DVec3::INFINITY, DVec3::NEG_INFINITY];

fn grown(bounds: Bounds, face: &Face) -> Bounds {
    face.corners.iter().fold(bounds, |[low, high], &corner| [low.min(corner), high.max(corner)])
}

pub(super) fn bounds(faces: &[Face]) -> Bounds {
    faces.iter().fold(EMPTY, grown)
}

/// Puts the faces in the order of the leaves. The grid starts at `origin`, and has cells of `1 << shift`.
pub(super) fn build(faces: &mut [Face], origin: DVec3, shift: u32) -> Vec<Node> {
    let mut tree = Tree { nodes: Vec::new(), origin, shift };
    tree.add(faces, 0, 0);
    tree.nodes
}

struct Tree {
    nodes: Vec<Node>,
    origin: DVec3,
    shift: u32,
}

impl Tree {
    fn add(&mut self, faces: &mut [Face], first: usize, depth: usize) {
        let [low, high] = bounds(faces)
            .map(|corner| (corner - self.origin).to_array().map(|axis| axis as u32 >> self.shift));
        let (index, link) =
            (self.nodes.len(), leaf(first as u32, faces.len().min(LEAF_FACES) as u32));
        self.nodes.push([
            span(low[0], high[0]),
            span(low[1], high[1]),
            span(low[2], high[2]),
            link,
        ]);
        if faces.len() <= LEAF_FACES {
            return;
        }
        // Sixteen halvings bring the most faces that there can be down to a leaf.
        let must_halve = depth + 16 >= DEPTH;
        let splits = [0, 1, 2].map(|axis| (best_split(faces, axis, must_halve), axis));
        let cheaper =
            |a: ((f64, usize), usize), b: ((f64, usize), usize)| if b.0.0 < a.0.0 { b } else { a };
        let ((_, count), axis) = splits.into_iter().fold(splits[0], cheaper);
        sort(faces, axis);
        let (lower, upper) = faces.split_at_mut(count);
        self.add(lower, first, depth + 1);
        self.nodes[index][3] = branch(self.nodes.len() as u32, axis as u32);
        self.add(upper, first + count, depth + 1);
    }
}

fn sort(faces: &mut [Face], axis: usize) {
    faces.sort_by_cached_key(|face| {
        grown(EMPTY, face).iter().map(|corner| corner[axis] as i64).sum::<i64>()
    });
}

/// The cost of the best split along an axis, and how many faces go before it.
fn best_split(faces: &mut [Face], axis: usize, must_halve: bool) -> (f64, usize) {
    sort(faces, axis);
    let (before, after) = (areas(faces.iter()), areas(faces.iter().rev()));
    let all = faces.len();
    let cost = |count: usize| {
        before[count - 1] * count as f64 + after[all - count - 1] * (all - count) as f64
    };
    let halved = (cost(all / 2), all / 2);
    let others = (1..all).filter(|_| !must_halve).map(|count| (cost(count), count));
    others.fold(halved, |best, split| if split.0 < best.0 { split } else { best })
}

/// The area of the box around the first face, the first two, and so on.
fn areas<'a>(faces: impl Iterator<Item = &'a Face>) -> Vec<f64> {
    let area = |bounds: &mut Bounds, face| {
        *bounds = grown(*bounds, face);
        let size = bounds[1] - bounds[0] + BODY;
        Some(size.x * size.y + size.y * size.z + size.z * size.x)
    };
    faces.scan(EMPTY, area).collect()
}
