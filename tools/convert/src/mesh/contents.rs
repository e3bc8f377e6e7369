//! What a model's file has that options can name.

use std::fmt;
use std::path::Path;

use anyhow::Result;
use glam::DVec3;

use super::Mesh;
use super::skeleton::Motion;
use crate::Sources;

/// A file's extent, and its names. It prints as a report, with a line for each list that is not empty.
pub struct Contents {
    bounds: [DVec3; 2],
    materials: Vec<String>,
    meshes: Vec<String>,
    other_nodes: Vec<String>,
    clips: Vec<String>,
}

impl Contents {
    /// Reads a model. It gives no warnings, since converting it does.
    pub fn read(path: &Path) -> Result<Self> {
        let (bound, skeleton) = Mesh::read_bound(path, Motion::Still, &mut Sources::default())?;
        let mut has_mesh = vec![false; skeleton.nodes.len()];
        bound.bindings.iter().for_each(|corners| has_mesh[corners[0].node as usize] = true);
        let nodes = |wanted: bool| {
            let nodes = skeleton.nodes.iter().zip(&has_mesh).filter(|&(_, &has)| has == wanted);
            nodes.map(|(node, _)| node.name.clone()).collect()
        };
        Ok(Self {
            bounds: bound.mesh.bounds(),
            meshes: nodes(true),
            other_nodes: nodes(false),
            materials: bound.names,
            clips: skeleton.all_clips,
        })
    }
}

impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero drops the sign of a -0.
        let [low, high] = self.bounds.map(|corner| (corner * 1e3).round() / 1e3 + 0.0);
        let axes = [0, 1, 2].map(|axis| format!("{} to {}", low[axis], high[axis]));
        writeln!(f, "extent:   x {}, y {}, z {}, in the file's units", axes[0], axes[1], axes[2])?;
        for (label, names) in [
            ("materials:", &self.materials),
            ("meshes:", &self.meshes),
            ("other nodes:", &self.other_nodes),
            ("clips:", &self.clips),
        ] {
            let names: Vec<&str> =
                names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect();
            if !names.is_empty() {
                writeln!(f, "{label:<9} {}", names.join(", "))?;
            }
        }
        Ok(())
    }
}
