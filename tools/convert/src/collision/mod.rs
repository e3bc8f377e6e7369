//! Meshes to the tables that collision queries read. docs/formats.md has the format.

mod tree;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::__private::collision::{LAST_CELL, MOST, REACH, UNIT};
use ferrids::assets::CollisionData;
use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Sources;
use crate::mesh::skeleton::Motion;
use crate::mesh::{self, Mesh};

/// How to convert a mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to multiply positions by.
    pub scale: f64,
    /// The materials to keep, if not all. A `*` in a name stands for anything.
    pub only: Option<Vec<String>>,
    /// The materials to leave out, named in the same way.
    pub without: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: 1.0, only: None, without: Vec::new() }
    }
}

/// A converted mesh.
#[derive(Clone, Debug)]
pub struct Collision {
    /// The header, the nodes, the triangles and the vertices.
    pub(crate) tables: [Vec<u32>; 4],
    pub(crate) names: String,
}

/// With nothing solid.
impl Default for Collision {
    fn default() -> Self {
        Self { tables: [vec![0; 7], Vec::new(), Vec::new(), Vec::new()], names: "\n".into() }
    }
}

impl Collision {
    /// As a game would have it.
    pub fn data(&self) -> CollisionData<'_> {
        let [header, nodes, triangles, vertices] = &self.tables;
        CollisionData::from_tables(header, nodes, triangles, vertices, &self.names)
            .expect("the tables hold whole records")
    }
}

/// A triangle, in whole 4,096ths of a unit.
struct Face {
    corners: [DVec3; 3],
    surface: usize,
}

impl Face {
    /// Exact, since no side is over 2^25.
    fn cross(&self) -> DVec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a)
    }
}

/// Reads and converts a mesh.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Collision> {
    // Whatever the reader has to say is about how the mesh looks.
    let known = sources.warnings.len();
    let (bound, _) = Mesh::read_bound(path, Motion::Still, sources)?;
    sources.warnings.truncate(known);
    build(&bound.mesh, &bound.names, options).with_context(|| path.display().to_string())
}

pub(crate) fn build(mesh: &Mesh, names: &[String], options: &Options) -> Result<Collision> {
    let scale = options.scale;
    ensure!(scale > 0.0 && scale.is_finite(), "the scale must be above zero");
    let kept = kept_materials(names, options)?;
    let solid = || mesh.triangles.iter().filter(|triangle| kept[triangle.surface]);
    ensure!(solid().next().is_some(), "every face is of a material that is left out");
    let reach =
        solid().flat_map(|it| it.positions()).map(|it| it.abs().max_element()).fold(0.0, f64::max);
    ensure!(
        reach * scale <= REACH.into(),
        "at a scale of {scale} it reaches {} from the origin, and the limit is {REACH}",
        reach * scale
    );

    let (mut faces, mut seen) = (Vec::new(), FxHashSet::default());
    let (mut surfaces, mut numbers) = (vec![""], FxHashMap::from_iter([("", 0)]));
    for triangle in solid() {
        let corners = triangle.positions().map(|corner| (corner * scale * 4096.0).round());
        let mut face = Face { corners, surface: 0 };
        // A triangle is solid from both sides, so one that is there again as its own back adds nothing.
        let mut key = corners.map(mesh::key);
        key.sort_unstable();
        if face.cross() != DVec3::ZERO && seen.insert(key) {
            ensure!(
                faces.len() < MOST,
                "it has over {MOST} triangles, the limit; give it a simpler mesh"
            );
            let name = names[triangle.surface].as_str();
            face.surface = *numbers.entry(name).or_insert_with(|| {
                surfaces.push(name);
                surfaces.len() - 1
            });
            faces.push(face);
        }
    }
    ensure!(!faces.is_empty(), "no face has any area at a scale of {scale}");

    let [low, high] = tree::bounds(&faces);
    let extent = (high - low).max_element() as u32;
    let shift = (0..).find(|shift| extent >> shift <= LAST_CELL).unwrap_or_default();
    let nodes = tree::build(&mut faces, low, shift);
    let words = |point: DVec3| point.to_array().map(|axis| axis as i32 as u32);
    let (mut triangles, mut vertices, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
    for face in &faces {
        let [a, b, c] = face.corners.map(|corner| {
            *places.entry(mesh::key(corner)).or_insert_with(|| {
                vertices.push(words(corner));
                vertices.len() as u32 - 1
            })
        });
        ensure!(
            vertices.len() <= MOST,
            "it has over {MOST} vertices, the limit; give it a simpler mesh"
        );
        let normal = face.cross().normalize() * f64::from(UNIT);
        triangles.extend([a | b << 16, c | (face.surface as u32) << 16]);
        triangles.extend(words(normal.round()));
    }
    let header = [&words(low)[..], &words(high), &[shift]].concat();
    let names = surfaces.iter().map(|name| name.replace('\n', " ") + "\n").collect();
    Ok(Collision { tables: [header, nodes.concat(), triangles, vertices.concat()], names })
}

/// Whether each material is solid. A name that fits none is a slip, and so an error.
fn kept_materials(names: &[String], options: &Options) -> Result<Vec<bool>> {
    for pattern in options.only.iter().flatten().chain(&options.without) {
        let known: Vec<_> =
            names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect();
        ensure!(
            known.iter().any(|name| fits(pattern, name)),
            "no material is called `{pattern}`; it has {}",
            if known.is_empty() { "none".into() } else { known.join(", ") }
        );
    }
    let is_in = |patterns: &[String], name| patterns.iter().any(|pattern| fits(pattern, name));
    let is_kept = |name| {
        options.only.as_ref().is_none_or(|only| is_in(only, name)) && !is_in(&options.without, name)
    };
    Ok(names.iter().map(|name| is_kept(name)).collect())
}

fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    inner
        .and_then(|inner| {
            middle.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1))
        })
        .is_some()
}
