//! Scenery whose light bounces, and whose faces are cut to suit it.

use anyhow::{Result, ensure};
use ferrids::assets::SceneryData;
use ferrids_light::{self as light, Baked, Lamp, to_linear};
use glam::DVec3;
use rustc_hash::FxHashMap;

use super::probes::Grid;
use super::samples::Sample;
use super::{Frame, MAX_TRIANGLES, Options, Scenery, pack, select};
use crate::bake::{Occluders, Progress};
use crate::mesh::{BoundMesh, Corner, Mesh, Picture, Surface, Triangle};

const MAX_BOUNCES: u32 = 64;
const MAX_POLYGONS: usize = MAX_TRIANGLES / 2;

/// A level's light, which is linear. A group is an index of `groups`.
#[derive(Default)]
pub(crate) struct Lighting {
    pub lamps: Vec<Lamp>,
    /// What a white surface shows under an open sky.
    pub sky: DVec3,
    pub sky_group: usize,
    /// One for each of the mesh's surfaces.
    pub materials: Vec<Material>,
    /// The first is exactly right when the others are off.
    pub groups: Vec<String>,
    /// Whether each group should look right with only the first on, and not with all of them.
    pub separate_groups: bool,
    pub bounces: u32,
    /// Nothing is cut if the mesh has as many.
    pub polygons: Option<usize>,
}

/// What a [`Surface`] does not say.
#[derive(Clone, Copy)]
pub(crate) struct Material {
    /// Times its strength. The surface's picture multiplies it.
    pub emission: DVec3,
    pub group: usize,
    /// Whether its emission lights other things.
    pub shines: bool,
    /// Whether it shows the surface's emission times its vertex colours, in any light.
    pub unlit: bool,
    pub casts_shadow: bool,
}

/// Bakes a mesh. Its surfaces and pictures keep their indices, unless they are swatches.
pub(crate) fn light(
    mesh: BoundMesh,
    lighting: &Lighting,
    options: &Options,
    warnings: &mut Vec<String>,
    progress: Progress<'_>,
) -> Result<Scenery> {
    lighting.check()?;
    let (mesh, clear) = select(mesh, options, warnings)?;
    let frame = Frame::new(&mesh, options, warnings)?;
    let mut materials = lighting.materials.clone();
    for (material, is_clear) in materials.iter_mut().zip(clear) {
        material.casts_shadow &= !is_clear;
    }
    let mut mesh = fit(mesh, &mut materials, options, warnings)?;

    let is_solid = |triangle: &&Triangle| {
        materials[triangle.surface].casts_shadow && mesh.surfaces[triangle.surface].alpha >= 1.0
    };
    let solids = mesh.triangles.iter().filter(is_solid).map(Triangle::positions);
    let solids = Occluders::new(solids.collect());
    let grid = Grid::new(&mesh, &|place| solids.bury(place), frame.probe_spacing, frame.scale)?;
    let scene = light::Scene {
        triangles: mesh.triangles.iter().map(triangle).collect(),
        surfaces: mesh.surfaces.iter().zip(&materials).map(surface).collect(),
        pictures: mesh.pictures.iter().map(picture).collect(),
        lamps: lighting.lamps.clone(),
        sky: lighting.sky,
        sky_group: lighting.sky_group,
        groups: lighting.groups.len(),
        separate_groups: lighting.separate_groups,
        bounces: lighting.bounces,
        polygons: lighting.polygons,
        max_bend: options.max_bend,
        step: 1.0 / (4096.0 * frame.scale),
    };
    let (baked, probes) = light::bake(&scene, &grid.places(), progress);
    drop(scene);

    let (samples, tags, quads) = take(&mut mesh, &baked);
    let names = lighting.groups.iter().map(String::as_str).collect::<Vec<_>>();
    frame.write(&mesh, (&samples, &tags, Some(&quads)), grid.write(probes), &names, options)
}

impl Lighting {
    fn check(&self) -> Result<()> {
        let most = SceneryData::MAX_GROUPS;
        ensure!((1..=most).contains(&self.groups.len()), "it has over {most} groups of light");
        ensure!(self.bounces <= MAX_BOUNCES, "bounces is from 0 to {MAX_BOUNCES}");
        ensure!(self.polygons.unwrap_or(0) <= MAX_POLYGONS, "polygons is at most {MAX_POLYGONS}");
        let lamps = self.lamps.iter().map(|lamp| lamp.color);
        let mut all = lamps.chain(self.materials.iter().map(|it| it.emission)).chain([self.sky]);
        ensure!(
            all.all(|color| color.cmpge(DVec3::ZERO).all() && color.cmple(DVec3::splat(1e12)).all()),
            "a lamp, a glow or the sky is below zero, or absurdly bright"
        );
        Ok(())
    }
}

