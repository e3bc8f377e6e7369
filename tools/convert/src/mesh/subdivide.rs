//! Cutting triangles that are too long, by any measure.

use super::{BoundMesh, Corner, Triangle};

impl BoundMesh {
    /// Halves the longest edge until none is over `limit`. Both sides of an edge cut it alike, so no
    /// crack opens. Past `most` triangles it gives up, with the surface that it was cutting.
    pub(crate) fn subdivide(
        &mut self,
        limit: f64,
        most: usize,
        length: impl Fn(&Triangle, &Corner, &Corner) -> f64,
    ) -> Result<(), usize> {
        let mut fine = Vec::new();
        for whole in self.mesh.triangles.iter().copied().zip(self.bindings.iter().copied()) {
            let mut pending = vec![whole];
            while let Some((triangle, bindings)) = pending.pop() {
                let at = |corner: usize| (triangle.corners[corner % 3], bindings[corner % 3]);
                let length = |edge: usize| length(&triangle, &at(edge).0, &at(edge + 1).0);
                let edge = [1, 2]
                    .into_iter()
                    .fold(0, |best, next| if length(next) > length(best) { next } else { best });
                if length(edge) <= limit {
                    fine.push((triangle, bindings));
                    continue;
                }
                if fine.len() >= most || pending.len() > 200 {
                    return Err(triangle.surface);
                }
                let ends = [at(edge), at(edge + 1)];
                // The same end, from whichever side the edge is seen.
                let [first, second] = ends.map(|end| (end.1.joints, end.1.weights));
                let binding = ends[usize::from(second < first)].1;
                let middle = (Corner::blend(ends.map(|end| end.0), [0.5; 2]), binding);
                let halves = [[middle, ends[1], at(edge + 2)], [ends[0], middle, at(edge + 2)]];
                pending.extend(halves.map(|half| {
                    (Triangle { corners: half.map(|end| end.0), ..triangle }, half.map(|end| end.1))
                }));
            }
        }
        (self.mesh.triangles, self.bindings) = fine.into_iter().unzip();
        Ok(())
    }
}
