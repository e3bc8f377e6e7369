//! Normals for corners that have none.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{Triangle, key};

/// How the missing normals of one triangle are made.
#[derive(Clone, Copy)]
pub(super) struct Smoothing {
    /// Faces in the same group share a normal where they meet. Group 0 is flat.
    pub group: u32,
    /// The normal of the face that the triangle was cut from.
    pub face: DVec3,
}

/// A shared normal weighs each face by its angle there, so the way that faces are cut has no effect.
pub(super) fn fill(triangles: &mut [Triangle], smoothing: &[Smoothing]) {
    let mut sums = FxHashMap::<([u64; 3], u32), DVec3>::default();
    for (triangle, how) in triangles.iter().zip(smoothing).filter(|(_, how)| how.group != 0) {
        let points = triangle.positions();
        for (index, &point) in points.iter().enumerate() {
            let angle =
                (points[(index + 1) % 3] - point).angle_between(points[(index + 2) % 3] - point);
            *sums.entry((key(point), how.group)).or_default() +=
                how.face * if angle.is_nan() { 0.0 } else { angle };
        }
    }
    for (triangle, how) in triangles.iter_mut().zip(smoothing) {
        for corner in triangle.corners.iter_mut().filter(|corner| corner.normal == DVec3::ZERO) {
            let shared =
                sums.get(&(key(corner.position), how.group)).filter(|sum| sum.length() > 1e-6);
            corner.normal = shared.unwrap_or(&how.face).normalize_or(DVec3::Y);
        }
    }
}
