//! Triangles with materials, read from OBJ, glTF or GLB, or through Blender.

mod binding;
mod contents;
mod gltf;
mod kind;
pub(crate) mod layout;
mod material;
mod normals;
mod obj;
mod simplify;
pub(crate) mod skeleton;
mod subdivide;
mod triangulate;

use std::path::Path;

use anyhow::{Context, Result, ensure};
pub use contents::Contents;
use glam::{DVec2, DVec3};
pub(crate) use material::color_of;
pub use material::{Colors, Picture, Surface};
pub(crate) use simplify::simplify;

pub(crate) use self::binding::{Binding, BoundMesh};
use self::kind::Kind;
use self::skeleton::{Motion, Skeleton};
use crate::files::MIB;
use crate::{Sources, blender};

/// The most triangles that are read. A frame draws 2,048.
pub const MAX_TRIANGLES: usize = 1_000_000;
const MAX_BYTES: u64 = 128 * MIB;

/// A model, in its file's units, with every transform applied.
#[derive(Clone, Default)]
pub struct Mesh {
    /// Anticlockwise from the front.
    pub triangles: Vec<Triangle>,
    /// What [`Triangle::surface`] indexes.
    pub surfaces: Vec<Surface>,
    /// What [`Surface::picture`] indexes.
    pub pictures: Vec<Picture>,
}

/// One triangle.
#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    /// Its corners.
    pub corners: [Corner; 3],
    /// Its material.
    pub surface: usize,
}

/// A triangle's corner.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    /// Its place.
    pub position: DVec3,
    /// Of length one. While a file is read, zero stands for one that is missing.
    pub normal: DVec3,
    /// From (0, 0) at a picture's top left to (1, 1).
    pub uv: Option<DVec2>,
    /// Each channel from 0 to 1.
    pub color: Option<DVec3>,
}

impl Triangle {
    /// The corners' places.
    pub fn positions(&self) -> [DVec3; 3] {
        self.corners.map(|corner| corner.position)
    }

    /// At right angles to the front, and twice the area in length.
    pub fn cross(&self) -> DVec3 {
        let [a, b, c] = self.positions();
        (b - a).cross(c - a)
    }
}

impl Corner {
    /// A point between corners, by their weights.
    pub(crate) fn blend<const N: usize>(corners: [Self; N], weights: [f64; N]) -> Self {
        let shares = || corners.iter().zip(weights);
        Self {
            position: shares().map(|(corner, weight)| corner.position * weight).sum(),
            normal: shares()
                .map(|(corner, weight)| corner.normal * weight)
                .sum::<DVec3>()
                .normalize_or(corners[0].normal),
            uv: shares().map(|(corner, weight)| Some(corner.uv? * weight)).sum(),
            color: shares().map(|(corner, weight)| Some(corner.color? * weight)).sum(),
        }
    }
}

impl Mesh {
    /// Reads a model, and the materials and pictures that it names.
    pub fn read(path: &Path, sources: &mut Sources) -> Result<Self> {
        Ok(Self::read_bound(path, Motion::Still, sources)?.0.mesh)
    }

    /// As [`read`](Self::read), with what moves it.
    pub(crate) fn read_bound(
        path: &Path,
        motion: Motion<'_>,
        sources: &mut Sources,
    ) -> Result<(BoundMesh, Skeleton)> {
        let bytes = sources.read(path, MAX_BYTES)?;
        Self::parse(&bytes, path, motion, sources).with_context(|| path.display().to_string())
    }

    fn parse(
        bytes: &[u8],
        path: &Path,
        motion: Motion<'_>,
        sources: &mut Sources,
    ) -> Result<(BoundMesh, Skeleton)> {
        let (mut bound, skeleton) = match kind::of(bytes, path)? {
            Kind::Gltf => gltf::parse(bytes, path, motion, sources)?,
            Kind::Blender(format) => {
                let glb = blender::to_glb(format, bytes, path, false, sources)?;
                gltf::parse(&glb, path, motion, sources)?
            }
            Kind::Obj(text) => (obj::parse(&text, path, sources)?, Skeleton::default()),
        };
        let mesh = &mut bound.mesh;
        ensure!(!mesh.triangles.is_empty(), "it has no faces");
        // Exporters write white on every vertex of a mesh that was never painted.
        if mesh.corners().all(|corner| corner.color.is_none_or(|color| color.min_element() > 0.999))
        {
            mesh.triangles
                .iter_mut()
                .flat_map(|triangle| &mut triangle.corners)
                .for_each(|corner| corner.color = None);
        }
        Ok((bound, skeleton))
    }

    /// Every corner of every triangle.
    pub fn corners(&self) -> impl Iterator<Item = &Corner> {
        self.triangles.iter().flat_map(|triangle| &triangle.corners)
    }

    /// The lowest and highest coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        bounds(self.corners().map(|corner| corner.position))
    }

    pub(crate) fn push(&mut self, triangle: Triangle) -> Result<()> {
        ensure!(
            self.triangles.len() < MAX_TRIANGLES,
            "it has over {MAX_TRIANGLES} triangles, the limit"
        );
        self.triangles.push(triangle);
        Ok(())
    }
}

/// A level's file. One that is read through Blender comes as GLB, with warnings of light that is lost.
pub fn read_file(path: &Path, sources: &mut Sources) -> Result<Vec<u8>> {
    let bytes = sources.read(path, MAX_BYTES)?;
    let Some(format) = blender::Format::of(&bytes) else { return Ok(bytes) };
    blender::to_glb(format, &bytes, path, true, sources).with_context(|| path.display().to_string())
}

pub(crate) fn bounds(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    points.into_iter().fold([DVec3::INFINITY, DVec3::NEG_INFINITY], |[low, high], point| {
        [low.min(point), high.max(point)]
    })
}

/// A point as a key in which 0 and -0 are the same.
pub(crate) fn key(point: DVec3) -> [u64; 3] {
    point.to_array().map(|axis| (axis + 0.0).to_bits())
}

/// Refuses NaN, infinity, and numbers so large that their squares would be.
fn check_number(value: f64) -> Result<f64> {
    ensure!(value.abs() <= 1e12, "{value:e} is not a usable number");
    Ok(value)
}
