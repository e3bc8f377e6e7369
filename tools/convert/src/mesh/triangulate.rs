//! Cutting a face into triangles.

use glam::DVec3;

/// The face's unit normal, or zero; and its triangles, as indices of its corners.
pub(super) fn cut(points: &[DVec3]) -> (DVec3, Vec<[usize; 3]>) {
    // An outline that is traced more than once is still one outline.
    let repeats = |period: &usize| {
        points.len().is_multiple_of(*period) && points[*period..] == points[..points.len() - period]
    };
    let points = &points[..(3..points.len()).find(repeats).unwrap_or(points.len())];

    let cross = |[a, b, c]: [usize; 3]| (points[b] - points[a]).cross(points[c] - points[a]);
    let fan: Vec<[usize; 3]> = (2..points.len()).map(|last| [0, last - 1, last]).collect();
    let normal = fan.iter().copied().map(cross).sum::<DVec3>().normalize_or_zero();
    if fan.iter().all(|&triangle| cross(triangle).dot(normal) > 0.0) || normal == DVec3::ZERO {
        return (normal, fan);
    }

    let (across, up) = normal.any_orthonormal_pair();
    let mut indices: Vec<usize> = Vec::new();
    let flat = points.iter().map(|&point| [across, up].map(|axis| (point - points[0]).dot(axis)));
    earcut::Earcut::new().earcut(flat, &[], &mut indices);
    let facing = |&[a, b, c]: &[usize; 3]| {
        if cross([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] }
    };
    (normal, indices.as_chunks().0.iter().map(facing).collect())
}
