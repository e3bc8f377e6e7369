//! All that a level's file has besides its faces.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::{DMat4, DVec3};
use serde_json::Value;

use super::kind::{self, Kind};
use super::{BoundMesh, gltf, read_file};
use crate::Sources;

/// A glTF file's scene.
pub(crate) struct Layout {
    /// As it was written, so that `2.0` is still a float.
    pub json: Value,
    /// A root of our own, and then each node before its descendants. A binding names one of these.
    pub nodes: Vec<Placed>,
}

/// A node in the scene.
pub(crate) struct Placed {
    /// Its index in the file. The root has none.
    pub source: Option<usize>,
    /// The root is its own.
    pub parent: usize,
    /// From its space to the scene's.
    pub matrix: DMat4,
    /// Its mesh's lines, in the scene's space, with each end's place in the file's order.
    pub edges: Vec<[(usize, DVec3); 2]>,
}

impl Layout {
    /// The mesh's surface 0 has no material, and the file's materials follow.
    pub(crate) fn read(path: &Path, sources: &mut Sources) -> Result<(BoundMesh, Self)> {
        let bytes = read_file(path, sources)?;
        let mut parse = || {
            let is_gltf = matches!(kind::of(&bytes, path)?, Kind::Gltf);
            ensure!(is_gltf, "OBJ has no lamps or empties; export glTF, or use include_scenery!");
            let (bound, layout) = gltf::parse_level(&bytes, path, sources)?;
            ensure!(!bound.mesh.triangles.is_empty(), "it has no faces");
            Ok((bound, layout))
        };
        parse().with_context(|| path.display().to_string())
    }

    /// An item of one of the file's lists, or null.
    pub(crate) fn item<'a>(list: &'a Value, index: &Value) -> &'a Value {
        index.as_f64().filter(|&index| index >= 0.0).map_or(&Value::Null, |at| &list[at as usize])
    }

    /// The version of Blender's exporter, if that wrote the file.
    pub(crate) fn blender_version(&self) -> Option<Vec<u32>> {
        let generator = self.json["asset"]["generator"].as_str()?;
        let parts = generator.strip_prefix("Khronos glTF Blender I/O v")?.split('.');
        Some(parts.map_while(|part| part.parse().ok()).collect())
    }

    pub(crate) fn scene(&self) -> &Value {
        &self.json["scenes"][self.json["scene"].as_f64().unwrap_or(0.0) as usize]
    }

    /// A node as the file has it. The root's is null.
    pub(crate) fn node(&self, index: usize) -> &Value {
        self.nodes[index].source.map_or(&Value::Null, |at| &self.json["nodes"][at])
    }

    pub(crate) fn mesh(&self, node: usize) -> &Value {
        Self::item(&self.json["meshes"], &self.node(node)["mesh"])
    }

    pub(crate) fn camera(&self, node: usize) -> &Value {
        Self::item(&self.json["cameras"], &self.node(node)["camera"])
    }

    pub(crate) fn lamp(&self, node: usize) -> &Value {
        const LIGHTS: &str = "KHR_lights_punctual";
        let index = &self.node(node)["extensions"][LIGHTS]["light"];
        Self::item(&self.json["extensions"][LIGHTS]["lights"], index)
    }

    pub(crate) fn material(&self, surface: usize) -> &Value {
        surface.checked_sub(1).map_or(&Value::Null, |at| &self.json["materials"][at])
    }

    /// The node that has a node's name and properties. Blender before 3.2 put each lamp and camera
    /// in a child of its object, to turn it.
    pub(crate) fn object(&self, node: usize) -> usize {
        let parent = self.nodes[node].parent;
        let [own, above] = [node, parent].map(|it| self.node(it)["name"].as_str());
        let is_turned = own.and_then(|own| own.strip_suffix("_Orientation")).is_some_and(|stem| {
            let has_data = self.lamp(node).is_object() || self.camera(node).is_object();
            has_data && above.is_some_and(|above| above == stem) && self.mesh(parent).is_null()
        });
        if is_turned { parent } else { node }
    }

    /// A node's name, or else that of what it holds.
    pub(crate) fn name(&self, node: usize) -> String {
        let owners = [self.node(self.object(node)), self.camera(node), self.lamp(node)];
        let mut names = owners.into_iter().chain([self.mesh(node)]).map(|it| it["name"].as_str());
        match names.find_map(|name| name.filter(|name| !name.is_empty())) {
            Some(name) => name.into(),
            None => {
                let class = if self.camera(node).is_object() { "camera" } else { "node" };
                format!("{class}.{:03}", self.nodes[node].source.unwrap_or_default())
            }
        }
    }
}
