//! Whether anything lies along a ray.

use ferrids_light::Tree;
use glam::DVec3;

use crate::mesh::bounds;

pub(crate) struct Occluders {
    tree: Tree,
    /// Hits this close to either end of a ray are the surfaces that it starts and ends on.
    margin: f64,
}

impl Occluders {
    pub(crate) fn new(mut triangles: Vec<[DVec3; 3]>) -> Self {
        order(&mut triangles);
        let tree = Tree::new(triangles);
        Self { margin: tree.size() * 1e-5, tree }
    }

    /// `direction` is of length one.
    pub(super) fn block(&self, from: DVec3, direction: DVec3, length: f64) -> bool {
        let (length, mut is_blocked) = (length - self.margin, false);
        self.tree.walk(from, direction, length, &mut |hit| {
            is_blocked = hit.distance > self.margin;
            if is_blocked { 0.0 } else { length }
        });
        is_blocked
    }

    /// Tells `visit` how far each triangle on a ray is, in no order, and whether its front is met.
    pub(crate) fn each_hit(
        &self,
        from: DVec3,
        direction: DVec3,
        length: f64,
        mut visit: impl FnMut(f64, bool),
    ) {
        let length = length - self.margin;
        self.tree.walk(from, direction, length, &mut |hit| {
            if hit.distance > self.margin {
                visit(hit.distance, hit.is_front);
            }
            length
        });
    }

    /// Whether a point is inside something, since most ways from it end on the back of a face.
    pub(crate) fn bury(&self, point: DVec3) -> bool {
        let ends_on_a_back = |&direction: &DVec3| {
            let mut nearest = (f64::INFINITY, 0, true);
            self.tree.walk(point, direction, f64::INFINITY, &mut |hit| {
                let found = (hit.distance, hit.triangle, hit.is_front);
                if hit.distance > self.margin && found < nearest {
                    nearest = found;
                }
                f64::INFINITY
            });
            !nearest.2
        };
        [DVec3::X, DVec3::Z, -DVec3::X, -DVec3::Z].into_iter().filter(ends_on_a_back).count() >= 3
    }
}

/// Of two faces in one place, a ray ends on the first. Released scene files rely on this order, which
/// halves them again and again along the axis on which they spread most.
fn order(triangles: &mut [[DVec3; 3]]) {
    if triangles.len() > 4 {
        let centre = |[a, b, c]: &[DVec3; 3]| *a + *b + *c;
        let [low, high] = bounds(triangles.iter().map(centre));
        let (axis, half) = ((high - low).max_position(), triangles.len() / 2);
        triangles.select_nth_unstable_by(half, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
        let (left, right) = triangles.split_at_mut(half);
        order(left);
        order(right);
    }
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
        let occluders = Occluders::new(triangles);
        let (mut blocked, margin) = (0, occluders.margin);
        for ray in 0..3000 {
            let direction = if ray % 4 == 0 { DVec3::Y } else { point(1.0).normalize() };
            // Some start far away.
            let back = if ray % 3 == 0 { 1e5 } else { 0.0 };
            let (from, length) = (point(10.0) - direction * back, 8.0 + back);
            let mut hits = (0..500).filter_map(|index| occluders.tree.meet(index, from, direction));
            let expected = hits.any(|hit| hit.distance > margin && hit.distance < length - margin);
            assert_eq!(occluders.block(from, direction, length), expected);
            blocked += usize::from(expected);
        }
        assert!((200..2800).contains(&blocked));
    }
}
