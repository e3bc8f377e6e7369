//! From a primitive's own vertices to the scene's: morph targets, and then the skin or the node.

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DMat4, DVec3};
use gltf::{Primitive, Semantic};

use super::data::Data;
use super::nodes::Instance;
use crate::mesh::skeleton::Skeleton;
use crate::mesh::{Binding, Corner};
use crate::sort::Arrange;

/// A corner in the scene.
#[derive(Clone, Copy)]
pub(super) struct SceneCorner {
    pub corner: Corner,
    pub binding: Binding,
    pub mirrored: bool,
    /// The share of its weight that is on joints after the fourth.
    pub lost_weight: f64,
}

/// Adds each target, by its weight.
pub(super) fn morph(
    data: &Data,
    primitive: &Primitive<'_>,
    weights: &[f32],
    corners: &mut [Corner],
) -> Result<()> {
    for (target, &weight) in primitive.morph_targets().zip(weights).filter(|it| *it.1 != 0.0) {
        let weight = crate::mesh::check_number(weight.into())?;
        for (accessor, is_normal) in [(target.positions(), false), (target.normals(), true)] {
            let Some(accessor) = accessor else { continue };
            let steps = data.read::<3>(&accessor)?;
            ensure!(
                steps.len() >= corners.len(),
                "a morph target has fewer elements than there are vertices"
            );
            for (corner, step) in corners.iter_mut().zip(steps) {
                let step = DVec3::from(step) * weight;
                if !is_normal {
                    corner.position += step;
                } else if corner.normal != DVec3::ZERO {
                    corner.normal += step;
                }
            }
        }
    }
    Ok(())
}

/// `joints` has the skeleton's number for each joint of the instance's skin.
pub(super) fn place(
    data: &Data,
    primitive: &Primitive<'_>,
    instance: &Instance<'_>,
    (skeleton, joints): (&Skeleton, &[u32]),
    corners: &[Corner],
) -> Result<Vec<SceneCorner>> {
    let mut sets = Vec::new();
    while let set = sets.len() as u32
        && !joints.is_empty()
        && let Some(numbers) = primitive.get(&Semantic::Joints(set))
        && let Some(weights) = primitive.get(&Semantic::Weights(set))
    {
        let set = [data.read::<4>(&numbers)?, data.read::<4>(&weights)?];
        ensure!(
            set.iter().all(|values| values.len() >= corners.len()),
            "it has fewer joints or weights than vertices"
        );
        sets.push(set);
    }

    let mut influences = Vec::<(u32, f64)>::new();
    let place = |(index, corner): (usize, &Corner)| {
        influences.clear();
        let pairs = sets.iter().flat_map(|set| set[0][index].into_iter().zip(set[1][index]));
        for (number, weight) in pairs.filter(|pair| pair.1 > 0.0) {
            let joint = *joints.get(number as usize).with_context(|| {
                format!("joint {number} is out of range: the skin has {}", joints.len())
            })?;
            match influences.iter_mut().find(|known| known.0 == joint) {
                Some(known) => known.1 += weight,
                None => influences.push((joint, weight)),
            }
        }
        // A skinned mesh is placed by its joints, and not by its node, even where it has no weights.
        if influences.is_empty() && !sets.is_empty() {
            influences.push((joints[0], 1.0));
        }
        influences.arrange_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let total: f64 = influences.iter().map(|influence| influence.1).sum();
        let weighted = influences.iter().map(|&(joint, weight)| {
            let joint = skeleton.joints[joint as usize];
            skeleton.nodes[joint.node].as_read * joint.inverse_bind * (weight / total)
        });
        let matrix: DMat4 =
            weighted.reduce(|a, b| a + b).unwrap_or(skeleton.nodes[instance.node].as_read);
        let linear = DMat3::from_mat4(matrix);
        let corner = Corner {
            position: matrix.transform_point3(corner.position),
            // A flattened transform has no inverse; its normals come out as NaN, and are generated.
            normal: linear.inverse().transpose() * corner.normal,
            ..*corner
        };
        let binding = binding(instance.node, &influences);
        let lost_weight = influences.iter().skip(4).map(|influence| influence.1 / total).sum();
        Ok(SceneCorner { corner, binding, mirrored: linear.determinant() < 0.0, lost_weight })
    };
    corners.iter().enumerate().map(place).collect()
}

/// From influences that are heaviest first.
fn binding(node: usize, influences: &[(u32, f64)]) -> Binding {
    let mut binding = Binding { node: node as u32, ..Binding::default() };
    let kept = &influences[..influences.len().min(4)];
    let total: f64 = kept.iter().map(|influence| influence.1).sum();
    let mut left = u16::MAX;
    for (at, &(joint, weight)) in kept.iter().enumerate().rev() {
        let weight = if at == 0 { left } else { (weight / total * f64::from(u16::MAX)) as u16 };
        (binding.joints[at], binding.weights[at]) = (if weight > 0 { joint } else { 0 }, weight);
        left -= weight;
    }
    binding
}
