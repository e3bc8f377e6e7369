//! glTF 2.0 and GLB: the default scene, and what moves it.

mod clips;
mod container;
mod data;
mod deform;
mod level;
mod material;
mod nodes;
mod prune;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use data::Data;
use deform::SceneCorner;
use glam::{DAffine2, DVec2, DVec3, Vec2};
use gltf::mesh::Mode;
use gltf::{Primitive, Semantic};
pub(super) use level::parse_level;
use nodes::Tree;

use super::skeleton::{Motion, Skeleton};
use super::{Binding, BoundMesh, Corner, Mesh, Surface, Triangle};
use crate::Sources;

pub(super) fn parse(
    bytes: &[u8],
    path: &Path,
    motion: Motion<'_>,
    sources: &mut Sources,
) -> Result<(BoundMesh, Skeleton)> {
    let (mut json, binary) = container::open(bytes)?;
    crate::json::make_whole(&mut json);
    assemble(&Data::new(json, binary, path, sources)?, path, motion, sources)
}

fn assemble(
    data: &Data,
    path: &Path,
    motion: Motion<'_>,
    sources: &mut Sources,
) -> Result<(BoundMesh, Skeleton)> {
    let document = &data.document;
    // Surface 0 is for primitives without a material.
    let mut mesh = Mesh { surfaces: vec![Surface::default()], ..Mesh::default() };
    for material in document.materials() {
        mesh.surfaces.push(material::surface(data, &material, &mut mesh.pictures, path, sources)?);
    }
    let mut tree = Tree::read(document)?;
    tree.skeleton.all_clips = clips::names(data);
    match motion {
        Motion::Still if document.animations().len() > 0 => {
            sources.warn(path, "animations are skipped, and it is at rest; a rig keeps them");
        }
        Motion::Still => {}
        Motion::Clips(wanted) => {
            let warn = &mut |warning| sources.warn(path, warning);
            tree.skeleton.clips = clips::read(data, &tree.places, wanted, warn)?;
            if tree.unfold() {
                sources.warn(path, "a node's matrix has a shear, which is skipped");
            }
        }
    }

    let mut bindings = Vec::new();
    for instance in std::mem::take(&mut tree.instances) {
        let joints = instance
            .skin
            .as_ref()
            .map(|skin| tree.joints(data, skin).with_context(|| format!("skin {}", skin.index())));
        let joints = joints.transpose()?.unwrap_or_default();
        for primitive in instance.mesh.primitives() {
            let read = || {
                let mut corners = corners(data, &primitive)?;
                deform::morph(data, &primitive, instance.morph_weights, &mut corners)?;
                let skin = (&tree.skeleton, &joints[..]);
                let placed = deform::place(data, &primitive, &instance, skin, &corners)?;
                let lost_weight = placed.iter().map(|it| it.lost_weight).fold(0.0, f64::max);
                anyhow::Ok((triangles(data, &primitive, &placed)?, lost_weight))
            };
            let (Some(triangles), lost_weight) =
                read().with_context(|| format!("mesh {}", instance.mesh.index()))?
            else {
                sources.warn(path, "points and lines are skipped");
                continue;
            };
            if lost_weight > 0.1 && matches!(motion, Motion::Clips(_)) {
                let warning = "a vertex follows only its four heaviest joints, and some have \
                               much weight on others; export it with four";
                sources.warn(path, warning);
            }
            for (triangle, binding) in triangles {
                mesh.push(triangle)?;
                bindings.push(binding);
            }
        }
    }
    let names = [None].into_iter().chain(document.materials().map(|material| material.name()));
    let names = names.map(|name| name.unwrap_or_default().into()).collect();
    Ok((BoundMesh { mesh, bindings, names }, tree.skeleton))
}

type BoundTriangle = (Triangle, [Binding; 3]);

/// `None` for points and lines.
fn triangles(
    data: &Data,
    primitive: &Primitive<'_>,
    corners: &[SceneCorner],
) -> Result<Option<Vec<BoundTriangle>>> {
    let indices: Vec<usize> = match primitive.indices() {
        Some(accessor) => {
            data.read::<1>(&accessor)?.into_iter().map(|[index]| index as usize).collect()
        }
        None => (0..corners.len()).collect(),
    };
    if let Some(index) = indices.iter().find(|&&index| index >= corners.len()) {
        anyhow::bail!("index {index} is out of range: there are {} vertices", corners.len());
    }
    let last = 2..indices.len();
    let order: Vec<[usize; 3]> = match primitive.mode() {
        Mode::Triangles => last.step_by(3).map(|at| [at - 2, at - 1, at]).collect(),
        Mode::TriangleStrip => last.map(|at| [at - 2 + at % 2, at - 1 - at % 2, at]).collect(),
        Mode::TriangleFan => last.map(|at| [0, at - 1, at]).collect(),
        Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => return Ok(None),
    };
    let surface = primitive.material().index().map_or(0, |index| index + 1);
    let triangle = |[a, b, c]: [usize; 3]| {
        let order = if corners[indices[a]].mirrored { [a, c, b] } else { [a, b, c] };
        let placed = order.map(|at| corners[indices[at]]);
        let mut triangle = Triangle { corners: placed.map(|it| it.corner), surface };
        let flat = triangle.cross().normalize_or(DVec3::Y);
        triangle
            .corners
            .iter_mut()
            .for_each(|corner| corner.normal = corner.normal.normalize_or(flat));
        (triangle, placed.map(|it| it.binding))
    };
    Ok(Some(order.into_iter().map(triangle).collect()))
}

/// In the primitive's own space.
fn corners(data: &Data, primitive: &Primitive<'_>) -> Result<Vec<Corner>> {
    fn attribute<const N: usize>(
        data: &Data,
        primitive: &Primitive<'_>,
        name: &Semantic,
        count: usize,
    ) -> Result<Vec<[f64; N]>> {
        let values = primitive
            .get(name)
            .map(|accessor| data.read(&accessor))
            .transpose()?
            .unwrap_or_default();
        ensure!(
            values.is_empty() || values.len() >= count,
            "{name:?} has fewer elements than there are vertices"
        );
        Ok(values)
    }
    let texture = primitive.material().pbr_metallic_roughness().base_color_texture();
    let extension = texture.as_ref().and_then(gltf::texture::Info::texture_transform);
    let set = extension
        .as_ref()
        .and_then(|moved| moved.tex_coord())
        .or(texture.as_ref().map(|info| info.tex_coord()));
    let uv_transform = extension.map_or(DAffine2::IDENTITY, |moved| {
        let [scale, offset] =
            [moved.scale(), moved.offset()].map(|pair| Vec2::from(pair).as_dvec2());
        DAffine2::from_scale_angle_translation(scale, -f64::from(moved.rotation()), offset)
    });

    let positions = attribute::<3>(data, primitive, &Semantic::Positions, 0)?;
    let normals = attribute::<3>(data, primitive, &Semantic::Normals, positions.len())?;
    let uvs =
        attribute::<2>(data, primitive, &Semantic::TexCoords(set.unwrap_or(0)), positions.len())?;
    let colors = attribute::<3>(data, primitive, &Semantic::Colors(0), positions.len())?;
    let corner = |(index, &position): (usize, &[f64; 3])| Corner {
        position: position.into(),
        normal: normals.get(index).map_or(DVec3::ZERO, |&normal| normal.into()),
        uv: uvs.get(index).map(|&uv| uv_transform.transform_point2(DVec2::from(uv))),
        color: colors.get(index).map(|&color| material::to_srgb(color.into())),
    };
    Ok(positions.iter().enumerate().map(corner).collect())
}
