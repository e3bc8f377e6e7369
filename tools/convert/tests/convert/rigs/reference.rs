//! glTF's own skinning, in floating point, from the specification. It shares no code with the converter.

use glam::{DMat4, DQuat, DVec3, DVec4};
use serde_json::Value;

pub struct Glb {
    json: Value,
    binary: Vec<u8>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], |items| items)
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap_or(0) as usize
}

fn numbers(value: &Value) -> Option<Vec<f64>> {
    Some(value.as_array()?.iter().map(|number| number.as_f64().unwrap()).collect())
}

impl Glb {
    pub fn new(bytes: &[u8]) -> Self {
        let end = 20 + u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
        Self {
            json: serde_json::from_slice(&bytes[20..end]).unwrap(),
            binary: bytes[end + 8..].into(),
        }
    }

    /// Each one's name and duration.
    pub fn clips(&self) -> Vec<(String, f64)> {
        let clip = |clip: &Value| {
            let ends =
                list(&clip["samplers"]).iter().map(|it| self.read(&it["input"]).pop().unwrap()[0]);
            (clip["name"].as_str().unwrap().into(), ends.fold(0.0, f64::max))
        };
        list(&self.json["animations"]).iter().map(clip).collect()
    }

    fn read(&self, accessor: &Value) -> Vec<Vec<f64>> {
        let accessor = &self.json["accessors"][index(accessor)];
        let view = &self.json["bufferViews"][index(&accessor["bufferView"])];
        let width = match accessor["type"].as_str().unwrap() {
            "SCALAR" => 1,
            "MAT4" => 16,
            vector => vector[3..].parse().unwrap(),
        };
        let kind = index(&accessor["componentType"]);
        let size = [1, 1, 2, 2, 0, 4, 4][kind - 5120];
        let stride = index(&view["byteStride"]).max(size * width);
        let number = |at: usize| {
            let start = index(&view["byteOffset"]) + index(&accessor["byteOffset"]) + at;
            let bytes = self.binary[start..start + size].iter();
            let bits = bytes.rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
            if kind == 5126 { f32::from_bits(bits).into() } else { f64::from(bits) }
        };
        let element = |row: usize| (0..width).map(|at| number(row * stride + at * size)).collect();
        (0..index(&accessor["count"])).map(element).collect()
    }

    fn sample(&self, sampler: &Value, time: f64) -> Vec<f64> {
        let (times, values) =
            (self.read(&sampler["input"]).concat(), self.read(&sampler["output"]));
        let cubic = sampler["interpolation"] == "CUBICSPLINE";
        let value = |key: usize| &values[if cubic { 3 * key + 1 } else { key }];
        let key = times.iter().rposition(|&at| at <= time).unwrap_or(0);
        if time <= times[0] || key + 1 == times.len() || sampler["interpolation"] == "STEP" {
            return value(key).clone();
        }
        let span = times[key + 1] - times[key];
        let (t, from, to) = ((time - times[key]) / span, value(key), value(key + 1));
        if from.len() == 4 && !cubic {
            let [from, to] = [from, to].map(|it| DQuat::from_slice(it).normalize());
            return from.slerp(to, t).to_array().into();
        }
        let part = |at: usize| match cubic {
            false => from[at] * (1.0 - t) + to[at] * t,
            true => {
                (2.0 * t.powi(3) - 3.0 * t * t + 1.0) * from[at]
                    + span * (t.powi(3) - 2.0 * t * t + t) * values[3 * key + 2][at]
                    + (-2.0 * t.powi(3) + 3.0 * t * t) * to[at]
                    + span * (t.powi(3) - t * t) * values[3 * key + 3][at]
            }
        };
        (0..from.len()).map(part).collect()
    }

    fn matrices(&self, clip: usize, time: f64) -> Vec<DMat4> {
        let (mut nodes, clip) =
            (list(&self.json["nodes"]).to_vec(), &self.json["animations"][clip]);
        for channel in list(&clip["channels"]) {
            let value = self.sample(&clip["samplers"][index(&channel["sampler"])], time);
            let target = &channel["target"];
            nodes[index(&target["node"])][target["path"].as_str().unwrap()] = value.into();
        }
        let local = |node: &Value| match numbers(&node["matrix"]) {
            Some(matrix) => DMat4::from_cols_slice(&matrix),
            None => DMat4::from_scale_rotation_translation(
                numbers(&node["scale"]).map_or(DVec3::ONE, |it| DVec3::from_slice(&it)),
                DQuat::from_vec4(
                    numbers(&node["rotation"])
                        .map_or(DVec4::W, |it| DVec4::from_slice(&it).normalize()),
                ),
                numbers(&node["translation"]).map_or(DVec3::ZERO, |it| DVec3::from_slice(&it)),
            ),
        };
        let mut matrices = vec![DMat4::IDENTITY; nodes.len()];
        let roots = list(&self.json["scenes"][0]["nodes"]).iter();
        let mut pending: Vec<_> = roots.map(|root| (index(root), DMat4::IDENTITY)).collect();
        while let Some((node, parent)) = pending.pop() {
            matrices[node] = parent * local(&nodes[node]);
            pending.extend(
                list(&nodes[node]["children"]).iter().map(|it| (index(it), matrices[node])),
            );
        }
        matrices
    }

    /// Every vertex, at a time in a clip.
    pub fn vertices(&self, clip: usize, time: f64) -> Vec<DVec3> {
        let (matrices, mut all) = (self.matrices(clip, time), Vec::new());
        for (at, node) in
            list(&self.json["nodes"]).iter().enumerate().filter(|it| it.1["mesh"].is_u64())
        {
            for primitive in list(&self.json["meshes"][index(&node["mesh"])]["primitives"]) {
                let read = |name: &str| self.read(&primitive["attributes"][name]);
                let points = read("POSITION").into_iter().map(|point| DVec3::from_slice(&point));
                if node["skin"].is_null() {
                    all.extend(points.map(|point| matrices[at].transform_point3(point)));
                    continue;
                }
                let skin = &self.json["skins"][index(&node["skin"])];
                let binds = self.read(&skin["inverseBindMatrices"]);
                let joint = |at: usize| {
                    matrices[index(&skin["joints"][at])] * DMat4::from_cols_slice(&binds[at])
                };
                for ((point, joints), weights) in
                    points.zip(read("JOINTS_0")).zip(read("WEIGHTS_0"))
                {
                    let shares = (0..4)
                        .map(|at| joint(joints[at] as usize).transform_point3(point) * weights[at]);
                    all.push(shares.sum::<DVec3>() / weights.iter().sum::<f64>());
                }
            }
        }
        all
    }
}
