//! One texture for an image that some materials cut holes in, and others show solid.

use ferrids::gx::Wrap;

use super::fit::span;
use crate::mesh::{Mesh, Picture, Triangle};

/// Gives a solid picture's faces the same image with its holes, if no face would show one. The
/// pictures must be at their final size, since scaling moves the edge of a hole.
pub(super) fn share(mesh: &mut Mesh) {
    let used = super::sizes::pictures_in_use(mesh);
    for &solid in &used {
        let faces = || {
            let faces = mesh.triangles.iter();
            faces.filter(|face| mesh.surfaces[face.surface].picture == Some(solid))
        };
        let serves = |&&cutout: &&usize| {
            Differences::between(&mesh.pictures[solid], &mesh.pictures[cutout])
                .is_some_and(|differences| !faces().any(|face| differences.may_show_on(face)))
        };
        if let Some(&cutout) = used.iter().find(serves) {
            let users = mesh.surfaces.iter_mut().filter(|surface| surface.picture == Some(solid));
            users.for_each(|surface| surface.picture = Some(cutout));
        }
    }
}

/// The texels in which a picture with holes is not as the solid one is.
struct Differences<'a> {
    picture: &'a Picture,
    /// The columns in each row, in order.
    rows: Vec<Vec<u32>>,
}

impl<'a> Differences<'a> {
    fn between(solid: &'a Picture, cutout: &Picture) -> Option<Self> {
        let alphas = |picture: &Picture, wanted: fn(u8) -> bool| {
            picture.image.pixels().all(|pixel| wanted(pixel[3]))
        };
        let is_pair = solid.name == cutout.name
            && (solid.wrap, solid.size()) == (cutout.wrap, cutout.size())
            && alphas(solid, |alpha| alpha == 255)
            && !alphas(cutout, |alpha| alpha == 255)
            // A translucent texture changes how its polygons are sorted.
            && alphas(cutout, |alpha| matches!(alpha, 0 | 255));
        let (width, height) = solid.image.dimensions();
        let row = |y| (0..width).filter(|&x| solid.image[(x, y)] != cutout.image[(x, y)]).collect();
        is_pair.then(|| Self { picture: solid, rows: (0..height).map(row).collect() })
    }

    /// Goes by the box around the face's coordinates, as the hardware will round them.
    fn may_show_on(&self, face: &Triangle) -> bool {
        let size = self.picture.size();
        let [low, high] = span(face).map(|uv| ((uv * size * 16.0).round() / 16.0).floor());
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            let (low, high, last) = (low[axis], high[axis], size[axis] - 1.0);
            match self.picture.wrap[axis] != Wrap::Clamp && (low < 0.0 || high > last) {
                true => (0, last as u32),
                false => (low.clamp(0.0, last) as u32, high.clamp(0.0, last) as u32),
            }
        });
        (top..=bottom)
            .map(|y| &self.rows[y as usize])
            .any(|row| row.get(row.partition_point(|&x| x < left)).is_some_and(|&x| x <= right))
    }
}
