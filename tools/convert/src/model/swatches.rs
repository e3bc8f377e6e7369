//! Textures that are a box of paints: each face takes one flat colour, which a material can give.

use std::str::FromStr;

use anyhow::{Error, Result, bail};
use ferrids::math::Rgb15;
use glam::DVec2;
use image::Rgba;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::span;
use crate::mesh::{Mesh, Picture, Surface, Triangle, color_of};

/// More colours than this are a painting, on a mesh that is finer than it is.
const MOST_COLORS: usize = 256;
/// The most texels that are looked at for one picture.
const EFFORT: usize = 1 << 26;

/// What becomes of a texture that only gives each face a flat colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Swatches {
    /// Material colours, unless the texture can stay exactly as it is.
    #[default]
    Auto,
    /// Material colours, which take no video memory.
    Colors,
    /// A texture, for a game that edits or replaces it.
    Texture,
}

impl FromStr for Swatches {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "colors" | "colours" => Ok(Self::Colors),
            "texture" => Ok(Self::Texture),
            _ => bail!("`{text}` is not auto, colors or texture"),
        }
    }
}

/// The faces that show one colour of a picture.
pub(super) struct SwatchFaces {
    /// Indices of triangles, and their colours.
    faces: Vec<(usize, Rgba<u8>)>,
    /// Whether no other face has the picture.
    pub is_all: bool,
    /// Whether rounding some face's coordinates would give it another colour.
    pub on_edge: bool,
}

impl SwatchFaces {
    pub(super) fn find(mesh: &Mesh, index: usize) -> Self {
        let (picture, mut effort) = (&mesh.pictures[index], EFFORT);
        let triangles = mesh.triangles.iter().enumerate();
        let users = triangles
            .filter(|(_, triangle)| mesh.surfaces[triangle.surface].picture == Some(index));
        let count = users.clone().count();
        let mut faces: Vec<_> = users
            .filter_map(|(at, triangle)| Some((at, flat_color(triangle, picture, &mut effort)?)))
            .collect();
        // Among painted faces, only one that is mapped to a single point was meant to be flat.
        if faces.len() < count.div_ceil(2) {
            faces
                .retain(|face| matches!(span(&mesh.triangles[face.0]), [low, high] if low == high));
        }
        if faces.iter().map(|face| shade(face.1)).collect::<FxHashSet<_>>().len() > MOST_COLORS {
            faces.clear();
        }
        let steps = picture.size() * 16.0;
        let on_edge = faces.iter().any(|&(at, color)| {
            let rounded = uvs(&mesh.triangles[at]).map(|uv| (uv * steps).round() / steps);
            shade(picture.sample(rounded.iter().sum::<DVec2>() / 3.0)) != shade(color)
        });
        Self { is_all: faces.len() == count, faces, on_edge }
    }

    /// Gives each face a material of its colour, in place of the texture.
    pub(super) fn paint(&self, mesh: &mut Mesh) {
        let mut made = FxHashMap::default();
        for &(at, color) in &self.faces {
            let triangle = &mut mesh.triangles[at];
            let old = mesh.surfaces[triangle.surface];
            triangle.surface = *made.entry((triangle.surface, shade(color))).or_insert_with(|| {
                let colors = Some(old.colors.unwrap_or_default().times(color_of(color)));
                let alpha = old.alpha * f64::from(color[3]) / 255.0;
                mesh.surfaces.push(Surface { colors, picture: None, alpha, ..old });
                mesh.surfaces.len() - 1
            });
            triangle.corners.iter_mut().for_each(|corner| corner.uv = None);
        }
        super::sizes::drop_unused_pictures(mesh);
    }
}

/// A pixel as finely as the console shows it.
fn shade(Rgba([red, green, blue, alpha]): Rgba<u8>) -> (Rgb15, u8) {
    (Rgb15::from_rgb8([red, green, blue]), alpha >> 3)
}

fn uvs(triangle: &Triangle) -> [DVec2; 3] {
    triangle.corners.map(|corner| corner.uv.unwrap_or_default())
}

/// The colour of every texel under a face, if they are alike and can be seen.
fn flat_color(triangle: &Triangle, picture: &Picture, effort: &mut usize) -> Option<Rgba<u8>> {
    let (size, [low, high]) = (picture.size(), span(triangle));
    if (high - low).max_element() > 2.0 {
        return None;
    }
    let [a, b, c] = uvs(triangle).map(|uv| uv * size);
    let centre = a + ((b - a) + (c - a)) / 3.0;
    let color = picture.sample(centre / size);
    let mut is_alike = |point: Option<DVec2>| {
        *effort = effort.saturating_sub(1);
        *effort > 0 && point.is_none_or(|point| shade(picture.sample(point / size)) == shade(color))
    };
    // A thin face has no texel's centre in it, so the ways to its corners are walked too.
    let spokes = [a, b, c].into_iter().flat_map(|corner| {
        let steps = centre.distance(corner).ceil() as u32;
        (1..=steps)
            .map(move |step| Some(centre.lerp(corner, 0.98 * f64::from(step) / f64::from(steps))))
    });
    let (first, last) = ((low * size).floor(), (high * size).ceil());
    let (count, area) = (last - first, (b - a).perp_dot(c - a));
    let texels = (0..count.y as u32)
        .flat_map(|y| (0..count.x as u32).map(move |x| DVec2::new(x.into(), y.into())));
    let inside = texels.map(|texel| first + texel + 0.5).map(|point| {
        let within = |(from, to): (DVec2, DVec2)| (to - from).perp_dot(point - from) * area > 0.0;
        [(a, b), (b, c), (c, a)].into_iter().all(within).then_some(point)
    });
    (color[3] >= 8 && spokes.chain(inside).all(&mut is_alike)).then_some(color)
}