/// Fits the textures, and gives a material to each surface that a swatch becomes.
fn fit(
    mesh: Mesh,
    materials: &mut Vec<Material>,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Mesh> {
    let mut bound = BoundMesh::from(mesh);
    for (bindings, triangle) in bound.bindings.iter_mut().zip(&bound.mesh.triangles) {
        bindings.iter_mut().for_each(|binding| binding.node = triangle.surface as u32);
    }
    let BoundMesh { mesh, bindings, .. } = super::fit(bound, options, warnings)?;
    let known = materials.len();
    materials.resize(mesh.surfaces.len(), materials[0]);
    for (triangle, bindings) in mesh.triangles.iter().zip(bindings) {
        let (old, new) = (bindings[0].node as usize, triangle.surface);
        if new >= known {
            let glow = |index: usize| mesh.surfaces[index].colors.unwrap_or_default().emission;
            let swatch = to_linear(glow(new) / glow(old).max(DVec3::splat(1e-9)));
            materials[new] =
                Material { emission: materials[old].emission * swatch, ..materials[old] };
        }
    }
    Ok(mesh)
}

fn triangle(triangle: &Triangle) -> light::Triangle {
    let corner = |Corner { position, normal, uv, color }| light::Corner {
        position,
        normal,
        uv: uv.unwrap_or_default(),
        color: color.map_or(DVec3::ONE, to_linear),
    };
    light::Triangle { corners: triangle.corners.map(corner), surface: triangle.surface }
}

fn surface((surface, material): (&Surface, &Material)) -> light::Surface {
    let (colors, Material { emission, group, shines, unlit, casts_shadow }) =
        (surface.colors.unwrap_or_default(), *material);
    light::Surface {
        color: to_linear(if unlit { colors.emission } else { colors.diffuse }),
        emission: if unlit { DVec3::ZERO } else { emission },
        group,
        shines,
        unlit,
        picture: surface.picture,
        opacity: surface.alpha,
        casts_shadow,
        double_sided: surface.double_sided,
    }
}

fn picture(picture: &Picture) -> light::Picture<'_> {
    let pixels = picture.image.as_raw().as_chunks().0;
    light::Picture { size: picture.size(), pixels, sample: Box::new(|uv| picture.sample(uv).0) }
}

/// Gives a mesh the baked faces. Returns the samples, those of each face, and whether each face
/// starts a quad.
fn take(mesh: &mut Mesh, baked: &Baked) -> (Vec<Sample>, Vec<[usize; 3]>, Vec<bool>) {
    for (picture, gain) in mesh.pictures.iter_mut().zip(&baked.gains) {
        for pixel in picture.image.pixels_mut() {
            (0..3).for_each(|at| pixel[at] = (f64::from(pixel[at]) * gain[at]).round() as u8);
        }
    }
    let sample = |vertex: &light::Vertex| Sample {
        position: vertex.position,
        normal: vertex.normal,
        diffuse: vertex.diffuse,
        emission: DVec3::ZERO,
        double_sided: false,
        light: vertex.light.iter().copied().map(pack).collect(),
    };
    let mut samples: Vec<Sample> = baked.vertices.iter().map(sample).collect();
    let mut one_sided = FxHashMap::default();
    mesh.triangles.clear();
    for face in &baked.faces {
        let (own, double_sided) = (mesh.surfaces[face.surface], face.double_sided);
        let surface = match own.double_sided == double_sided {
            true => face.surface,
            false => *one_sided.entry(face.surface).or_insert_with(|| {
                mesh.surfaces.push(Surface { double_sided, ..own });
                mesh.surfaces.len() - 1
            }),
        };
        let corners = [0, 1, 2].map(|at| {
            let sample = &mut samples[face.vertices[at]];
            let gain = own.picture.map_or(DVec3::ONE, |picture| baked.gains[picture]);
            sample.diffuse = baked.vertices[face.vertices[at]].diffuse / gain;
            sample.double_sided = double_sided;
            let uv = own.picture.map(|_| face.uvs[at]);
            Corner { position: sample.position, normal: sample.normal, uv, color: None }
        });
        mesh.triangles.push(Triangle { corners, surface });
    }
    let (tags, quads) = baked.faces.iter().map(|face| (face.vertices, face.starts_quad)).unzip();
    (samples, tags, quads)
}
