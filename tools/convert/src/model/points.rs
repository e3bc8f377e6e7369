//! Corners in the hardware's number formats, with equal ones merged.

use anyhow::{Context, Result};
use ferrids::gx::{Normal, TexCoord, Vertex};
use ferrids::math::{Rgb15, T16, V16};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use crate::mesh::{Corner, Triangle};
use crate::picture::Size;

/// Where a vertex's colour comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shading {
    Lit,
    Colored,
    /// A diffuse colour for each vertex.
    LitColors,
}

pub(super) struct Style {
    pub scale: f64,
    /// `None` leaves texture coordinates out.
    pub texture_size: Option<Size>,
    pub shading: Shading,
    /// What vertex colours are multiplied by.
    pub tint: DVec3,
}

/// Everything that is sent for one vertex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub vertex: Vertex,
    pub normal: Option<Normal>,
    pub tex_coord: Option<TexCoord>,
    pub color: Option<Rgb15>,
    /// Where its bone is on the matrix stack.
    pub slot: Option<u8>,
}

impl Point {
    /// In steps of a coordinate.
    pub(super) fn place(&self) -> DVec3 {
        self.vertex.to_array().map(|axis| f64::from(axis.to_bits())).into()
    }
}

pub(super) fn color(color: DVec3) -> Rgb15 {
    let [red, green, blue] =
        color.to_array().map(|level| (level * 31.0).round().clamp(0.0, 31.0) as u8);
    Rgb15::new(red, green, blue)
}

/// The distinct points, and each triangle as indices of them. A triangle without area is dropped,
/// since the hardware would draw it as a line. `slots` has each triangle's, or is empty.
pub(super) fn weld(
    triangles: &[&Triangle],
    slots: &[[u8; 3]],
    style: &Style,
) -> Result<(Vec<Point>, Vec<[u32; 3]>)> {
    let (mut points, mut faces) = (Vec::new(), Vec::new());
    let mut known = FxHashMap::<Point, u32>::default();
    for (index, triangle) in triangles.iter().enumerate() {
        let tex_coords = style.texture_size.map(|size| tex_coords(triangle, size)).transpose()?;
        let corners = [0, 1, 2].map(|i| Point {
            slot: slots.get(index).map(|all| all[i]),
            ..point(&triangle.corners[i], tex_coords.map(|all| all[i]), style)
        });
        let [a, b, c] = corners.each_ref().map(Point::place);
        let bends = corners.iter().any(|corner| corner.slot != corners[0].slot);
        if bends || (b - a).cross(c - a) != DVec3::ZERO {
            faces.push(corners.map(|point| {
                *known.entry(point).or_insert_with(|| {
                    points.push(point);
                    points.len() as u32 - 1
                })
            }));
        }
    }
    Ok((points, faces))
}

fn point(corner: &Corner, tex_coord: Option<TexCoord>, style: &Style) -> Point {
    let DVec3 { x, y, z } = corner.normal;
    Point {
        vertex: (corner.position * style.scale).to_array().map(V16::from_f64).into(),
        normal: (style.shading != Shading::Colored).then(|| Normal::from_f64(x, y, z)),
        tex_coord,
        color: (style.shading != Shading::Lit)
            .then(|| color(corner.color.unwrap_or(DVec3::ONE) * style.tint)),
        slot: None,
    }
}

/// Coordinates too far out are moved back by an even number of repeats, which looks the same.
pub(super) fn tex_coords(triangle: &Triangle, Size(width, height): Size) -> Result<[TexCoord; 3]> {
    let uvs = triangle.corners.map(|corner| corner.uv.unwrap_or_default());
    let convert = |shift: DVec2| {
        let texel = |uv: DVec2| {
            let DVec2 { x, y } = (uv - shift) * DVec2::new(width.into(), height.into());
            Some(TexCoord::new(T16::checked_from_f64(x)?, T16::checked_from_f64(y)?))
        };
        Some([texel(uvs[0])?, texel(uvs[1])?, texel(uvs[2])?])
    };
    let middle = (uvs[0].min(uvs[1]).min(uvs[2]) + uvs[0].max(uvs[1]).max(uvs[2])) / 2.0;
    convert(DVec2::ZERO).or_else(|| convert((middle / 2.0).round() * 2.0)).with_context(|| {
        format!("a face spans more of its {width}x{height} texture than the hardware's 4096 texels; split it, or use a smaller texture")
    })
}
