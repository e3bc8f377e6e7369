//! Which faces touch, and which pairs of triangles make a quad.

use ferrids::heapless;
use rustc_hash::FxHashMap;

use super::points::Point;

/// Three or four indices of points, anticlockwise.
pub(super) type Face = heapless::Vec<u32, 4>;

/// For each face and edge, the face on the other side and which of its edges that is. Edge n runs
/// from corner n to the next.
pub(super) type Neighbours = Vec<[Option<(u32, u8)>; 4]>;

/// Links only faces with as many corners as each other, since a strip cannot mix them.
pub(super) fn neighbours(faces: &[Face]) -> Neighbours {
    let mut links = vec![[None; 4]; faces.len()];
    let mut open = FxHashMap::<(u32, u32, usize), (u32, u8)>::default();
    for (index, face) in faces.iter().enumerate() {
        for edge in 0..face.len() {
            let (from, to, here) =
                (face[edge], face[(edge + 1) % face.len()], (index as u32, edge as u8));
            match open.remove(&(to, from, face.len())) {
                Some(there) => {
                    links[index][edge] = Some(there);
                    links[there.0 as usize][usize::from(there.1)] = Some(here);
                }
                None => _ = open.insert((from, to, face.len()), here),
            }
        }
    }
    links
}

/// Whether the hardware can draw these corners as one polygon: convex, flat to within rounding,
/// and on one bone.
pub(super) fn is_quad(points: &[Point], corners: [u32; 4]) -> bool {
    const FLAT_WITHIN: f64 = 1.5;
    let at = |corner: usize| points[corners[corner % 4] as usize].place();
    let normal = (at(2) - at(0)).cross(at(3) - at(1)).normalize_or_zero();
    let turns_left = |corner: usize| {
        let (before, after) = (at(corner + 1) - at(corner), at(corner + 2) - at(corner + 1));
        // The first three corners decide which way a quad faces, so none may be nearly straight.
        before.cross(after).dot(normal) > 0.02 * before.length() * after.length()
    };
    let slots = corners.map(|corner| points[corner as usize].slot);
    slots == [slots[0]; 4]
        && (at(1) - at(0)).dot(normal).abs() <= FLAT_WITHIN
        && (0..4).all(turns_left)
}

/// Joins triangles in pairs where it can. It tries the next in the file first, since that is where
/// an exporter leaves a quad's other half, and then the longest edge.
pub(super) fn pair_up(points: &[Point], triangles: &[Face], links: &Neighbours) -> Vec<Face> {
    pair_up_by(points, triangles, links, |corners, _| is_quad(points, corners))
}

/// `is_quad` is also told whether the second triangle is the next in the file.
pub(super) fn pair_up_by(
    points: &[Point],
    triangles: &[Face],
    links: &Neighbours,
    is_quad: impl Fn([u32; 4], bool) -> bool,
) -> Vec<Face> {
    let mut taken = vec![false; triangles.len()];
    let mut faces = Vec::new();
    for (index, triangle) in triangles.iter().enumerate() {
        if std::mem::replace(&mut taken[index], true) {
            continue;
        }
        let corner = |at: usize| triangle[at % 3];
        let partners = (0..3).filter_map(|edge| {
            let (other, far) =
                links[index][edge].map(|(other, edge)| (other as usize, usize::from(edge) + 2))?;
            let quad =
                [corner(edge + 1), corner(edge + 2), corner(edge), triangles[other][far % 3]];
            let length =
                points[quad[0] as usize].place().distance_squared(points[quad[2] as usize].place());
            (!taken[other] && is_quad(quad, other == index + 1)).then_some((
                (other == index + 1, length as u64),
                other,
                quad,
            ))
        });
        match partners.max() {
            Some((_, other, quad)) => {
                taken[other] = true;
                faces.push(Face::from_array(quad));
            }
            None => faces.push(triangle.clone()),
        }
    }
    faces
}
