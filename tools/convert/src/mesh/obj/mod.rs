//! Wavefront OBJ.
//!
//! The crates for it stop at encodings, continued lines and missing materials, and do not say on
//! which line a fault is.

mod lines;
mod mtl;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::normals::{self, Smoothing};
use super::{BoundMesh, Corner, MAX_TRIANGLES, Mesh, Surface, Triangle, triangulate};
use crate::Sources;
use crate::sort::Arrange;

const MAX_CORNERS: usize = 10_000;

struct Face {
    line: usize,
    /// A position, texture coordinates and a normal, counted from 0.
    corners: Vec<[Option<usize>; 3]>,
    material: usize,
    group: u32,
}

#[derive(Default)]
struct Obj {
    positions: Vec<(DVec3, Option<DVec3>)>,
    /// What is wrong with a position, which matters only if a face has it.
    faults: FxHashMap<usize, String>,
    /// `None` is one that is not a number.
    uvs: Vec<Option<DVec2>>,
    normals: Vec<DVec3>,
    faces: Vec<Face>,
    triangles: usize,
    /// The number of each name that `usemtl` gave, from 1. Faces before any have 0.
    names: FxHashMap<String, usize>,
    material: usize,
    group: u32,
    library: Vec<mtl::Material>,
    lacks_library: bool,
}

pub(super) fn parse(text: &str, path: &Path, sources: &mut Sources) -> Result<BoundMesh> {
    let mut obj = Obj::default();
    lines::each(text, |line, keyword, rest| obj.statement(line, keyword, rest, path, sources))?;

    let mut used = obj.faces.iter().flat_map(|face| &face.corners);
    let fault = match obj.faces.is_empty() {
        true => obj.faults.iter().min().map(|fault| fault.1),
        false => used.find_map(|corner| obj.faults.get(&corner[0]?)),
    };
    if let Some(fault) = fault {
        bail!("{fault}");
    }
    if text.contains("\n#MRGB ") {
        sources.warn(path, "ZBrush's #MRGB colours are left out; export vertex colours");
    }

    let mut mesh = Mesh::default();
    let materials = obj.surfaces(&mut mesh, path, sources)?;
    // Some tools write vertex colours from 0 to 255.
    let brightest = obj
        .positions
        .iter()
        .filter_map(|vertex| vertex.1)
        .map(DVec3::max_element)
        .fold(0.0, f64::max);
    let full = if brightest > 2.0 { 255.0 } else { 1.0 };
    if obj.normals.is_empty() && obj.faces.iter().any(|face| face.corners[0][2].is_some()) {
        sources.warn(path, "faces name normals, but the file has none; they are generated");
    }

    let mut smoothing = Vec::new();
    for face in &obj.faces {
        let map = materials[face.material].and_then(|material| material.map());
        let is_bad =
            |corner: &[Option<usize>; 3]| corner[1].and_then(|at| obj.uvs.get(at)) == Some(&None);
        if map.is_some() && face.corners.iter().any(is_bad) {
            sources.warn(path, "texture coordinates that are not numbers are taken for 0");
        }
        let corner = |&indices: &[Option<usize>; 3]| obj.corner(indices, map, full);
        let corners: Vec<Corner> = face
            .corners
            .iter()
            .map(corner)
            .collect::<Result<_>>()
            .with_context(|| format!("line {}", face.line))?;
        let (normal, triangles) =
            triangulate::cut(&corners.iter().map(|corner| corner.position).collect::<Vec<_>>());
        for indices in triangles {
            mesh.push(Triangle {
                corners: indices.map(|index| corners[index]),
                surface: face.material,
            })?;
            smoothing.push(Smoothing { group: face.group, face: normal });
        }
    }
    normals::fill(&mut mesh.triangles, &smoothing);
    let mut names = vec![String::new(); mesh.surfaces.len()];
    obj.names.iter().for_each(|(name, &index)| names[index] = lines::bare_name(name).into());
    Ok(BoundMesh { names, ..mesh.into() })
}

