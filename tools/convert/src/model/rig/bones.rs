//! Choosing the one matrix that the hardware allows each vertex.
//!
//! A vertex with several weights takes the joint that follows it best through the clips. Where that
//! strays too far, vertices share blends of joints, which the console works out as further bones.

use glam::{DMat3, DMat4, DVec3};
use rustc_hash::FxHashMap;

use crate::mesh::skeleton::{Joint, Skeleton, nearest_turn};
use crate::mesh::{self, Binding, BoundMesh, Triangle};
use crate::sort::{self, Arrange};

const MOST_BLENDS: usize = 64;
const MOST_POSES: usize = 256;
/// The most vertices times poses that are weighed.
const EFFORT: usize = 2_000_000;
/// What a blend's weights add up to.
const WHOLE: u16 = 256;
/// The parts that weights are rounded to. Quarters let the most vertices share a blend, so finer
/// ones are tried only if those are not enough.
const GRAINS: [&[u16]; 2] = [&[4], &[4, 8, 16, WHOLE]];

/// The nodes that a matrix is made from. A vertex is in the space of the first.
pub(super) struct Bone(pub Vec<Term>);

pub(super) struct Term {
    pub node: usize,
    pub weight: f64,
    /// From the first term's space to this node's.
    pub before: DMat4,
}

/// A mesh with every corner in its bone's space, in which the node's full size is 1.
pub(super) struct Skinning {
    pub bones: Vec<Bone>,
    pub triangles: Vec<(Triangle, [usize; 3])>,
    /// Whether each bone is mirrored, as the mesh was read.
    pub mirrored: Vec<bool>,
    /// How far vertices stray on average in the worst pose, as a share of their diagonal.
    pub error: f64,
}

/// Joints and their parts of the whole, the heaviest first.
type Mix = Vec<(u32, u16)>;

#[derive(Clone)]
struct Vertex {
    binding: Binding,
    /// In the mesh's own space.
    position: DVec3,
    /// What might carry it, and how far that strays in all the poses together.
    mixes: Vec<(Mix, f64)>,
    chosen: usize,
}

/// `sizes` has each node's full size. `tolerance` is a share of the skinned vertices' diagonal.
pub(super) fn choose(
    bound: &BoundMesh,
    skeleton: &Skeleton,
    sizes: &[f64],
    tolerance: f64,
) -> Skinning {
    // Corners at one place must choose alike, or the mesh would crack.
    let (mut known, mut vertices) = (FxHashMap::default(), Vec::new());
    let mut number = |position: DVec3, mut binding: Binding| {
        binding.node = if binding.weights[0] == 0 { binding.node } else { 0 };
        *known.entry((mesh::key(position), binding)).or_insert_with(|| {
            let position = unbind(skeleton, &binding, position);
            vertices.push(Vertex { binding, position, mixes: Vec::new(), chosen: 0 });
            vertices.len() - 1
        })
    };
    let both = || bound.mesh.triangles.iter().zip(&bound.bindings);
    let numbers: Vec<[usize; 3]> = both()
        .map(|(it, bindings)| [0, 1, 2].map(|at| number(it.corners[at].position, bindings[at])))
        .collect();
    let skinned = both().filter(|(_, bindings)| bindings[0].weights[0] > 0);
    let [low, high] = mesh::bounds(skinned.flat_map(|(triangle, _)| triangle.positions()));
    let (diagonal, mut error) = (low.distance(high), f64::INFINITY);
    for grains in GRAINS {
        let mut tried = vertices.clone();
        for vertex in &mut tried {
            (vertex.mixes, vertex.chosen) = (mixes(&vertex.binding, grains), 0);
        }
        let left = improve(&mut tried, skeleton, tolerance * diagonal) / diagonal;
        // A mesh with no extent has no error to speak of.
        let left = if left.is_finite() { left } else { 0.0 };
        if left < error {
            (vertices, error) = (tried, left);
        }
        if error <= tolerance {
            break;
        }
    }

    let into_node =
        |joint: Joint| DMat4::from_scale(DVec3::splat(sizes[joint.node])) * joint.inverse_bind;
    let (mut bones, mut known) = (Vec::new(), FxHashMap::default());
    let mut settle = |vertex: &Vertex| {
        let mix = vertex.mixes.get(vertex.chosen).map_or(&[][..], |mix| &mix.0);
        let joint = |&(joint, _): &(u32, u16)| skeleton.joints[joint as usize];
        let first = mix.first().map_or_else(|| skeleton.influences(&vertex.binding)[0].0, joint);
        let blend = if mix.len() > 1 { mix } else { &[] };
        let bone = *known.entry((first.node, blend.to_vec())).or_insert_with(|| {
            let whole = Term { node: first.node, weight: 1.0, before: DMat4::IDENTITY };
            let others = blend.iter().skip(1).map(|share| Term {
                node: joint(share).node,
                weight: f64::from(share.1) / f64::from(WHOLE),
                before: into_node(joint(share)) * into_node(first).inverse(),
            });
            bones.push(Bone([whole].into_iter().chain(others).collect()));
            bones.len() - 1
        });
        (bone, into_node(first).transform_point3(vertex.position))
    };
    let settled: Vec<_> = vertices.iter().map(&mut settle).collect();

    // Normals are stored so that the light is exact at rest, however a node is stretched there.
    let turn = |bone: &Bone| {
        let matrix =
            |term: &Term| skeleton.nodes[term.node].as_read * term.before / sizes[term.node];
        let first = matrix(&bone.0[0]);
        let others = bone.0[1..].iter().map(|term| (matrix(term) - first) * term.weight);
        nearest_turn(DMat3::from_mat4(others.fold(first, |sum, other| sum + other)))
    };
    let turns: Vec<DMat3> = bones.iter().map(turn).collect();
    let localise = |(&triangle, numbers): (&Triangle, [usize; 3])| {
        let mut triangle = triangle;
        for (corner, number) in triangle.corners.iter_mut().zip(numbers) {
            let (bone, position) = settled[number];
            (corner.position, corner.normal) = (position, turns[bone].transpose() * corner.normal);
        }
        (triangle, numbers.map(|number| settled[number].0))
    };
    let triangles = bound.mesh.triangles.iter().zip(numbers).map(localise).collect();
    let mirrored = turns.iter().map(|turn| turn.determinant() < 0.0).collect();
    Skinning { bones, triangles, mirrored, error }
}

