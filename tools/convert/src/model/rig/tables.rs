//! The words that `ferrids::assets::RigData` reads. docs/formats.md has the format.

use anyhow::{Context, Result, ensure};
use ferrids::assets::RigData;
use glam::DVec3;

use super::bones::Bone;
use super::keys::{self, Target, fixed, halves};
use crate::mesh::skeleton::Skeleton;

/// A list, and the bones that it is drawn with.
pub(super) struct DrawCall {
    pub node: usize,
    pub part: usize,
    /// Each one's number, its slot, and the box around its vertices before they are scaled.
    pub bones: Vec<(usize, u8, [DVec3; 2])>,
}

pub(super) struct Tables<'a> {
    pub skeleton: &'a Skeleton,
    /// Each node's full size.
    pub sizes: &'a [f64],
    pub bones: &'a [Bone],
    pub sections: &'a [DrawCall],
    /// From the file's units to the lists'.
    pub scale: f64,
    /// In the file's units.
    pub diagonal: f64,
}

impl Tables<'_> {
    /// The words and the names. The nodes that are not `wanted` are left out, unless a mesh needs them.
    pub(super) fn write(&self, wanted: Vec<bool>) -> Result<(Vec<u32>, Vec<u8>)> {
        let targets = self.targets(wanted);
        let kept: Vec<&Target<'_>> = targets.iter().flatten().collect();
        ensure!(
            kept.len() <= RigData::MAX_NODES,
            "it has {} nodes, and the limit is {}",
            kept.len(),
            RigData::MAX_NODES
        );
        ensure!(self.skeleton.clips.len() <= 0xFFFF, "it has over 65535 clips, the limit");
        let index = |node: usize| targets[node].as_ref().map_or(0, |target| target.index as u32);

        let mut nodes = Vec::new();
        for target in &kept {
            let rest = target.rest_words().with_context(|| format!("node {}", target.node.name))?;
            nodes.push([vec![index(target.node.parent), target.index as u32 + 1], rest].concat());
        }
        for child in (1..nodes.len()).rev() {
            let (parent, end) = (nodes[child][0] as usize, nodes[child][1]);
            nodes[parent][1] = nodes[parent][1].max(end);
        }

        let (mut terms, mut sources) = (Vec::new(), Vec::new());
        for Bone(shares) in self.bones {
            if let [only] = &shares[..] {
                sources.push([index(only.node), 0]);
                continue;
            }
            sources.push([terms.len() as u32, shares.len() as u32]);
            for term in shares {
                let rows = [1.0, 1.0, 1.0, self.scale].into_iter().enumerate();
                let rows =
                    rows.flat_map(|(at, by)| (term.before.col(at).truncate() * by).to_array());
                let numbers = [term.weight].into_iter().chain(rows).map(fixed);
                terms.push(
                    [Ok(index(term.node))].into_iter().chain(numbers).collect::<Result<_>>()?,
                );
            }
        }

        let (mut sections, mut bones) = (Vec::new(), Vec::new());
        for DrawCall { node, part, bones: own } in self.sections {
            sections.push(vec![index(*node), *part as u32, bones.len() as u32, own.len() as u32]);
            for &(bone, slot, [low, high]) in own {
                let steps = self.scale * 4096.0 / 2.0;
                let (at, half) = ((low + high) * steps, (high - low) * steps + 1.0);
                let place = [halves(at.x, at.y), halves(at.z, half.x), halves(half.y, half.z)];
                bones.push([&sources[bone][..], &[slot.into()], &place].concat());
            }
        }

        let (mut clips, mut keys) = (Vec::new(), Vec::new());
        for clip in &self.skeleton.clips {
            let record = keys::pack(clip, &targets, self.diagonal * self.scale, &mut keys);
            clips.push(record.with_context(|| format!("clip {}", clip.name))?.to_vec());
        }

        let mut words = Vec::new();
        for table in [nodes, sections, bones, terms, clips] {
            words.push(table.len() as u32);
            words.extend(table.concat());
        }
        words.push(keys.len() as u32);
        words.extend(keys.as_flattened());
        let names = kept.iter().map(|target| &target.node.name);
        let names = names.chain(self.skeleton.clips.iter().map(|clip| &clip.name));
        let names = names.flat_map(|name| name.bytes().filter(|&byte| byte != 0).chain([0]));
        Ok((words, names.collect()))
    }

    fn targets(&self, mut kept: Vec<bool>) -> Vec<Option<Target<'_>>> {
        let nodes = &self.skeleton.nodes;
        let mut reach = vec![0.0f64; nodes.len()];
        for section in self.sections {
            kept[section.node] = true;
            for &(bone, _, [low, high]) in &section.bones {
                for term in &self.bones[bone].0 {
                    kept[term.node] = true;
                    reach[term.node] = reach[term.node].max(low.abs().max(high.abs()).length());
                }
            }
        }
        for (index, node) in nodes.iter().enumerate().rev() {
            let length = node.as_read.w_axis.distance(nodes[node.parent].as_read.w_axis);
            kept[node.parent] |= kept[index];
            if reach[index] > 0.0 {
                reach[node.parent] = reach[node.parent].max(reach[index] + length);
            }
        }
        let mut count = 0;
        let target = |at: usize| {
            count += usize::from(kept[at]);
            let (node, reach) = (&nodes[at], reach[at] / self.diagonal);
            let stride = self.sizes[node.parent] * self.scale;
            kept[at].then(|| Target { node, index: count - 1, stride, reach })
        };
        (0..nodes.len()).map(target).collect()
    }
}
