//! Light computed ahead of time, with any number of lights and ray-traced shadows.

mod atlas;
mod light;
mod occluders;
mod scene;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::gx::{TexImageParam, Wrap};
use glam::{DVec2, DVec3};
use image::{Rgba, RgbaImage};
pub(crate) use light::Baker;
pub(crate) use occluders::Occluders;
pub use scene::Scene;

use crate::Sources;
use crate::mesh::{self, BoundMesh, Corner, MAX_TRIANGLES, Mesh, Picture, Surface, Triangle};
use crate::model::{self, Fit, Model, Swatches};
use crate::picture::Size;

/// Called from any thread with the work done so far, and the work in all.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// Reads, lights and converts a model: into a lightmap of this size, or else into vertex colours.
pub fn convert(
    path: &Path,
    scene: &Scene,
    lightmap_size: Option<Size>,
    options: &model::Options,
    sources: &mut Sources,
    progress: Progress<'_>,
) -> Result<Model> {
    convert_to_fit(path, scene, lightmap_size, (options, &Fit::default()), sources, progress)
}

/// As [`convert`], within limits of the game's own.
pub fn convert_to_fit(
    path: &Path,
    scene: &Scene,
    lightmap_size: Option<Size>,
    (options, fit): (&model::Options, &Fit),
    sources: &mut Sources,
    progress: Progress<'_>,
) -> Result<Model> {
    let (mut options, mut fit) = (model::Options { light_colors: false, ..*options }, *fit);
    let lit = match lightmap_size {
        Some(size) => {
            // A lightmap is all seams, so the mesh is simplified before it has one.
            let mut bound = BoundMesh::from(Mesh::read(path, sources)?);
            let warning = fit.polygons.and_then(|most| mesh::simplify(&mut bound, most.max(1)));
            warning.into_iter().for_each(|warning| sources.warn(path, warning));
            (options.max_texture_side, fit.swatches) = (1024, Swatches::Texture);
            lightmap(&bound.mesh, scene, size, progress)
        }
        None => {
            let mesh = sources.with_texture_limit(|sources| Mesh::read(path, sources))?;
            vertex_colors(&mesh, scene, progress)
        }
    };
    let lit = lit.with_context(|| path.display().to_string())?;
    model::build_to_fit(lit, &options, &fit, path, sources)
}

/// The mesh with the light in its vertex colours. Its textures stay, and are multiplied by those.
pub fn vertex_colors(mesh: &Mesh, scene: &Scene, progress: Progress<'_>) -> Result<Mesh> {
    let mut lit = subdivide_for(mesh, scene)?;
    let samples: Vec<_> = lit.corners().map(|corner| (corner.position, corner.normal)).collect();
    let light = light::shine(scene, solids(mesh), &samples, progress);
    for (triangle, light) in lit.triangles.iter_mut().zip(light.as_chunks::<3>().0) {
        for (corner, &light) in triangle.corners.iter_mut().zip(light) {
            corner.color = Some(reflect(&mesh.surfaces[triangle.surface], corner, light));
        }
    }
    lit.surfaces.iter_mut().for_each(|surface| surface.colors = None);
    Ok(lit)
}

