//! How far a simplified mesh is from its original.

use glam::DVec3;

use super::welded::Welded;

/// The most pairs of a point and a face that are measured.
const EFFORT: usize = 1_000_000;

/// The root mean square distance from the original's surface to the new one, which is the outline,
/// plus the mean from an original vertex to a new one, which is the detail that bones can bend.
pub(super) fn between(welded: &Welded, faces: &[[u32; 3]]) -> f64 {
    let faces: Vec<[DVec3; 3]> = faces.iter().map(|&face| welded.corners(face)).collect();
    let step =
        (welded.faces.len() * faces.len()).div_ceil(EFFORT).min(welded.faces.len() / 64).max(1);
    let (mut squares, mut area, mut gaps, mut count) = (0.0, f64::MIN_POSITIVE, 0.0, 0.0);
    for &face in welded.faces.iter().step_by(step) {
        let (corners, weight) = (welded.corners(face), welded.cross(face).length());
        let centre = corners.iter().sum::<DVec3>() / 3.0;
        let to_faces = faces.iter().map(|&face| squared_to_triangle(centre, face));
        let to_vertices =
            faces.as_flattened().iter().map(|other| other.distance_squared(corners[0]));
        squares += weight * to_faces.fold(f64::MAX, f64::min);
        gaps += to_vertices.fold(f64::MAX, f64::min).sqrt();
        (area, count) = (area + weight, count + 1.0);
    }
    (squares / area).sqrt() + gaps / count
}

pub(super) fn squared_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let (normal, edges) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return (point - a).dot(normal).powi(2) / normal.length_squared();
    }
    let to_edge = |(from, to): (DVec3, DVec3)| {
        let part = (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
        point.distance_squared(from.lerp(to, part.clamp(0.0, 1.0)))
    };
    edges.into_iter().map(to_edge).fold(f64::MAX, f64::min)
}
