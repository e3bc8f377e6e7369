//! Making a mesh fit the console: its polygons, its textures and their coordinates.

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, anyhow, ensure};
use ferrids::gx::{MAX_POLYGONS, Wrap};
use glam::DVec2;

use super::swatches::Swatches;
use super::{Model, Options, sizes};
use crate::Sources;
use crate::mesh::{self, BoundMesh, Corner, Mesh, Triangle};
use crate::picture::Size;

/// How much of the console a model may take. By default, all that it has.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Fit {
    /// The most polygons. A mesh with more is simplified.
    pub polygons: Option<usize>,
    /// The most that textures and their palettes may take. Larger ones are scaled down.
    pub texture_memory: Option<Bytes>,
    /// What becomes of a texture that only gives each face a flat colour.
    pub swatches: Swatches,
    /// Whether the game chose the textures' largest side, so that scaling one needs no warning.
    pub is_side_chosen: bool,
}

/// An amount of memory, written as `65536`, `64K` or `64 KiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bytes(pub usize);

impl FromStr for Bytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase().replace(['_', ' '], "");
        let digits = ["kib", "kb", "k"].into_iter().find_map(|unit| lower.strip_suffix(unit));
        let number = digits.unwrap_or(&lower).parse::<usize>().ok();
        let bytes = number.and_then(|number| number.checked_mul(digits.map_or(1, |_| 1024)));
        bytes.map(Self).with_context(|| format!("`{text}` is not an amount like 65536 or 64K"))
    }
}

/// As [`convert`](super::convert), within limits of the game's own.
pub fn convert_to_fit(
    path: &Path,
    options: &Options,
    fit: &Fit,
    sources: &mut Sources,
) -> Result<Model> {
    let mesh = sources.with_texture_limit(|sources| Mesh::read(path, sources))?;
    build_to_fit(mesh, options, fit, path, sources)
}

pub(crate) fn build_to_fit(
    mesh: Mesh,
    options: &Options,
    fit: &Fit,
    path: &Path,
    sources: &mut Sources,
) -> Result<Model> {
    let attempt = |mesh: Mesh, fit: &Fit| {
        let (mut bound, mut warnings) = (BoundMesh::from(mesh), Vec::new());
        // A bad scale is refused before the work.
        super::choose_scale(bound.mesh.bounds(), options.scale, &mut Vec::new())?;
        fit.apply(&mut bound, options, &mut warnings)?;
        anyhow::Ok((super::assemble(&bound.mesh, options, &mut warnings)?, warnings))
    };
    // Pairs of triangles become quads, which may be enough.
    let count = mesh.triangles.len();
    let whole =
        fit.polygons.filter(|&most| most < count && count.div_ceil(2) <= most).and_then(|most| {
            let whole = attempt(mesh.clone(), &Fit { polygons: None, ..*fit }).ok();
            whole.filter(|whole| whole.0.cost.polygons as usize <= most)
        });
    let (model, warnings) =
        whole.map_or_else(|| attempt(mesh, fit), Ok).with_context(|| path.display().to_string())?;
    let warnings = warnings.into_iter().chain(model.cost.excesses());
    warnings.for_each(|warning| sources.warn(path, warning));
    Ok(model)
}

/// Texture coordinates reach this far each way, in texels.
const REACH: f64 = 2047.9;

impl Fit {
    /// Textures come first, so that every level of detail has the same ones.
    pub(crate) fn apply(
        &self,
        bound: &mut BoundMesh,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        ensure!(self.polygons != Some(0), "polygons must be at least 1");
        sizes::fit(&mut bound.mesh, options, self, warnings)?;
        let Some(most) = self.polygons else { return split_long_faces(bound, options) };
        let mut aim = most;
        loop {
            let mut simple = bound.clone();
            let holes = mesh::simplify(&mut simple, aim);
            split_long_faces(&mut simple, options)?;
            let count = simple.mesh.triangles.len();
            if count > most && aim > most / 4 + 1 {
                aim -= (count - most).max(most / 8).min(aim / 2);
                continue;
            }
            if count > most {
                warnings.push(format!(
                    "it keeps over {most} polygons, since no face can span over 4096 texels; \
                     repeat its textures less, or lower max_texture_side"
                ));
            }
            warnings.extend(holes);
            *bound = simple;
            return Ok(());
        }
    }
}

/// Cuts faces that repeat their texture more often than coordinates can count.
fn split_long_faces(bound: &mut BoundMesh, options: &Options) -> Result<()> {
    let mesh = &bound.mesh;
    let texture = |surface: &mesh::Surface| {
        let picture = surface.picture.map(|picture| &mesh.pictures[picture]);
        let given =
            options.texture_size.map(|Size(width, height)| DVec2::new(width.into(), height.into()));
        let clamped =
            picture.map_or([false; 2], |picture| picture.wrap.map(|wrap| wrap == Wrap::Clamp));
        (given.or(picture.map(mesh::Picture::size)).unwrap_or_default(), clamped)
    };
    let textures: Vec<_> = mesh.surfaces.iter().map(texture).collect();
    // A face is moved back by whole pairs of repeats, unless its texture is clamped.
    let mut too_long = vec![false; textures.len()];
    for triangle in &mesh.triangles {
        let ((size, clamped), [low, high]) = (textures[triangle.surface], span(triangle));
        let shift = DVec2::select(clamped.into(), DVec2::ZERO, ((low + high) / 4.0).round() * 2.0);
        let fits = |shift: DVec2| ((shift - low).max(high - shift) * size).max_element() <= REACH;
        too_long[triangle.surface] |= !fits(DVec2::ZERO) && !fits(shift);
    }
    if !too_long.contains(&true) {
        return Ok(());
    }

    let length = |triangle: &Triangle, a: &Corner, b: &Corner| {
        let (size, clamped) = textures[triangle.surface];
        let room = (REACH - size) * DVec2::select(clamped.into(), DVec2::ONE, DVec2::splat(2.0));
        let texels = (a.uv.unwrap_or_default() - b.uv.unwrap_or_default()) * size;
        if too_long[triangle.surface] { (texels / room).length() } else { 0.0 }
    };
    let most = mesh.triangles.len() + 4 * MAX_POLYGONS as usize;
    bound.subdivide(1.0, most, length).map_err(|surface| {
        let picture = bound.mesh.surfaces[surface].picture;
        let name = picture.map_or("its texture", |picture| &bound.mesh.pictures[picture].name);
        anyhow!(
            "faces repeat {name} so often that cutting them to the hardware's 4096 texels would \
             take thousands of polygons; repeat it less, or use a smaller texture"
        )
    })?;
    for triangle in bound.mesh.triangles.iter_mut().filter(|triangle| too_long[triangle.surface]) {
        let (clamped, [low, high]) = (textures[triangle.surface].1, span(triangle));
        for axis in (0..2).filter(|&axis| clamped[axis] && (low[axis] >= 1.0 || high[axis] <= 0.0))
        {
            let uvs = triangle.corners.iter_mut().filter_map(|corner| corner.uv.as_mut());
            uvs.for_each(|uv| uv[axis] = uv[axis].clamp(0.0, 1.0));
        }
    }
    Ok(())
}

/// The lowest and highest texture coordinates.
pub(super) fn span(triangle: &Triangle) -> [DVec2; 2] {
    let [a, b, c] = triangle.corners.map(|corner| corner.uv.unwrap_or_default());
    [a.min(b).min(c), a.max(b).max(c)]
}
