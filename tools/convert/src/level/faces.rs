//! Sorting a level's faces into those that are drawn and those that are solid.

use anyhow::{Result, ensure};
use ferrids_light::to_linear;
use glam::DVec3;
use rustc_hash::FxHashMap;

use super::extras::Extras;
use super::lamps::DEFAULT_GROUP;
use super::marks::Marks;
use crate::collision::{self, Collision};
use crate::mesh::layout::Layout;
use crate::mesh::{BoundMesh, Colors, Mesh, Triangle};
use crate::scenery::{self, Material};

/// Linear 0.8, in sRGB.
const BLENDER_GRAY: f64 = 0.906_33;

/// The faces that are drawn. A material is two surfaces if only some of its faces cast a shadow.
pub(super) struct Drawn<'a> {
    pub bound: BoundMesh,
    /// Each surface's, as the file has it. One with no faces has no properties.
    pub materials: Vec<Extras<'a>>,
    casts_shadow: Vec<bool>,
}

/// `nodes` has each node's marks, which override its materials'.
pub(super) fn sort<'a>(
    BoundMesh { mut mesh, bindings, mut names }: BoundMesh,
    layout: &'a Layout,
    nodes: &[Marks],
    options: &scenery::Options,
) -> Result<(Drawn<'a>, Collision)> {
    if layout.blender_version().is_some() {
        // As Blender shows a face with no material. glTF's is white, and has no back.
        let colors = Colors { diffuse: DVec3::splat(BLENDER_GRAY), ..Colors::default() };
        (mesh.surfaces[0].colors, mesh.surfaces[0].double_sided) = (Some(colors), true);
    }
    let extras = |surface: usize, name: &str| {
        let owner = match name {
            "" => format!("material {}", surface.saturating_sub(1)),
            name => format!("material `{name}`"),
        };
        Extras { owner, items: vec![layout.material(surface)] }
    };
    let own = names.iter().enumerate().map(|(at, name)| Marks::read(&extras(at, name)));
    let own = own.collect::<Result<Vec<_>>>()?;
    let is_left_out: Vec<bool> = names.iter().map(|name| options.without.contains(name)).collect();

    let (mut solid, mut shadowless) = (Mesh::default(), FxHashMap::default());
    let mut sources: Vec<usize> = (0..names.len()).collect();
    for (triangle, bindings) in std::mem::take(&mut mesh.triangles).into_iter().zip(bindings) {
        let mut surface = triangle.surface;
        let marks = nodes[bindings[0].node as usize].or(own[surface]);
        if is_left_out[surface] {
            continue;
        }
        solid.triangles.extend(marks.solid.unwrap_or(true).then_some(triangle));
        if marks.shadow == Some(false) {
            surface = *shadowless.entry(surface).or_insert_with(|| {
                mesh.surfaces.push(mesh.surfaces[surface]);
                names.push(names[surface].clone());
                sources.push(surface);
                sources.len() - 1
            });
        }
        let mut triangle = Triangle { surface, ..triangle };
        if mesh.surfaces[surface].picture.is_none() {
            // Blender maps every new mesh, and a game binds no texture of its own to scenery.
            triangle.corners.iter_mut().for_each(|corner| corner.uv = None);
        }
        mesh.triangles.extend(marks.visible.unwrap_or(true).then_some(triangle));
    }
    ensure!(!mesh.triangles.is_empty(), "every face is left out, or is not `visible`");
    let how = collision::Options { scale: options.size, ..Default::default() };
    let collision = match solid.triangles.is_empty() {
        true => Collision::default(),
        false => collision::build(&solid, &names, &how).map_err(|error| {
            error.context("its collision, which leaves out whatever has `solid` unticked")
        })?,
    };

    let mut materials: Vec<_> = sources.iter().zip(&names).map(|it| extras(*it.0, it.1)).collect();
    let mut is_used = vec![false; materials.len()];
    mesh.triangles.iter().for_each(|triangle| is_used[triangle.surface] = true);
    for (surface, _) in is_used.into_iter().enumerate().filter(|it| !it.1) {
        materials[surface].items.clear();
        mesh.surfaces[surface] = Default::default();
    }
    let casts_shadow = (0..materials.len()).map(|surface| surface < own.len()).collect();
    Ok((Drawn { bound: BoundMesh { names, ..mesh.into() }, materials, casts_shadow }, collision))
}

impl Drawn<'_> {
    /// `gain` multiplies every glow, and `number` gives a group its number.
    pub(super) fn lit_materials(
        &self,
        gain: f64,
        number: &mut dyn FnMut(&str) -> usize,
    ) -> Result<Vec<Material>> {
        let mut all = Vec::new();
        for (at, (surface, extras)) in
            self.bound.mesh.surfaces.iter().zip(&self.materials).enumerate()
        {
            let emission = to_linear(surface.colors.unwrap_or_default().emission) * gain;
            let mut items = extras.items.iter();
            let unlit = items.any(|it| it["extensions"]["KHR_materials_unlit"].is_object());
            let group = if emission == DVec3::ZERO { None } else { extras.text("group")? };
            all.push(Material {
                emission,
                group: number(group.as_deref().unwrap_or(DEFAULT_GROUP)),
                shines: extras.flag("shines")?.unwrap_or(true),
                unlit,
                casts_shadow: self.casts_shadow[at],
            });
        }
        Ok(all)
    }
}
