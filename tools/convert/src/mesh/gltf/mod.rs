//! glTF 2.0 and GLB: the default scene, at rest.

mod data;
mod material;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use data::Data;
use glam::{DAffine2, DMat3, DMat4, DVec2, DVec3, Mat4, Vec2};
use gltf::mesh::Mode;
use gltf::{Node, Primitive, Semantic};

use super::{Corner, Mesh, Surface, Triangle, check_number};
use crate::Sources;

pub(super) fn parse(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<Mesh> {
    let data = Data::parse(bytes, path, sources)?;
    let document = &data.document;
    // Surface 0 is for primitives without a material.
    let mut mesh = Mesh { surfaces: vec![Surface::default()], ..Mesh::default() };
    for material in document.materials() {
        mesh.surfaces.push(material::surface(&data, &material, &mut mesh.pictures, path, sources)?);
    }
    if document.skins().len() + document.animations().len() > 0 {
        sources.warn(path, "skins and animations are skipped");
    }

    for (source, transform) in instances(document)? {
        for primitive in source.primitives() {
            let Some(triangles) = triangles(&data, &primitive, transform)
                .with_context(|| format!("mesh {}", source.index()))?
            else {
                sources.warn(path, "points and lines are skipped");
                continue;
            };
            triangles.into_iter().try_for_each(|triangle| mesh.push(triangle))?;
        }
    }
    Ok(mesh)
}

/// Each mesh in the scene, and where it is. A file without a scene gives every mesh as it is.
fn instances(document: &gltf::Document) -> Result<Vec<(gltf::Mesh<'_>, DMat4)>> {
    let Some(scene) = document.default_scene().or_else(|| document.scenes().next()) else {
        return Ok(document.meshes().map(|mesh| (mesh, DMat4::IDENTITY)).collect());
    };
    let mut pending: Vec<(Node<'_>, DMat4)> =
        scene.nodes().map(|node| (node, DMat4::IDENTITY)).collect();
    let (mut seen, mut found) = (vec![false; document.nodes().len()], Vec::new());
    pending.reverse();
    while let Some((node, parent)) = pending.pop() {
        ensure!(
            !std::mem::replace(&mut seen[node.index()], true),
            "node {} is its own ancestor, or has two parents",
            node.index()
        );
        let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix()).as_dmat4();
        let check = transform
            .to_cols_array()
            .into_iter()
            .try_for_each(|value| check_number(value).map(drop));
        check.with_context(|| format!("node {}", node.index()))?;
        // A skinned mesh is placed by its joints, and not by its node.
        found.extend(
            node.mesh().map(|mesh| {
                (mesh, if node.skin().is_some() { DMat4::IDENTITY } else { transform })
            }),
        );
        let children: Vec<_> = node.children().map(|child| (child, transform)).collect();
        pending.extend(children.into_iter().rev());
    }
    Ok(found)
}

/// `None` for points and lines.
fn triangles(
    data: &Data,
    primitive: &Primitive<'_>,
    transform: DMat4,
) -> Result<Option<Vec<Triangle>>> {
    let corners = corners(data, primitive, transform)?;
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
    let mirrored = transform.determinant() < 0.0;
    let triangle = |[a, b, c]: [usize; 3]| {
        let order = if mirrored { [a, c, b] } else { [a, b, c] };
        let mut triangle = Triangle { corners: order.map(|at| corners[indices[at]]), surface };
        let flat = triangle.cross().normalize_or(DVec3::Y);
        triangle
            .corners
            .iter_mut()
            .for_each(|corner| corner.normal = corner.normal.normalize_or(flat));
        triangle
    };
    Ok(Some(order.into_iter().map(triangle).collect()))
}

fn corners(data: &Data, primitive: &Primitive<'_>, transform: DMat4) -> Result<Vec<Corner>> {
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
    // A flattened transform has no inverse; its normals come out as NaN, and are generated.
    let turn = DMat3::from_mat4(transform).inverse().transpose();
    let corner = |(index, &position): (usize, &[f64; 3])| Corner {
        position: transform.transform_point3(position.into()),
        normal: normals.get(index).map_or(DVec3::ZERO, |&normal| turn * DVec3::from(normal)),
        uv: uvs.get(index).map(|&uv| uv_transform.transform_point2(DVec2::from(uv))),
        color: colors.get(index).map(|&color| material::to_srgb(color.into())),
    };
    Ok(positions.iter().enumerate().map(corner).collect())
}
