//! Every node's matrix at one moment.

use super::animator::LAYERS;
use super::keys::{Local, Reader};
use super::node_matrix::NodeMatrix;
use super::{Animator, Node, RigData};
use crate::assets::rig::NodeRecord;
use crate::math::{F32, Mat4x3, Vec3};

/// The matrices of a rig of up to `N` nodes, and which of them are hidden.
///
/// It takes 53 bytes a node, and the stack has 15 KiB. So keep one, and have each character
/// [`animate`](Self::animate) it just before it is drawn.
///
/// ```
/// # use ferrids::{animation::{Animator, Pose}, prelude::*};
/// fn draw_crowd(gl: &mut Gl<impl Sink>, rig: &Rig, crowd: &[(Vec3, Animator)]) {
///     let mut pose = Pose::<32>::new();
///     for (position, animator) in crowd {
///         pose.animate(rig, animator);
///         gl.with_matrix(|gl| {
///             gl.translate(*position);
///             gl.draw_rig(rig, &pose);
///         });
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Pose<const N: usize> {
    /// In the units of the rig's lists.
    nodes: [NodeMatrix; N],
    hidden: [bool; N],
    count: usize,
    /// From those units to the game's.
    scale: F32,
}

/// Where a game puts a node, for [`Pose::animate_with`]. The node's descendants follow it.
///
/// ```
/// use ferrids::animation::{Animator, Placement, Pose};
/// use ferrids::prelude::*;
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
///
/// let (hand, handle) = (WIZARD.node("Hand.R"), vec3!(0.5, 1, 0));
/// let reach = Placement::Absolute(Mat4x3::translation(handle));
/// let mut pose = Pose::<{ WIZARD.node_count() }>::new();
/// pose.animate_with(&WIZARD, &Animator::new(), &[(hand, reach)]);
/// assert!((pose.position(hand) - handle).length() < fx!(0.01));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// A change along the node's own axes, on top of what the clip does: a turn of the head.
    Relative(Mat4x3),
    /// The node's matrix in the rig's space, whatever its parent and the clip do.
    Absolute(Mat4x3),
}

impl<const N: usize> Pose<N> {
    /// One with nothing hidden, which must be animated before it is used.
    pub const fn new() -> Self {
        Self { nodes: [NodeMatrix::IDENTITY; N], hidden: [false; N], count: 0, scale: F32::ONE }
    }

    /// Works out every matrix for the animator's present moment. What is hidden stays so.
    ///
    /// Panics if the rig has over `N` nodes.
    #[track_caller]
    pub fn animate(&mut self, rig: &RigData<'_>, animator: &Animator) {
        self.animate_with(rig, animator, &[]);
    }

    /// As [`animate`](Self::animate), with some nodes placed by the game.
    #[track_caller]
    pub fn animate_with(
        &mut self,
        rig: &RigData<'_>,
        animator: &Animator,
        placements: &[(Node, Placement)],
    ) {
        let count = rig.node_count();
        assert!(count <= N, "the rig needs a `Pose<{count}>`, and this is a `Pose<{N}>`");
        (self.count, self.scale) = (count, rig.meshes.scale);
        animate(&mut self.nodes[..count], rig, animator, placements);
    }

    /// From a node's space to the rig's. Its last row is the node's position.
    ///
    /// The node's size at rest counts as 1, so an armature's scale of 100 is not in it. To draw
    /// there, use [`Gl::with_node`](crate::gl::Gl::with_node).
    #[track_caller]
    pub fn matrix(&self, node: Node) -> Mat4x3 {
        self.placed(node).matrix
    }

    /// Where a node is, in the rig's space.
    #[track_caller]
    pub fn position(&self, node: Node) -> Vec3 {
        self.matrix(node).rows[3].into()
    }

    /// Leaves out the meshes of a node and of its descendants. A skinned mesh goes with its own
    /// node, and not with its bones.
    #[track_caller]
    pub fn hide(&mut self, node: Node) {
        self.hidden[node.index()] = true;
    }

