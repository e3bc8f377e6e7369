//! The tree of nodes, and the skins on it.

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DMat4, DQuat, DVec3, DVec4, Mat4, Vec3, Vec4};
use gltf::Document;
use rustc_hash::FxHashMap;

use super::data::Data;
use crate::mesh::check_number;
use crate::mesh::skeleton::{Channel, Joint, Node, Skeleton, Transform, nearest_turn};

/// A mesh in the scene.
pub(super) struct Instance<'a> {
    pub mesh: gltf::Mesh<'a>,
    /// The skeleton's.
    pub node: usize,
    pub skin: Option<gltf::Skin<'a>>,
    pub morph_weights: &'a [f32],
}

pub(super) struct Tree<'a> {
    pub skeleton: Skeleton,
    pub instances: Vec<Instance<'a>>,
    /// Where each of the file's nodes is in the skeleton.
    pub places: Vec<Option<usize>>,
    /// The joints of each skin that has been read.
    skins: FxHashMap<usize, Vec<u32>>,
}

impl<'a> Tree<'a> {
    /// The default scene. A file without a scene gives every mesh as it is.
    pub(super) fn read(document: &'a Document) -> Result<Self> {
        let mut tree = Self {
            skeleton: Skeleton::default(),
            instances: Vec::new(),
            places: vec![None; document.nodes().len()],
            skins: FxHashMap::default(),
        };
        let Some(scene) = document.default_scene().or_else(|| document.scenes().next()) else {
            tree.instances.extend(document.meshes().map(|mesh| {
                let morph_weights = mesh.weights().unwrap_or_default();
                Instance { mesh, node: 0, skin: None, morph_weights }
            }));
            return Ok(tree);
        };
        scene.nodes().try_for_each(|root| tree.add(root))?;

        // Some exporters leave the joints out of the scene. Meshes out there stay unseen.
        let (seen, nodes) = (tree.instances.len(), document.nodes().collect::<Vec<_>>());
        let mut parents = vec![None; nodes.len()];
        for node in &nodes {
            node.children().for_each(|child| parents[child.index()] = Some(node.index()));
        }
        let skins: Vec<_> = tree.instances.iter().filter_map(|it| it.skin.clone()).collect();
        for joint in skins.iter().flat_map(gltf::Skin::joints).map(|joint| joint.index()) {
            if tree.places[joint].is_none() {
                let line = std::iter::successors(Some(joint), |&node| parents[node]);
                tree.add(nodes[line.take(nodes.len()).last().unwrap_or(joint)].clone())?;
            }
        }
        tree.instances.truncate(seen);
        Ok(tree)
    }

    fn add(&mut self, root: gltf::Node<'a>) -> Result<()> {
        let mut pending = vec![(root, 0)];
        while let Some((node, parent)) = pending.pop() {
            let (index, place) = (node.index(), self.skeleton.nodes.len());
            ensure!(
                self.places[index].replace(place).is_none(),
                "node {index} is its own ancestor, or has two parents"
            );
            let (rest, local) = transform(&node);
            let as_read = self.skeleton.nodes[parent].as_read * local;
            let check =
                as_read.to_cols_array().into_iter().try_for_each(|it| check_number(it).map(drop));
            check.with_context(|| format!("node {index}"))?;
            let name = node.name().unwrap_or_default().into();
            self.skeleton.nodes.push(Node { name, parent, rest, as_read, full_scale: 1.0 });
            self.instances.extend(node.mesh().map(|mesh| {
                let morph_weights = node.weights().or(mesh.weights()).unwrap_or_default();
                Instance { mesh, node: place, skin: node.skin(), morph_weights }
            }));
            let children: Vec<_> = node.children().map(|child| (child, place)).collect();
            pending.extend(children.into_iter().rev());
        }
        Ok(())
    }