/// From the scene as it was read, back to the mesh's own space.
fn unbind(skeleton: &Skeleton, binding: &Binding, position: DVec3) -> DVec3 {
    let influences = skeleton.influences(binding);
    let skin = |joint: &Joint| skeleton.nodes[joint.node].as_read * joint.inverse_bind;
    let blended = influences.iter().map(|(joint, weight)| skin(joint) * *weight).sum();
    let back = |matrix: DMat4| matrix.inverse().transform_point3(position);
    let tries = [blended, skin(&influences[0].0)].map(back);
    tries.into_iter().find(|point| point.is_finite()).unwrap_or_default()
}

/// Each joint alone, the two heaviest in the ways that neighbours may share, and the nearest blend
/// of each grain.
fn mixes(binding: &Binding, grains: &[u16]) -> Vec<(Mix, f64)> {
    let count = binding.weights.iter().filter(|&&weight| weight > 0).count();
    let mut all: Vec<[u16; 4]> = Vec::new();
    all.extend((0..count).map(|at| std::array::from_fn(|it| WHOLE * u16::from(it == at))));
    if count > 1 {
        all.extend([[2, 2, 0, 0], [3, 1, 0, 0]].map(|quarters| quarters.map(|it| it * WHOLE / 4)));
        for &grain in grains {
            let (step, unit) = (WHOLE / grain, (1 << 16) / i32::from(WHOLE));
            let mut nearest = binding.weights.map(|weight| weight / (unit as u16 * step) * step);
            while nearest.iter().sum::<u16>() < WHOLE {
                let owed =
                    |&at: &usize| i32::from(binding.weights[at]) - i32::from(nearest[at]) * unit;
                nearest[(0..count).rev().max_by_key(owed).unwrap_or(0)] += step;
            }
            all.extend((!all.contains(&nearest)).then_some(nearest));
        }
    }
    let mix = |parts: [u16; 4]| {
        let mut mix: Mix = binding.joints.into_iter().zip(parts).filter(|it| it.1 > 0).collect();
        mix.arrange_by_key(|&(joint, parts)| (WHOLE - parts, joint));
        (mix, 0.0)
    };
    all.into_iter().map(mix).collect()
}