    /// Undoes [`hide`](Self::hide).
    #[track_caller]
    pub fn show(&mut self, node: Node) {
        self.hidden[node.index()] = false;
    }

    /// Shows every node.
    pub fn show_all(&mut self) {
        self.hidden = [false; N];
    }

    /// In the game's units.
    #[track_caller]
    pub(crate) fn placed(&self, node: Node) -> NodeMatrix {
        let placed = self.nodes[..self.count].get(node.index());
        scaled(*placed.expect("the pose has not been animated with that node's rig"), self.scale)
    }

    /// Each node's matrix in the units of the lists, and whether the node itself is hidden.
    #[track_caller]
    pub(crate) fn of(&self, rig: &RigData<'_>) -> (&[NodeMatrix], &[bool]) {
        assert!(self.count == rig.node_count(), "the pose has not been animated with this rig");
        (&self.nodes[..self.count], &self.hidden[..self.count])
    }
}

impl<const N: usize> Default for Pose<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl RigData<'_> {
    /// As [`Pose::matrix`], for the rest pose: where the file has a node, such as a level's start.
    #[track_caller]
    pub fn rest_matrix(&self, node: Node) -> Mat4x3 {
        scaled(self.at_rest(node.index()), self.meshes.scale).matrix
    }

    /// In the units of the lists.
    #[track_caller]
    pub(crate) fn at_rest(&self, node: usize) -> NodeMatrix {
        assert!(node < self.nodes.len(), "the node is another rig's");
        let locals = self.line(node).map(|node| Local::at_rest(&self.nodes[node]).matrix());
        locals.reduce(|placed, parent| placed.within(&parent)).unwrap_or(NodeMatrix::IDENTITY)
    }

    /// A node and its ancestors, without the root.
    pub(crate) fn line(&self, node: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(node), |&node| Some(self.nodes[node][0] as usize))
            .take_while(|&node| node != 0)
    }
}

fn scaled(mut placed: NodeMatrix, scale: F32) -> NodeMatrix {
    placed.matrix.rows[3] = placed.matrix.rows[3].map(|axis| axis.wrapping_mul(scale));
    placed
}

/// Apart from `Pose`, so that there is one copy for every `N`.
#[inline(never)]
#[track_caller]
fn animate(
    nodes: &mut [NodeMatrix],
    rig: &RigData<'_>,
    animator: &Animator,
    placements: &[(Node, Placement)],
) {
    let mut layers = [(Reader::default(), F32::ONE); LAYERS];
    for (state, layer) in layers.iter_mut().zip(animator.layers()) {
        if let Some(clip) = layer.clip {
            state.0 = Reader::new(rig, clip, layer.time());
        }
        state.1 = layer.weight();
    }
    let [(first, _), later @ ..] = &mut layers;
    let later = &mut later[..animator.layers().len().saturating_sub(1)];

    nodes[0] = NodeMatrix::IDENTITY;
    for (index, record) in rig.nodes.iter().enumerate() {
        if index > 0 {
            let mut local = first.read(index, record);
            for (reader, weight) in &mut *later {
                local = fade(local, reader, *weight, index, record);
            }
            nodes[index] = local.matrix().within(&nodes[record[0] as usize]);
        }
        for (_, placement) in placements.iter().filter(|(node, _)| node.index() == index) {
            place(&mut nodes[index], placement, rig.meshes.scale);
        }
    }
}

#[inline(never)]
fn fade(
    mut local: Local,
    reader: &mut Reader<'_>,
    weight: F32,
    node: usize,
    record: &NodeRecord,
) -> Local {
    local.blend(&reader.read(node, record), weight);
    local
}

#[inline(never)]
fn place(node: &mut NodeMatrix, placement: &Placement, scale: F32) {
    let (Placement::Relative(mut matrix) | Placement::Absolute(mut matrix)) = *placement;
    matrix.rows[3] = matrix.rows[3].map(|axis| axis / scale);
    let given = NodeMatrix::new(matrix);
    *node = if matches!(placement, Placement::Relative(_)) { given.within(node) } else { given };
}