    /// Finds each node's full size, and has the mesh read at that size where rest would flatten it.
    /// Returns whether any node's matrix has a shear, which that loses.
    pub(super) fn unfold(&mut self) -> bool {
        let Skeleton { nodes, clips, .. } = &mut self.skeleton;
        let sheared = nodes.iter().any(|node| {
            let (made, read) = (nodes[node.parent].as_read * node.rest.matrix(), node.as_read);
            let size = read.to_cols_array()[..12].iter().fold(0.0, |most, it| it.abs().max(most));
            !DMat3::from_mat4(made).abs_diff_eq(DMat3::from_mat4(read), size / 500.0)
        });
        let mut largest = vec![0.0f64; nodes.len()];
        for track in clips.iter().flat_map(|clip| &clip.tracks) {
            for value in track.values.iter().filter(|_| track.channel == Channel::Scale) {
                largest[track.node] = largest[track.node].max(value.abs().max_element());
            }
        }
        for index in 1..nodes.len() {
            let (mut open, scale) = (nodes[index].rest, nodes[index].rest.scale());
            let full_scale = match scale.abs().max_element() {
                size if largest[index] > 8.0 * size => largest[index],
                0.0 => 1.0,
                size => size,
            };
            let scale =
                scale.map(|axis| if axis.abs() < full_scale * 1e-3 { full_scale } else { axis });
            open.0[Channel::Scale as usize] = scale.extend(0.0);
            nodes[index].as_read = nodes[nodes[index].parent].as_read * open.matrix();
            nodes[index].full_scale = full_scale;
        }
        sheared
    }

    /// The skeleton's number for each of a skin's joints. Skins share those that are the same.
    pub(super) fn joints(&mut self, data: &Data, skin: &gltf::Skin<'_>) -> Result<Vec<u32>> {
        if let Some(known) = self.skins.get(&skin.index()) {
            return Ok(known.clone());
        }
        let matrices = match skin.inverse_bind_matrices() {
            Some(accessor) => data.read::<16>(&accessor)?,
            None => vec![DMat4::IDENTITY.to_cols_array(); skin.joints().count()],
        };
        ensure!(
            matrices.len() >= skin.joints().count(),
            "it has fewer inverse bind matrices than joints"
        );
        let (all, mut numbers) = (&mut self.skeleton.joints, Vec::new());
        let earlier = all.len();
        for (node, matrix) in skin.joints().zip(&matrices) {
            let node = self.places[node.index()].context("a joint is its own ancestor")?;
            let joint = Joint { node, inverse_bind: DMat4::from_cols_array(matrix) };
            let known = all[..earlier].iter().position(|other| *other == joint);
            numbers.push(known.unwrap_or(all.len()) as u32);
            all.extend(known.is_none().then_some(joint));
        }
        self.skins.insert(skin.index(), numbers.clone());
        Ok(numbers)
    }
}

/// A node's transform in parts, and as a matrix.
fn transform(node: &gltf::Node<'_>) -> (Transform, DMat4) {
    match node.transform() {
        gltf::scene::Transform::Decomposed { translation, rotation, scale } => {
            let [translation, scale] =
                [translation, scale].map(|axes| Vec3::from(axes).as_dvec3().extend(0.0));
            let rotation = Vec4::from(rotation).as_dvec4().normalize_or(DVec4::W);
            let parts = Transform([translation, rotation, scale]);
            (parts, parts.matrix())
        }
        gltf::scene::Transform::Matrix { matrix } => {
            let matrix = Mat4::from_cols_array_2d(&matrix).as_dmat4();
            let linear = DMat3::from_mat4(matrix);
            let mut turn = nearest_turn(linear);
            turn.z_axis *= turn.determinant().signum();
            let scale = DVec3::from_array([0, 1, 2].map(|at| linear.col(at).dot(turn.col(at))));
            let rotation = DVec4::from(DQuat::from_mat3(&turn)).normalize_or(DVec4::W);
            (Transform([matrix.w_axis.with_w(0.0), rotation, scale.extend(0.0)]), matrix)
        }
    }
}