impl Vertex {
    /// How far a mix leaves it from where its own weights put it, given each joint's matrix.
    fn error(&self, mix: usize, pose: &[DMat4]) -> f64 {
        let share = |(&joint, &weight): (&u32, &u16)| {
            let given = self.mixes[mix].0.iter().find(|it| it.0 == joint).map_or(0, |it| it.1);
            let excess =
                f64::from(given) / f64::from(WHOLE) - f64::from(weight) / f64::from(u16::MAX);
            pose[joint as usize].transform_point3(self.position) * excess
        };
        let pairs = self.binding.joints.iter().zip(&self.binding.weights);
        pairs.filter(|pair| *pair.1 > 0).map(share).sum::<DVec3>().length()
    }
}

/// Adds the blend that helps most, until no pose's mean error is over the tolerance. Gives the worst
/// that is left.
fn improve(vertices: &mut [Vertex], skeleton: &Skeleton, tolerance: f64) -> f64 {
    let skinned = vertices.iter().filter(|vertex| !vertex.mixes.is_empty()).count();
    let mut torn: Vec<_> = vertices.iter_mut().filter(|vertex| vertex.mixes.len() > 1).collect();
    if torn.is_empty() {
        return 0.0;
    }
    let poses =
        poses(skeleton, (EFFORT / torn.len().max(skeleton.joints.len())).clamp(2, MOST_POSES));
    let mut totals = vec![0.0; poses.len()];
    let tally = |totals: &mut [f64], vertex: &Vertex, sign: f64| {
        for (total, pose) in totals.iter_mut().zip(&poses) {
            *total += sign * vertex.error(vertex.chosen, pose);
        }
    };
    for vertex in &mut torn {
        for mix in 0..vertex.mixes.len() {
            vertex.mixes[mix].1 = poses.iter().map(|pose| vertex.error(mix, pose)).sum();
        }
        // Joints that no clip parts are as good as each other, and then the heaviest stays.
        let singles = (0..vertex.mixes.len()).filter(|&at| vertex.mixes[at].0.len() == 1);
        let gains = |best: usize, at: usize| vertex.mixes[at].1 + tolerance < vertex.mixes[best].1;
        vertex.chosen = singles.fold(0, |best, at| if gains(best, at) { at } else { best });
        tally(&mut totals, vertex, 1.0);
    }

    let is_usable =
        |mix: &Mix| skeleton.joints[mix[0].0 as usize].inverse_bind.inverse().is_finite();
    for _ in 0..MOST_BLENDS {
        if totals.iter().all(|total| *total <= tolerance * skinned as f64) {
            break;
        }
        let mut gains = FxHashMap::<&Mix, f64>::default();
        for vertex in &torn {
            let now = vertex.mixes[vertex.chosen].1;
            for (mix, error) in vertex.mixes.iter().filter(|it| it.0.len() > 1 && it.1 < now) {
                *gains.entry(mix).or_default() += now - error;
            }
        }
        let best = sort::entries(gains)
            .into_iter()
            .filter(|it| is_usable(it.0))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let Some(best) = best.map(|best| best.0.clone()) else { break };
        for vertex in &mut torn {
            let now = vertex.mixes[vertex.chosen].1;
            if let Some(at) = vertex.mixes.iter().position(|it| it.0 == best && it.1 < now) {
                tally(&mut totals, vertex, -1.0);
                vertex.chosen = at;
                tally(&mut totals, vertex, 1.0);
            }
        }
    }
    totals.into_iter().fold(0.0, f64::max) / skinned as f64
}

/// Each joint's skinning matrix, at rest and at about `most` moments of the clips.
fn poses(skeleton: &Skeleton, most: usize) -> Vec<Vec<DMat4>> {
    let steps = (most / skeleton.clips.len().max(1)).clamp(1, 24);
    let clips = skeleton.clips.iter().step_by(skeleton.clips.len().div_ceil(most).max(1));
    let moments = clips.flat_map(|clip| {
        (1..=steps).map(move |step| Some((clip, clip.seconds * step as f64 / steps as f64)))
    });
    let skin = |nodes: Vec<DMat4>| {
        skeleton.joints.iter().map(|joint| nodes[joint.node] * joint.inverse_bind).collect()
    };
    [None].into_iter().chain(moments).map(|moment| skin(skeleton.pose(moment))).collect()
}
