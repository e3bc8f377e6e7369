//! Fewer triangles, from among the same vertices, so that each keeps its bones.
//!
//! `optimesh` collapses the edges. No one setting suits every mesh, so several are tried, and the
//! result that stays closest to the original is kept.

mod distance;
mod welded;

use optimesh::simplifier::{
    self, Attributes, SIMPLIFY_PERMISSIVE, SIMPLIFY_PRUNE, SIMPLIFY_REGULARIZE,
    SIMPLIFY_REGULARIZE_LIGHT, SIMPLIFY_VERTEX_LOCK, SIMPLIFY_VERTEX_PROTECT, SimplifyTarget,
    VertexData,
};
use rayon::prelude::*;
use welded::Welded;

use super::BoundMesh;
use crate::sort::Arrange;

/// How much closer a result must be, to be worth moving the seams of materials and textures.
const SEAM_WORTH: f64 = 1.25;
/// Past this many triangles, fewer settings are tried.
const LARGE: usize = 50_000;

/// How many vertices to hold where the artist put most detail, for each 100 triangles. A closed
/// mesh has about 50.
const ANCHORS: usize = 42;

type Faces = Vec<[u32; 3]>;

#[derive(Clone, Copy, PartialEq)]
enum Seams {
    Kept,
    Free,
}

/// Leaves at most `most` triangles. It gives a warning if some had to be cut out, leaving holes,
/// because no more edges would collapse.
pub(crate) fn simplify(bound: &mut BoundMesh, most: usize) -> Option<String> {
    if bound.mesh.triangles.len() <= most {
        return None;
    }
    let welded = Welded::new(bound);
    let is_large = welded.faces.len() > LARGE;
    let mut settings = vec![(SIMPLIFY_REGULARIZE_LIGHT, Vec::new())];
    if !is_large {
        settings.push((SIMPLIFY_REGULARIZE, Vec::new()));
        settings.push((SIMPLIFY_REGULARIZE_LIGHT, welded.anchors(most * ANCHORS / 100)));
    }
    // Pruning drops small pieces, but goes on to drop everything if the count is out of reach.
    let runs = settings.iter().flat_map(|(even, anchors)| {
        [(Seams::Kept, anchors, even | SIMPLIFY_PRUNE), (Seams::Free, anchors, *even)]
    });
    let mut results: Vec<(Seams, Faces)> = (runs.collect::<Vec<_>>().into_par_iter())
        .map(|(seams, anchors, options)| (seams, collapse(&welded, most, seams, anchors, options)))
        .collect();
    let fits = |faces: &Faces| (1..=most).contains(&faces.len());
    // Where many faces share an edge none collapses, but vertices can still be pooled.
    if !results.iter().any(|result| fits(&result.1) && result.1.len() >= most / 2) {
        results.push((Seams::Free, collapse(&welded, most, Seams::Free, &[], SIMPLIFY_PRUNE)));
        results.push((Seams::Free, cluster(&welded, most)));
    }

    let score = |(seams, faces): &(Seams, Faces)| {
        distance::between(&welded, faces) * if *seams == Seams::Free { SEAM_WORTH } else { 1.0 }
    };
    let scored =
        results.iter().filter(|result| fits(&result.1)).map(|result| (score(result), result));
    let best = scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| &best.1.1);
    let least = results.iter().map(|result| &result.1).filter(|faces| !faces.is_empty());
    let mut faces = best.or(least.min_by_key(|faces| faces.len())).unwrap_or(&welded.faces).clone();
    let cut = faces.len().saturating_sub(most);
    if cut > 0 {
        faces.arrange_by(|&a, &b| welded.cross(b).length().total_cmp(&welded.cross(a).length()));
        faces.truncate(most);
    }
    let dressed = faces.into_iter().map(|face| welded.dress(face, bound)).unzip();
    (bound.mesh.triangles, bound.bindings) = dressed;
    (cut > 0).then(|| {
        format!("it cannot be simplified to {most} polygons, so its {cut} smallest are left out")
    })
}

fn positions(welded: &Welded) -> VertexData<'_> {
    let positions = welded.grid.as_flattened();
    VertexData { positions, count: welded.grid.len(), stride: size_of::<[f32; 3]>() }
}

fn collapse(welded: &Welded, most: usize, seams: Seams, anchors: &[usize], options: u32) -> Faces {
    let mut faces = welded.faces.clone();
    let attributes = Attributes {
        data: welded.attributes.as_flattened(),
        stride: size_of_val(&welded::WEIGHTS),
        weights: &welded::WEIGHTS,
        count: welded::WEIGHTS.len(),
    };
    let protect = |vertex| seams == Seams::Kept && welded.is_on_seam(vertex);
    let mut locks: Vec<u8> = (0..welded.grid.len())
        .map(|vertex| SIMPLIFY_VERTEX_PROTECT * u8::from(protect(vertex)))
        .collect();
    anchors.iter().for_each(|&vertex| locks[vertex] |= SIMPLIFY_VERTEX_LOCK);
    let options = options | SIMPLIFY_PERMISSIVE;
    let (count, _) = simplifier::simplify_with_attributes(
        faces.as_flattened_mut(),
        welded.faces.as_flattened(),
        &positions(welded),
        &attributes,
        Some(&locks),
        &SimplifyTarget {
            target_index_count: 3 * most.min(welded.faces.len()),
            target_error: 1e3,
            options,
        },
    );
    faces.truncate(count / 3);
    faces
}

fn cluster(welded: &Welded, most: usize) -> Faces {
    let mut faces = welded.faces.clone();
    let (from, wanted) = (welded.faces.as_flattened(), 3 * most.min(welded.faces.len()));
    let (count, _) = simplifier::simplify_sloppy(
        faces.as_flattened_mut(),
        from,
        &positions(welded),
        None,
        wanted,
        1.0,
    );
    faces.truncate(count / 3);
    faces
}
