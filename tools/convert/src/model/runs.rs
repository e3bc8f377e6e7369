//! Strips and quads for a converter that gives the vertices their colours later.

use anyhow::Result;
use ferrids::gx::{Primitive, TexCoord, Vertex};
use ferrids::math::V16;
use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::faces::{self, Face};
use super::fit::span;
use super::points::{self, Point};
use super::strips;
use crate::mesh::Triangle;
use crate::picture::Size;
use crate::sort::Arrange;
use crate::texture::Texture;

/// A vertex, with the caller's number for its colour.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Tagged {
    pub tag: usize,
    pub tex_coord: Option<TexCoord>,
}

/// A triangle, its corners' tags, and whether it makes a quad with the next, if that is settled.
pub(crate) type Given = (Triangle, [usize; 3], Option<bool>);

pub(crate) fn vertex(position: DVec3, scale: f64) -> Vertex {
    (position * scale).to_array().map(V16::from_f64).into()
}

/// Covers triangles of one look with strips, then lone quads, then lone triangles. Corners with one
/// tag must be at one place. The halves of a file's quad are joined if they are folded by up to
/// `max_bend` degrees.
pub(crate) fn cover(
    triangles: &[Given],
    scale: f64,
    texture: Option<&Texture>,
    max_bend: f64,
) -> Result<Vec<(Primitive, Vec<Tagged>)>> {
    let shift = texture.map_or(DVec2::ZERO, |texture| shift(triangles, texture));
    let (mut points, mut tags, mut faces) = (Vec::new(), Vec::new(), Vec::new());
    // The ends of each settled quad's diagonal.
    let (mut diagonals, mut last) = (FxHashSet::default(), None::<[u32; 3]>);
    let mut known = FxHashMap::<Tagged, u32>::default();
    for &(mut triangle, own, starts_quad) in triangles {
        triangle.corners.iter_mut().filter_map(|it| it.uv.as_mut()).for_each(|uv| *uv -= shift);
        let size = texture.map(|texture| Size(texture.param.width(), texture.param.height()));
        let tex_coords = size.map(|size| points::tex_coords(&triangle, size)).transpose()?;
        let face = [0, 1, 2].map(|at| {
            let tagged = Tagged { tag: own[at], tex_coord: tex_coords.map(|all| all[at]) };
            *known.entry(tagged).or_insert_with(|| {
                let vertex = vertex(triangle.corners[at].position, scale);
                points.push(Point {
                    vertex,
                    normal: None,
                    tex_coord: None,
                    color: None,
                    slot: None,
                });
                tags.push(tagged);
                points.len() as u32 - 1
            })
        });
        if let Some(first) = last
            && let [a, b] = face.into_iter().filter(|it| first.contains(it)).collect::<Vec<_>>()[..]
        {
            diagonals.extend([[a, b], [b, a]]);
        }
        last = (starts_quad == Some(true)).then_some(face);
        let [a, b, c] = face.map(|point| points[point as usize].place());
        if (b - a).cross(c - a) != DVec3::ZERO {
            faces.push(Face::from_array(face));
        }
    }
    let is_settled = triangles.iter().any(|triangle| triangle.2.is_some());
    let is_quad = |corners: [u32; 4], is_next: bool| {
        if is_settled {
            return is_next && diagonals.contains(&[corners[0], corners[2]]);
        }
        faces::is_quad(&points, corners) || is_next && is_bent_quad(&points, corners, max_bend)
    };
    let faces = faces::pair_up_by(&points, &faces, &faces::neighbours(&faces), is_quad);
    let links = faces::neighbours(&faces);
    let covers = (0..4).map(|seed| strips::cover(&points, &faces, &links, seed));
    let vertices = |runs: &Vec<strips::Run>| runs.iter().map(|run| run.points.len()).sum::<usize>();
    let mut runs = covers.min_by_key(vertices).unwrap_or_default();
    runs.arrange_by_key(|run| std::cmp::Reverse(run.primitive as u8));

    let batches = runs.chunk_by(|a, b| a.primitive == b.primitive && !a.is_strip());
    let batch = |batch: &[strips::Run]| {
        let points = batch.iter().flat_map(|run| &run.points);
        (batch[0].primitive, points.map(|&point| tags[point as usize]).collect())
    };
    Ok(batches.map(batch).collect())
}

/// Whole pairs of repeats to move all of the coordinates back by. Moving each face back by its own
/// would break the strips.
fn shift(triangles: &[Given], Texture { param, .. }: &Texture) -> DVec2 {
    let spans = triangles.iter().flat_map(|triangle| span(&triangle.0));
    let [low, high] = crate::mesh::bounds(spans.map(|uv| uv.extend(0.0)));
    let pairs = ((low + high).truncate() / 4.0).round() * 2.0;
    DVec2::select([param.repeat_s(), param.repeat_t()].into(), pairs, DVec2::ZERO)
}

/// Whether it is convex, and folded by little enough along either diagonal.
fn is_bent_quad(points: &[Point], corners: [u32; 4], max_bend: f64) -> bool {
    let at = |corner: usize| points[corners[corner % 4] as usize].place();
    let turns = [0, 1, 2, 3].map(|corner| {
        let (before, after) = (at(corner + 1) - at(corner), at(corner + 2) - at(corner + 1));
        before.normalize_or_zero().cross(after.normalize_or_zero())
    });
    let is_level =
        |first: DVec3, second: DVec3| first.angle_between(second).to_degrees() <= max_bend;
    turns.iter().all(|turn| turn.length() > 0.02 && turn.dot(turns[0]) > 0.0)
        && is_level(turns[0], turns[2])
        && is_level(turns[1], turns[3])
}
