//! What moves each corner of a mesh.

use super::Mesh;

/// The node that a corner belongs to, and the joints that carry it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Binding {
    /// The node whose mesh it is. A triangle's corners all have the same.
    pub node: u32,
    /// The heaviest first. Joints of different skins have different numbers.
    pub joints: [u32; 4],
    /// They add up to `u16::MAX`, or are all zero if only the node moves it.
    pub weights: [u16; 4],
}

/// A mesh at rest, with a binding for each corner.
///
/// Whatever changes the triangles keeps the bindings in step, and joins no corners of two nodes.
#[derive(Clone, Default)]
pub(crate) struct BoundMesh {
    pub mesh: Mesh,
    /// One entry for each of the mesh's triangles.
    pub bindings: Vec<[Binding; 3]>,
    /// The name of each surface that its file has, which may be empty.
    pub names: Vec<String>,
}

/// All of it on one node.
impl From<Mesh> for BoundMesh {
    fn from(mesh: Mesh) -> Self {
        Self { bindings: vec![Default::default(); mesh.triangles.len()], mesh, names: Vec::new() }
    }
}