/// The mesh with one new texture. The hardware has a single texture a polygon, so that one holds the
/// surfaces' own colours and textures too.
pub fn lightmap(mesh: &Mesh, scene: &Scene, size: Size, progress: Progress<'_>) -> Result<Mesh> {
    let Size(width, height) = size;
    ensure!(
        [width, height].into_iter().all(TexImageParam::is_valid_side),
        "each side of a lightmap must be a power of two from 8 to 1024"
    );
    let layout = atlas::unwrap(mesh, size)?;
    let point = |(texel, hit): (usize, Option<(usize, [f64; 3])>)| {
        let (triangle, weights) = hit.map(|(index, weights)| (&mesh.triangles[index], weights))?;
        // Just inside the edge, or it would lie in the wall that stands there.
        Some((
            texel as u32,
            triangle.surface,
            Corner::blend(triangle.corners, weights.map(|weight| weight * 0.997 + 0.001)),
        ))
    };
    let points: Vec<_> =
        atlas::cover(&layout, size).into_iter().enumerate().filter_map(point).collect();
    let samples: Vec<_> =
        points.iter().map(|(_, _, corner)| (corner.position, corner.normal)).collect();

    let mut image = RgbaImage::from_pixel(width, height, Rgba([0, 0, 0, 255]));
    for ((texel, surface, corner), light) in
        points.iter().zip(light::shine(scene, solids(mesh), &samples, progress))
    {
        let surface = &mesh.surfaces[*surface];
        let base = surface
            .picture
            .zip(corner.uv)
            .map_or(Rgba([255; 4]), |(picture, uv)| mesh.pictures[picture].sample(uv));
        image[(texel % width, texel / width)] = modulate(base, reflect(surface, corner, light));
    }

    let mut lit = Mesh {
        pictures: vec![Picture { name: "the lightmap".into(), image, wrap: [Wrap::Clamp; 2] }],
        ..mesh.clone()
    };
    lit.surfaces.iter_mut().for_each(|surface| (surface.colors, surface.picture) = (None, Some(0)));
    for (corner, texel) in lit
        .triangles
        .iter_mut()
        .flat_map(|triangle| &mut triangle.corners)
        .zip(layout.as_flattened())
    {
        (corner.uv, corner.color) =
            (Some(*texel / DVec2::new(width.into(), height.into())), Some(DVec3::ONE));
    }
    Ok(lit)
}

/// A picture under the lights. It lies flat, in pixels from its top left, with z up from it.
pub fn picture(image: &RgbaImage, scene: &Scene, progress: Progress<'_>) -> Result<RgbaImage> {
    ensure!(image.len() / 4 <= 2048 * 2048, "it has over 2048x2048 pixels, the limit for lighting");
    let centre = |(x, y, _): (u32, u32, _)| {
        (DVec3::new(f64::from(x) + 0.5, f64::from(y) + 0.5, 0.0), DVec3::Z)
    };
    let light = light::shine(
        scene,
        Vec::new(),
        &image.enumerate_pixels().map(centre).collect::<Vec<_>>(),
        progress,
    );
    Ok(RgbaImage::from_fn(image.width(), image.height(), |x, y| {
        modulate(image[(x, y)], light[(y * image.width() + x) as usize])
    }))
}

/// Glass casts no shadow.
fn solids(mesh: &Mesh) -> Vec<[DVec3; 3]> {
    let solid = |triangle: &&Triangle| mesh.surfaces[triangle.surface].alpha >= 1.0;
    mesh.triangles.iter().filter(solid).map(Triangle::positions).collect()
}

fn reflect(surface: &Surface, corner: &Corner, light: DVec3) -> DVec3 {
    let colors = surface.colors.unwrap_or_default();
    let color = corner.color.unwrap_or(DVec3::ONE);
    if colors.is_unlit() {
        colors.emission * color
    } else {
        light * colors.diffuse * color + colors.emission
    }
}

fn modulate(Rgba([red, green, blue, alpha]): Rgba<u8>, light: DVec3) -> Rgba<u8> {
    let [red, green, blue] =
        (DVec3::new(red.into(), green.into(), blue.into()) * light).round().to_array();
    Rgba([red as u8, green as u8, blue as u8, alpha])
}

/// The mesh with no edge over the scene's `max_edge`.
pub(crate) fn subdivide_for(mesh: &Mesh, scene: &Scene) -> Result<Mesh> {
    let limit = scene.max_edge.unwrap_or(f64::INFINITY);
    let mut fine = BoundMesh::from(mesh.clone());
    let length = |_: &Triangle, a: &Corner, b: &Corner| a.position.distance(b.position);
    fine.subdivide(limit, MAX_TRIANGLES, length).ok().context("max_edge is too small")?;
    Ok(fine.mesh)
}
