//! Small glTF files, made to order.

use glam::{DMat4, DQuat, DVec3};
use serde_json::{Value, json};

pub struct File {
    pub json: Value,
    binary: Vec<u8>,
}

impl File {
    /// A scene of the nodes that are no other's children.
    pub fn new(nodes: Value) -> Self {
        let all = nodes.as_array().unwrap();
        let is_child = |at: usize| {
            all.iter().any(|it| it["children"].as_array().is_some_and(|it| it.contains(&at.into())))
        };
        let roots: Vec<_> = (0..all.len()).filter(|&at| !is_child(at)).collect();
        let json =
            json!({"asset": {"version": "2.0"}, "scenes": [{"nodes": roots}], "nodes": nodes});
        Self { json, binary: Vec::new() }
    }

    /// With mesh 0 a triangle that faces +z, from the origin to +x and +y.
    pub fn with_triangle(nodes: Value) -> Self {
        let mut file = Self::new(nodes);
        let position = file.floats(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
        file.put("meshes", json!({"primitives": [{"attributes": {"POSITION": position}}]}));
        file
    }

    pub fn put(&mut self, table: &str, item: Value) -> usize {
        let table = self.json.as_object_mut().unwrap().entry(table).or_insert(json!([]));
        table.as_array_mut().unwrap().push(item);
        table.as_array().unwrap().len() - 1
    }

    pub fn view(&mut self, bytes: impl IntoIterator<Item = u8>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        let view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start});
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.put("bufferViews", view)
    }

    pub fn floats<const N: usize>(&mut self, rows: &[[f64; N]]) -> usize {
        let view = self.view(rows.as_flattened().iter().flat_map(|&it| (it as f32).to_le_bytes()));
        let kind = match N {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{N}"),
        };
        self.put(
            "accessors",
            json!({"bufferView": view, "componentType": 5126, "count": rows.len(), "type": kind}),
        )
    }

    /// Adds a track to a clip, with a key each second.
    pub fn track<const N: usize>(
        &mut self,
        clip: &str,
        (node, path): (usize, &str),
        curve: &str,
        values: &[[f64; N]],
    ) {
        let count = values.len() / if curve == "CUBICSPLINE" { 3 } else { 1 };
        let input = self.floats(&(0..count).map(|second| [second as f64]).collect::<Vec<_>>());
        let output = self.floats(values);
        let known = self.json["animations"]
            .as_array()
            .and_then(|all| all.iter().position(|it| it["name"] == clip));
        let at = known.unwrap_or_else(|| {
            self.put("animations", json!({"name": clip, "samplers": [], "channels": []}))
        });
        let clip = &mut self.json["animations"][at];
        let channel = json!({"sampler": clip["samplers"].as_array().unwrap().len(), "target": {"node": node, "path": path}});
        clip["channels"].as_array_mut().unwrap().push(channel);
        clip["samplers"]
            .as_array_mut()
            .unwrap()
            .push(json!({"input": input, "output": output, "interpolation": curve}));
    }

    /// A ribbon up a chain of bones, 4 units long, under an armature of some scale. `Curl` bends it.
    pub fn snake(bones: usize, armature: f64) -> Self {
        let length = 4.0 / bones as f64;
        let mut nodes: Vec<Value> = (0..bones)
            .map(|at| json!({"name": format!("Bone{at}"), "translation": [0, length / armature, 0], "children": [at + 1]}))
            .collect();
        nodes.push(json!({"name": "Tip"}));
        nodes.push(json!({"children": [0], "scale": [armature, armature, armature]}));
        nodes.push(json!({"name": "Snake", "mesh": 0, "skin": 0, "translation": [9, 9, 9]}));
        let mut file = Self::new(nodes.into());

        let steps = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];
        let corners: Vec<_> =
            (0..bones - 1).flat_map(|at| steps.map(|(up, side)| (at + up, side))).collect();
        let place =
            |&(at, side): &(usize, u8)| [f64::from(side) * 0.5, (at + 1) as f64 * length, 0.0];
        let position = file.floats(&corners.iter().map(place).collect::<Vec<_>>());
        let weights = file.floats(&vec![[0.6, 0.4, 0.0, 0.0]; corners.len()]);
        let view = file
            .view(corners.iter().flat_map(|it| [it.0 as u8, it.0.saturating_sub(1) as u8, 0, 0]));
        let joints = json!({"bufferView": view, "componentType": 5121, "count": corners.len(), "type": "VEC4"});
        let joints = file.put("accessors", joints);
        let attributes = json!({"POSITION": position, "JOINTS_0": joints, "WEIGHTS_0": weights});
        file.put("meshes", json!({"primitives": [{"attributes": attributes}]}));
        let bind = |at: usize| {
            let up = DVec3::Y * length * (at + 1) as f64;
            DMat4::from_scale_rotation_translation(DVec3::splat(armature), DQuat::IDENTITY, up)
                .inverse()
                .to_cols_array()
        };
        let binds = file.floats(&(0..bones).map(bind).collect::<Vec<_>>());
        file.put(
            "skins",
            json!({"joints": (0..bones).collect::<Vec<_>>(), "inverseBindMatrices": binds}),
        );
        let bent = DQuat::from_rotation_z(4.0 / bones as f64).to_array();
        (0..bones).for_each(|at| {
            file.track("Rig|Curl", (at, "rotation"), "LINEAR", &[[0.0, 0.0, 0.0, 1.0], bent])
        });
        file
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json.clone();
        json["buffers"] = json!([{"byteLength": self.binary.len()}]);
        let mut text = json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        let header = [
            *b"glTF",
            word(2),
            word(28 + text.len() + self.binary.len()),
            word(text.len()),
            *b"JSON",
        ];
        [header.as_flattened(), &text, &word(self.binary.len()), b"BIN\0", &self.binary].concat()
    }
}