impl Obj {
    fn statement(
        &mut self,
        line: usize,
        keyword: &str,
        rest: &str,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<()> {
        match keyword {
            // A line with too few words is cut short, but a word such as `nan` spoils only its own.
            "v" | "vn" if rest.split_whitespace().count() < 3 => _ = lines::numbers(rest, 3)?,
            "v" => {
                let values = lines::numbers(rest, 3).unwrap_or_else(|error| {
                    self.faults.insert(self.positions.len(), format!("line {line}: {error:#}"));
                    vec![0.0; 3]
                });
                if values.len() == 7 && values[6] < 1.0 {
                    sources.warn(path, "the alpha of vertex colours is left out");
                }
                self.positions
                    .push((DVec3::from_slice(&values), values.get(3..6).map(DVec3::from_slice)));
            }
            "vt" => {
                let values = lines::numbers(rest, 1).ok();
                self.uvs.push(
                    values.map(|values| DVec2::new(values[0], *values.get(1).unwrap_or(&0.0))),
                );
            }
            "vn" => {
                let normal = lines::numbers(rest, 3).map(|values| DVec3::from_slice(&values));
                self.normals.push(normal.unwrap_or_default().normalize_or_zero());
            }
            "f" | "fo" => {
                let corners: Vec<_> = rest
                    .split_whitespace()
                    .map(|word| self.indices(word))
                    .collect::<Result<_>>()?;
                ensure!(
                    corners.len() >= 3,
                    "a face needs 3 corners, and this has {}; is the file truncated?",
                    corners.len()
                );
                ensure!(
                    corners.len() <= MAX_CORNERS,
                    "a face has {} corners, and the limit is {MAX_CORNERS}",
                    corners.len()
                );
                self.triangles += corners.len() - 2;
                ensure!(
                    self.triangles <= MAX_TRIANGLES,
                    "it has over {MAX_TRIANGLES} triangles, the limit"
                );
                self.faces.push(Face { line, corners, material: self.material, group: self.group });
            }
            "s" => {
                self.group = rest.parse().unwrap_or(u32::from(!rest.eq_ignore_ascii_case("off")))
            }
            "usemtl" => {
                let next = self.names.len() + 1;
                self.material = *self.names.entry(rest.into()).or_insert(next);
            }
            "mtllib" => {
                // One name with spaces in it, or several names.
                let mut readings = lines::readings(rest).filter(|names| !names.is_empty());
                let found: Option<Vec<_>> =
                    readings.find_map(|names| match sources.locate(path, names) {
                        Some(one) => Some(vec![one]),
                        None => names
                            .split_whitespace()
                            .map(|name| sources.locate(path, name))
                            .collect(),
                    });
                if found.is_none() {
                    self.lacks_library = true;
                    sources.warn(
                        path,
                        format_args!(
                            "the material library {rest} is missing, so its materials are left out"
                        ),
                    );
                }
                for library in found.into_iter().flatten() {
                    self.library.extend(mtl::read(&library, sources)?);
                }
            }
            "usemap" if rest != "off" => sources.warn(path, "`usemap` is left out; use map_Kd"),
            "call" => {
                sources.warn(path, format_args!("`call {rest:.80}` is left out; export one file"))
            }
            "vc" => sources.warn(path, "`vc` is left out; export colours on the `v` lines"),
            "lod" if rest != "0" => {
                sources.warn(path, "`lod` is left out, and every level is drawn")
            }
            "l" | "p" => sources.warn(path, "points and lines are skipped"),
            "curv" | "curv2" | "surf" => {
                sources.warn(path, "curves and free-form surfaces are skipped")
            }
            _ => {}
        }
        Ok(())
    }

    /// `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative index counts back from here.
    fn indices(&self, word: &str) -> Result<[Option<usize>; 3]> {
        let mut indices = [None; 3];
        let counts = [self.positions.len(), self.uvs.len(), self.normals.len()];
        for ((slot, count), part) in
            indices.iter_mut().zip(counts).zip(word.split('/')).filter(|(_, part)| !part.is_empty())
        {
            let index: isize = part
                .parse()
                .ok()
                .with_context(|| format!("`{word:.40}` is not a face's corner"))?;
            let from_zero = if index < 0 {
                count.checked_add_signed(index)
            } else {
                (index as usize).checked_sub(1)
            };
            *slot = Some(from_zero.with_context(|| format!("index {index} is out of range"))?);
        }
        Ok(indices)
    }

    fn corner(
        &self,
        [position, uv, normal]: [Option<usize>; 3],
        map: Option<&mtl::Map>,
        full: f64,
    ) -> Result<Corner> {
        fn get<T: Copy>(items: &[T], index: Option<usize>, what: &str) -> Result<Option<T>> {
            let missing = |index: usize| {
                format!("{what} index {} is out of range: there are {}", index + 1, items.len())
            };
            index.map(|index| items.get(index).copied().with_context(|| missing(index))).transpose()
        }
        let Some((position, color)) = get(&self.positions, position, "vertex")? else {
            bail!("a corner has no vertex")
        };
        let uv = get(&self.uvs, uv.filter(|_| !self.uvs.is_empty()), "texture coordinate")?
            .map(Option::unwrap_or_default)
            .map(|uv| map.map_or(uv, |map| uv * map.scale + map.offset));
        Ok(Corner {
            position,
            normal: get(&self.normals, normal.filter(|_| !self.normals.is_empty()), "normal")?
                .unwrap_or_default(),
            uv: uv.map(|uv| DVec2::new(uv.x, 1.0 - uv.y)),
            color: color.map(|color| color / full),
        })
    }

    /// Fills in the mesh's surfaces and pictures, and gives the material behind each surface.
    fn surfaces(
        &self,
        mesh: &mut Mesh,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<Vec<Option<&mtl::Material>>> {
        let by_name = |name: fn(&str) -> &str| -> FxHashMap<&str, &mtl::Material> {
            self.library.iter().map(|material| (name(&material.name), material)).collect()
        };
        let (whole, bare) = (by_name(|name| name), by_name(lines::bare_name));
        let twice = self.library.iter().filter(|it| whole[it.name.as_str()] != *it);
        let twice: FxHashSet<&str> = twice.map(|material| material.name.as_str()).collect();
        // Only what a face shows is read: its material, and with coordinates, that one's texture.
        let count = self.names.len() + 1;
        let (mut used, mut mapped) = (vec![false; count], vec![false; count]);
        for face in &self.faces {
            used[face.material] = true;
            mapped[face.material] |=
                !self.uvs.is_empty() && face.corners.iter().any(|corner| corner[1].is_some());
        }
        let mut names: Vec<(&String, &usize)> = self.names.iter().collect();
        names.arrange_by_key(|entry| entry.1);
        let (mut materials, mut textures) = (vec![None; count], Vec::new());
        mesh.surfaces = vec![Surface::default(); count];
        for (name, &index) in names.into_iter().filter(|entry| used[*entry.1]) {
            let short = lines::bare_name(name);
            let found = whole.get(name.as_str()).or(whole.get(short)).or(bare.get(short));
            let Some(&material) = found else {
                if !self.lacks_library {
                    let warning =
                        format!("no library defines the material `{name}`, so it is left out");
                    sources.warn(path, warning);
                }
                continue;
            };
            if twice.contains(material.name.as_str()) {
                sources.warn(
                    path,
                    format_args!("material `{name}` is defined twice, and the last is used"),
                );
            }
            if material.layers().is_some() && !mapped[index] {
                sources
                    .warn(path, format_args!("material `{name}`: {}", super::material::UNMAPPED));
            }
            let picture = material.layers().filter(|_| mapped[index]).map(|layers| {
                textures.iter().position(|&known| known == layers).unwrap_or_else(|| {
                    textures.push(layers);
                    textures.len() - 1
                })
            });
            sources.check_textures(textures.len())?;
            mesh.surfaces[index] =
                material.surface(picture, |warning| sources.warn(path, warning))?;
            materials[index] = Some(material);
        }
        mesh.pictures =
            textures.into_iter().map(|layers| layers.read(sources)).collect::<Result<_>>()?;
        Ok(materials)
    }
}
