//! A level's mesh to chunks, with its light baked in groups. docs/formats.md has the format.

mod chunks;
mod lit;
mod probes;
mod samples;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::assets::SceneryData;
use ferrids::math::F32;
use glam::DVec3;
pub(crate) use lit::{Lighting, Material, light};
use probes::Grid;
use samples::Sample;

use crate::Sources;
use crate::bake::{self, Baker, Scene};
use crate::mesh::skeleton::Motion;
use crate::mesh::{BoundMesh, Mesh, Triangle};
use crate::model::{self, Fit};
use crate::texture::Texture;

/// More would not fit in a DSi's RAM.
const MAX_TRIANGLES: usize = 200_000;

/// How to convert a level. Lengths are in its file's units, and materials go by their names.
pub(crate) struct Options {
    pub model: model::Options,
    pub fit: Fit,
    /// How many times its file's size it is drawn.
    pub size: f64,
    pub chunk_size: Option<f64>,
    pub probe_spacing: Option<f64>,
    /// In degrees.
    pub max_bend: f64,
    pub double_sided: Vec<String>,
    pub without: Vec<String>,
    pub no_shadow: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            model: model::Options::default(),
            fit: Fit::default(),
            size: 1.0,
            chunk_size: None,
            probe_spacing: None,
            max_bend: 30.0,
            double_sided: Vec::new(),
            without: Vec::new(),
            no_shadow: Vec::new(),
        }
    }
}

/// The tables of a `SceneryData`.
pub(crate) struct Scenery {
    pub scale: F32,
    pub textures: Vec<Texture>,
    /// Which of the mesh's pictures each texture is.
    pub pictures: Vec<usize>,
    pub names: String,
    pub chunks: Vec<u32>,
    pub probes: Vec<u32>,
}

pub(crate) fn convert(
    path: &Path,
    scene: &Scene,
    options: &Options,
    sources: &mut Sources,
) -> Result<Scenery> {
    let (mesh, _) =
        sources.with_texture_limit(|sources| Mesh::read_bound(path, Motion::Still, sources))?;
    let mut warnings = Vec::new();
    let scenery = build(mesh, scene, options, &mut warnings);
    warnings.into_iter().for_each(|warning| sources.warn(path, warning));
    scenery.with_context(|| path.display().to_string())
}

fn build(
    mesh: BoundMesh,
    scene: &Scene,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Scenery> {
    let (mesh, clear) = select(mesh, options, warnings)?;
    let frame = Frame::new(&mesh, options, warnings)?;
    let is_solid = |triangle: &&Triangle| {
        !clear[triangle.surface] && mesh.surfaces[triangle.surface].alpha >= 1.0
    };
    let solids = mesh.triangles.iter().filter(is_solid).map(Triangle::positions).collect();
    let mesh = fit(bake::subdivide_for(&mesh, scene)?.into(), options, warnings)?.mesh;

    let baker = Baker::new(scene, solids);
    let (samples, tags) = samples::bake(&mesh, scene, &baker);
    let grid = Grid::new(&mesh, &|place| baker.is_buried(place), frame.probe_spacing, frame.scale)?;
    let places: Vec<_> = grid.places().into_iter().map(|place| (place, None)).collect();
    let probes = grid.write(baker.groups(&places));
    frame.write(&mesh, (&samples, &tags, None), probes, &scene.groups(), options)
}

/// A level's measures, whichever way it is lit.
struct Frame {
    /// From its file's units to its vertices'.
    scale: f64,
    /// From those to the game's.
    unit: F32,
    chunk_size: f64,
    probe_spacing: f64,
}

impl Frame {
    fn new(mesh: &Mesh, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let [low, high] = mesh.bounds();
        let scale = model::choose_scale([low, high], None, warnings)?;
        let unit = F32::checked_from_f64(options.size / scale).filter(|&unit| unit > F32::ZERO);
        let unit = unit.with_context(|| {
            format!("at a scale of {}, its size is out of the range of 20.12", options.size)
        })?;
        let side = (high - low).max_element();
        let chunk_size = options.chunk_size.unwrap_or(side / 8.0);
        let probe_spacing = options.probe_spacing.unwrap_or(side / 32.0);
        Ok(Self { scale, unit, chunk_size, probe_spacing })
    }

    fn write(
        &self,
        mesh: &Mesh,
        (samples, tags, quads): (&[Sample], &[[usize; 3]], Option<&[bool]>),
        probes: Vec<u32>,
        groups: &[&str],
        options: &Options,
    ) -> Result<Scenery> {
        let (pictures, textures) = model::encode_textures(mesh, &options.model)?;
        let level = chunks::Level {
            mesh,
            pictures: &pictures,
            textures: &textures,
            samples,
            tags,
            quads,
            scale: self.scale,
            max_bend: options.max_bend,
        };
        let chunks = level.cut(self.chunk_size)?;
        ensure!(!chunks.is_empty(), "no face has any area");
        let names = groups.iter().map(|name| format!("{name}\n")).collect();
        Ok(Scenery { scale: self.unit, textures, pictures, names, chunks, probes })
    }
}

fn fit(mut bound: BoundMesh, options: &Options, warnings: &mut Vec<String>) -> Result<BoundMesh> {
    let is_small = bound.mesh.triangles.len() <= MAX_TRIANGLES;
    ensure!(is_small, "it has over {MAX_TRIANGLES} triangles, the limit for scenery");
    options.fit.apply(&mut bound, &options.model, warnings)?;
    Ok(bound)
}

/// Checks the options. Gives the mesh that is drawn, and whether each surface is in `no_shadow`.
fn select(
    BoundMesh { mut mesh, names, .. }: BoundMesh,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<(Mesh, Vec<bool>)> {
    for (name, length) in
        [("chunk_size", options.chunk_size), ("probe_spacing", options.probe_spacing)]
    {
        ensure!(length.is_none_or(|length| length > 0.0), "{name} must be above zero");
    }
    ensure!((0.0..=90.0).contains(&options.max_bend), "max_bend is from 0 to 90 degrees");
    let mut named = |option: &str, wanted: &[String]| -> Vec<bool> {
        for name in wanted.iter().filter(|&name| !names.contains(name)) {
            warnings.push(format!("{option}: it has no material `{name}`"));
        }
        names.iter().map(|name| wanted.contains(name)).collect()
    };
    let (hidden, clear) =
        (named("without", &options.without), named("no_shadow", &options.no_shadow));
    let double_sided = named("double_sided", &options.double_sided);
    for (index, surface) in mesh.surfaces.iter_mut().enumerate() {
        surface.double_sided |= double_sided[index];
    }
    mesh.triangles.retain(|triangle| !hidden[triangle.surface]);
    ensure!(!mesh.triangles.is_empty(), "`without` leaves no faces");
    Ok((mesh, clear))
}

/// Ten bits a channel, with 256 as full.
fn pack(light: DVec3) -> u32 {
    let [red, green, blue] =
        (light * 256.0).round().to_array().map(|level| (level as u32).min(1023));
    red | green << 10 | blue << 20
}

/// A bit for each group that has any light.
fn groups_in(light: &[u32]) -> u32 {
    debug_assert!(light.len() <= SceneryData::MAX_GROUPS);
    light.iter().enumerate().map(|(group, &light)| u32::from(light != 0) << group).sum()
}
