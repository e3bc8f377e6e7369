//! A list for each section of each node's mesh.

use anyhow::Result;
use glam::DVec3;
use rustc_hash::FxHashMap;

use super::bones::Skinning;
use super::sections::{self, Slots};
use super::tables::DrawCall;
use crate::mesh::{self, BoundMesh};
use crate::model::emit::Plan;
use crate::model::textures::{Batch, RenderState};
use crate::model::{Part, record};
use crate::sort;

/// The lists, of which nodes with the same mesh share one, and how each is drawn.
pub(super) fn build(
    bound: &BoundMesh,
    skinning: &Skinning,
    batches: &[Batch],
    slot_count: usize,
) -> Result<(Vec<Part>, Vec<DrawCall>)> {
    let mut meshes = FxHashMap::<(RenderState, u32), Vec<(usize, usize)>>::default();
    for (number, batch) in batches.iter().enumerate() {
        for &triangle in &batch.triangles {
            let node = bound.bindings[triangle][0].node;
            meshes.entry((batch.state, node)).or_default().push((number, triangle));
        }
    }

    let (mut parts, mut draw_calls, mut stack) = (Vec::new(), Vec::new(), Slots::new(slot_count));
    let mut known = FxHashMap::<(RenderState, Vec<u32>), usize>::default();
    for ((state, node), members) in sort::entries(meshes) {
        let bones_of = members.iter().map(|member| skinning.triangles[member.1].1);
        for section in sections::split(bones_of, slot_count) {
            let bones = &section.bones;
            let slots = if bones.len() > 1 { stack.assign(bones) } else { vec![0] };
            let place = |bone: usize| bones.binary_search(&bone).unwrap_or_default();
            let members: Vec<_> = section.triangles.iter().map(|&at| members[at]).collect();

            let (mut plans, mut points) = (Vec::new(), vec![Vec::<DVec3>::new(); bones.len()]);
            for run in members.chunk_by(|a, b| a.0 == b.0) {
                let (mut triangles, mut ties) = (Vec::new(), Vec::new());
                for member in run {
                    let (mut triangle, mut bones_used) = skinning.triangles[member.1];
                    // The console culls the other side while a section's first bone is mirrored.
                    if skinning.mirrored[bones[0]] {
                        triangle.corners.swap(1, 2);
                        bones_used.swap(1, 2);
                    }
                    for (corner, bone) in triangle.corners.iter().zip(bones_used) {
                        points[place(bone)].push(corner.position);
                    }
                    triangles.push(triangle);
                    ties.extend(
                        (bones.len() > 1).then(|| bones_used.map(|bone| slots[place(bone)])),
                    );
                }
                let Batch { style, material, .. } = &batches[run[0].0];
                let triangles: Vec<_> = triangles.iter().collect();
                plans.push(Plan::with_slots(&triangles, &ties, style, *material)?);
            }

            let list = record(&plans)?;
            let part = *known.entry((state, list)).or_insert_with_key(|(state, list)| {
                parts.push(state.part(list.clone()));
                parts.len() - 1
            });
            let boxes = points.into_iter().map(mesh::bounds);
            let bones =
                bones.iter().zip(slots).zip(boxes).map(|((&bone, slot), it)| (bone, slot, it));
            draw_calls.push(DrawCall { node: node as usize, part, bones: bones.collect() });
        }
    }
    Ok((parts, draw_calls))
}
