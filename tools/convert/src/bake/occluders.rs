//! Whether anything lies along a ray: a tree of boxes over exact triangle tests.

use glam::DVec3;

use crate::mesh::bounds;

const LEAF: usize = 4;

/// A node's first child follows it. A leaf has triangles instead.
struct Node {
    bounds: [DVec3; 2],
    /// The index of the first node that is not under this one.
    next: usize,
    triangles: std::ops::Range<usize>,
}

pub(crate) struct Occluders {
    triangles: Vec<[DVec3; 3]>,
    nodes: Vec<Node>,
    /// Hits this close to either end of a ray are the surfaces that it starts and ends on.
    margin: f64,
}

impl Occluders {
    pub(crate) fn new(mut triangles: Vec<[DVec3; 3]>) -> Self {
        let [low, high] = bounds(triangles.as_flattened().iter().copied());
        let (mut nodes, margin) = (Vec::new(), low.distance(high) * 1e-5);
        if !triangles.is_empty() {
            split(&mut triangles, 0, margin, &mut nodes);
        }
        Self { triangles, nodes, margin }
    }

    /// `direction` is of length one.
    pub(super) fn block(&self, from: DVec3, direction: DVec3, length: f64) -> bool {
        self.any_hit(from, direction, length, |_, _| true)
    }

    /// Tells `visit` how far each triangle on a ray is, in no order, and whether its front is met.
    pub(crate) fn each_hit(
        &self,
        from: DVec3,
        direction: DVec3,
        length: f64,
        mut visit: impl FnMut(f64, bool),
    ) {
        self.any_hit(from, direction, length, |distance, &[a, b, c]| {
            visit(distance, (b - a).cross(c - a).dot(direction) < 0.0);
            false
        });
    }

    fn any_hit(
        &self,
        from: DVec3,
        direction: DVec3,
        length: f64,
        mut counts: impl FnMut(f64, &[DVec3; 3]) -> bool,
    ) -> bool {
        // A tiny component in place of zero keeps NaN out of the box test.
        let inverse = direction.map(|axis| if axis == 0.0 { 1e-300 } else { axis }).recip();
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let [a, b] = node.bounds.map(|corner| (corner - from) * inverse);
            if a.min(b).max_element().max(0.0) > a.max(b).min_element().min(length) {
                index = node.next;
                continue;
            }
            let mut hits = self.triangles[node.triangles.clone()]
                .iter()
                .filter_map(|triangle| Some((distance_to(triangle, from, direction)?, triangle)))
                .filter(|hit| hit.0 > self.margin && hit.0 < length - self.margin);
            if hits.any(|(distance, triangle)| counts(distance, triangle)) {
                return true;
            }
            index += 1;
        }
        false
    }
}

/// Halves at the median, along the axis on which the triangles spread most.
fn split(triangles: &mut [[DVec3; 3]], first: usize, margin: f64, nodes: &mut Vec<Node>) {
    let [low, high] = bounds(triangles.as_flattened().iter().copied());
    let (index, count) = (nodes.len(), triangles.len());
    let own = if count <= LEAF { first..first + count } else { 0..0 };
    nodes.push(Node { bounds: [low - margin, high + margin], next: 0, triangles: own });
    if count > LEAF {
        let centre = |[a, b, c]: &[DVec3; 3]| *a + *b + *c;
        let [low, high] = bounds(triangles.iter().map(centre));
        let axis = (high - low).max_position();
        triangles
            .select_nth_unstable_by(count / 2, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
        let (left, right) = triangles.split_at_mut(count / 2);
        split(left, first, margin, nodes);
        split(right, first + count / 2, margin, nodes);
    }
    nodes[index].next = nodes.len();
}

/// Möller and Trumbore's test, from either side. Edges count as inside, so no ray slips between two
/// triangles.
fn distance_to(&[a, b, c]: &[DVec3; 3], from: DVec3, direction: DVec3) -> Option<f64> {
    const SLACK: f64 = 1e-9;
    let (first, second, start) = (b - a, c - a, from - a);
    let sideways = direction.cross(second);
    let determinant = first.dot(sideways);
    if determinant * determinant <= SLACK * SLACK * first.length_squared() * second.length_squared()
    {
        return None;
    }
    let upward = start.cross(first);
    let (u, v) = (start.dot(sideways) / determinant, direction.dot(upward) / determinant);
    (u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK).then(|| second.dot(upward) / determinant)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_agrees_with_testing_every_triangle() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point =
            |size: f64| DVec3::from([0; 3].map(|_| f64::from(rng.i16(..)) / 32768.0 * size));
        let triangles: Vec<[DVec3; 3]> =
            (0..500).map(|_| [point(10.0); 3].map(|centre| centre + point(1.5))).collect();
        let tree = Occluders::new(triangles.clone());
        let mut blocked = 0;
        for ray in 0..3000 {
            let (from, direction) =
                (point(10.0), if ray % 4 == 0 { DVec3::Y } else { point(1.0).normalize() });
            let mut hits =
                triangles.iter().filter_map(|triangle| distance_to(triangle, from, direction));
            let expected =
                hits.any(|distance| distance > tree.margin && distance < 8.0 - tree.margin);
            assert_eq!(tree.block(from, direction, 8.0), expected);
            blocked += usize::from(expected);
        }
        assert!((200..2800).contains(&blocked));
    }
}
