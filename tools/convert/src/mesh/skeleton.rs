//! A file's nodes, the joints of its skins, and its clips, in floating point.

use anyhow::{Result, anyhow};
use glam::{DMat3, DMat4, DQuat, DVec3, DVec4};

use super::Binding;

/// What to read of a file's movement.
#[derive(Clone, Copy)]
pub(crate) enum Motion<'a> {
    /// None: the mesh is at rest.
    Still,
    /// These clips, or all. A node that is flattened at rest is read at its full size.
    Clips(Option<&'a [String]>),
}

/// What moves a mesh.
#[derive(Clone)]
pub(crate) struct Skeleton {
    /// A root of our own, and then each node before its descendants.
    pub nodes: Vec<Node>,
    /// What [`Binding::joints`] indexes.
    pub joints: Vec<Joint>,
    pub clips: Vec<Clip>,
    /// The name of each clip in the file, whether or not it was read.
    pub all_clips: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub name: String,
    /// The root is its own.
    pub parent: usize,
    pub rest: Transform,
    /// From its space to the file's, as the mesh was read.
    pub as_read: DMat4,
    /// The scale, against its parent's, that counts as its full size.
    pub full_scale: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Joint {
    pub node: usize,
    /// From the mesh's space to the node's.
    pub inverse_bind: DMat4,
}

/// A value for each [`Channel`].
#[derive(Clone, Copy)]
pub(crate) struct Transform(pub [DVec4; 3]);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Channel {
    Translation,
    Rotation,
    Scale,
}

#[derive(Clone)]
pub(crate) struct Clip {
    pub name: String,
    pub seconds: f64,
    pub tracks: Vec<Track>,
}

/// The keys of one channel of one node. There is at least one.
#[derive(Clone)]
pub(crate) struct Track {
    pub node: usize,
    pub channel: Channel,
    pub times: Vec<f64>,
    pub values: Vec<DVec4>,
    pub curve: Curve,
}

#[derive(Clone)]
pub(crate) enum Curve {
    Step,
    Linear,
    /// Each key's tangents, in and out.
    Cubic(Vec<[DVec4; 2]>),
}

impl Default for Skeleton {
    fn default() -> Self {
        let (rest, as_read) = (Transform::IDENTITY, DMat4::IDENTITY);
        let root = Node { name: String::new(), parent: 0, rest, as_read, full_scale: 1.0 };
        Self { nodes: vec![root], joints: Vec::new(), clips: Vec::new(), all_clips: Vec::new() }
    }
}

impl Skeleton {
    /// Each node's matrix, to the file's space: at a time in a clip, or else at rest.
    pub fn pose(&self, moment: Option<(&Clip, f64)>) -> Vec<DMat4> {
        let mut locals: Vec<Transform> = self.nodes.iter().map(|node| node.rest).collect();
        if let Some((clip, time)) = moment {
            for track in &clip.tracks {
                locals[track.node].0[track.channel as usize] = track.at(time);
            }
        }
        let mut matrices = vec![DMat4::IDENTITY; locals.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            matrices[index] = matrices[node.parent] * locals[index].matrix();
        }
        matrices
    }

    /// The joints that carry a corner, with their weights. A node carries its own mesh as a joint would.
    pub fn influences(&self, binding: &Binding) -> Vec<(Joint, f64)> {
        if binding.weights[0] == 0 {
            let node = binding.node as usize;
            return vec![(Joint { node, inverse_bind: DMat4::IDENTITY }, 1.0)];
        }
        let pairs = binding.joints.into_iter().zip(binding.weights).filter(|pair| pair.1 > 0);
        let share = |weight: u16| f64::from(weight) / f64::from(u16::MAX);
        pairs.map(|(joint, weight)| (self.joints[joint as usize], share(weight))).collect()
    }
}

impl Transform {
    pub const IDENTITY: Self = Self([DVec4::ZERO, DVec4::W, DVec4::new(1.0, 1.0, 1.0, 0.0)]);

    pub fn scale(&self) -> DVec3 {
        self.0[Channel::Scale as usize].truncate()
    }

    pub fn matrix(&self) -> DMat4 {
        let [translation, rotation, scale] = self.0;
        let rotation = DQuat::from_vec4(rotation);
        DMat4::from_scale_rotation_translation(scale.truncate(), rotation, translation.truncate())
    }
}

impl Track {
    /// The value at a time, by glTF's rules.
    pub fn at(&self, time: f64) -> DVec4 {
        let next = self.times.partition_point(|&key| key <= time);
        if next == 0 || next == self.times.len() {
            return self.values[next.saturating_sub(1)];
        }
        let (from, to) = (self.values[next - 1], self.values[next]);
        let span = self.times[next] - self.times[next - 1];
        let t = (time - self.times[next - 1]) / span;
        let turns = self.channel == Channel::Rotation;
        match &self.curve {
            Curve::Step => from,
            Curve::Linear if turns => DQuat::from_vec4(from).slerp(DQuat::from_vec4(to), t).into(),
            Curve::Linear => from.lerp(to, t),
            Curve::Cubic(tangents) => {
                let (leaving, arriving) = (tangents[next - 1][1], tangents[next][0]);
                let value = from.lerp(to, t * t * (3.0 - 2.0 * t))
                    + (leaving * (1.0 - t) - arriving * t) * (span * t * (1.0 - t));
                if turns { value.normalize_or(from) } else { value }
            }
        }
    }
}

/// The index of a name, or else of one that ends with a bar and that name, as `Armature|Walk` does.
pub(crate) fn find_name<'a>(
    what: &str,
    wanted: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize> {
    let ends_so = |name: &str| name.strip_suffix(wanted).is_some_and(|rest| rest.ends_with('|'));
    let exact = names.clone().position(|name| name == wanted);
    exact.or_else(|| names.clone().position(ends_so)).ok_or_else(|| {
        match &names.filter(|name| !name.is_empty()).collect::<Vec<_>>()[..] {
            [] => anyhow!("it has no {what} named `{wanted}`, nor any other"),
            all => anyhow!("it has no {what} named `{wanted}`; it has {}", all.join(", ")),
        }
    })
}

/// A matrix without its scale and shear, but with any mirroring. The y axis keeps its direction, as
/// it does when the console lights a stretched node.
pub(crate) fn nearest_turn(matrix: DMat3) -> DMat3 {
    let [x, y, z] = [0, 1, 2].map(|axis| matrix.col(axis).normalize_or_zero());
    let y = y.normalize_or(z.cross(x).normalize_or_zero());
    let Some(ahead) = x.normalize_or(y.cross(z)).cross(y).try_normalize() else {
        return DMat3::IDENTITY;
    };
    DMat3::from_cols(y.cross(ahead), y, if ahead.dot(z) < 0.0 { -ahead } else { ahead })
}
