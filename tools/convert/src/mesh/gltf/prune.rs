//! Taking out of a glTF's JSON what the model does not use, so that no fault there can stop it.

use anyhow::{Result, bail};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

/// Extensions that are followed, or that change nothing about a model's look, by how they start.
const HARMLESS: [&str; 15] = [
    "EXT_instance_features",
    "EXT_lights",
    "EXT_mesh_features",
    "EXT_mesh_manifold",
    "EXT_structural_metadata",
    "KHR_audio",
    "KHR_implicit_shapes",
    "KHR_lights",
    "KHR_materials_variants",
    "KHR_mesh_quantization",
    "KHR_physics",
    "KHR_xmp",
    "MSFT_audio",
    "MSFT_lod",
    "OMI_",
];

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn index(value: &Value) -> Option<usize> {
    value.as_u64().map(|index| index as usize)
}

pub(super) fn extensions(item: &Value) -> impl Iterator<Item = &str> {
    item["extensions"].as_object().into_iter().flat_map(|all| all.keys().map(String::as_str))
}

pub(super) fn remove(item: &mut Value, key: &str) -> Value {
    item.as_object_mut().and_then(|fields| fields.remove(key)).unwrap_or_default()
}

fn each<'a>(item: &'a mut Value, key: &str) -> impl Iterator<Item = (usize, &'a mut Value)> {
    item.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten().enumerate()
}

fn retain(item: &mut Value, key: &str, keep: impl FnMut(&mut Value) -> bool) {
    if let Some(Value::Array(items)) = item.get_mut(key) {
        items.retain_mut(keep);
    }
}

/// Some nodes, and all that are under them.
fn descendants<'a>(json: &'a Value, mut pending: Vec<&'a Value>) -> FxHashSet<usize> {
    let mut nodes = FxHashSet::default();
    while let Some(node) = pending.pop() {
        if let Some(node) = index(node).filter(|&node| nodes.insert(node)) {
            pending.extend(list(&json["nodes"][node]["children"]));
        }
    }
    nodes
}

/// What is not used is emptied, and keeps its place.
pub(super) fn unused(json: &mut Value, warn: &mut dyn FnMut(String)) -> Result<()> {
    let scene = index(&json["scene"]).unwrap_or(0);
    let nodes = descendants(json, list(&json["scenes"][scene]["nodes"]).iter().collect());
    let roots = list(&json["scenes"]).iter().flat_map(|scene| list(&scene["nodes"]));
    let others = &descendants(json, roots.collect()) - &nodes;
    if others.iter().any(|&node| json["nodes"][node]["mesh"].is_u64()) {
        warn(format!("only scene {scene} is used, and the meshes of the others are left out"));
    }
    let named = |key: &str| -> FxHashSet<usize> {
        nodes.iter().filter_map(|&node| index(&json["nodes"][node][key])).collect()
    };
    let (meshes, skins, has_scene) =
        (named("mesh"), named("skin"), !list(&json["scenes"]).is_empty());

    // A scene need not list any nodes, but the crate wants that.
    for (_, other) in each(json, "scenes").filter(|it| it.0 != scene || it.1["nodes"].is_null()) {
        *other = json!({"nodes": []});
    }
    for (_, skin) in each(json, "skins").filter(|skin| !skins.contains(&skin.0)) {
        *skin = json!({"joints": []});
    }
    let mut left_out = Vec::new();
    for (at, node) in each(json, "nodes") {
        remove(node, "camera");
        if nodes.contains(&at) {
            left_out.extend(extensions(node).map(String::from));
        } else {
            remove(node, "mesh");
            remove(node, "skin");
        }
    }
    for (at, mesh) in each(json, "meshes") {
        if has_scene && !meshes.contains(&at) {
            *mesh = json!({"primitives": []});
        }
        retain(mesh, "primitives", |primitive| keep_primitive(primitive, warn));
        let owners = list(&mesh["primitives"]).iter().chain([&*mesh]);
        left_out.extend(owners.flat_map(extensions).map(String::from));
    }
    for (_, animation) in each(json, "animations") {
        retain(animation, "channels", |channel| {
            let moves_node = channel["target"]["node"].is_u64();
            if !moves_node {
                warn("animation of anything but nodes is left out".into());
            }
            moves_node
        });
    }
    let owners = ["scenes", "skins", "animations"].into_iter().flat_map(|key| list(&json[key]));
    left_out.extend(owners.chain([&*json]).flat_map(extensions).map(String::from));
    // Compression that is not required comes with the plain data too.
    for name in left_out.iter().filter(|it| !is_harmless(it) && !it.ends_with("_compression")) {
        warn(format!("the extension {name} is left out"));
    }
    check_required(json)?;
    for key in ["cameras", "extensions", "extensionsRequired"] {
        remove(json, key);
    }
    Ok(())
}

fn is_harmless(extension: &str) -> bool {
    HARMLESS.iter().any(|start| extension.starts_with(start))
}

fn keep_primitive(primitive: &mut Value, warn: &mut dyn FnMut(String)) -> bool {
    if index(&primitive["mode"]).is_some_and(|mode| mode < 4) {
        warn("points and lines are skipped".into());
        return false;
    }
    let morphed = list(&primitive["targets"]).iter().filter_map(Value::as_object).flatten();
    if morphed.into_iter().any(|it| it.0.starts_with("COLOR_0") || it.0.starts_with("TEXCOORD_")) {
        warn("morph targets change no colours or texture coordinates".into());
    }
    let Some(Value::Object(attributes)) = primitive.get_mut("attributes") else { return false };
    if attributes.contains_key("COLOR_1") {
        warn("only the first set of vertex colours is used, and COLOR_1 is left out".into());
    }
    let read = ["POSITION", "NORMAL", "COLOR_0", "TEXCOORD_", "JOINTS_", "WEIGHTS_"];
    attributes.retain(|name, _| read.iter().any(|start| name.starts_with(start)));
    attributes.contains_key("POSITION")
}

/// Only one that changes how geometry is stored is beyond doing without.
fn check_required(json: &Value) -> Result<()> {
    let primitives = list(&json["meshes"]).iter().flat_map(|mesh| list(&mesh["primitives"]));
    let storage =
        ["accessors", "bufferViews", "buffers"].into_iter().flat_map(|key| list(&json[key]));
    let on_geometry: FxHashSet<&str> = primitives.chain(storage).flat_map(extensions).collect();
    for name in list(&json["extensionsRequired"]).iter().filter_map(Value::as_str) {
        if name.ends_with("_compression") || on_geometry.contains(name) && !is_harmless(name) {
            bail!("it needs the extension {name}; export it without");
        }
    }
    Ok(())
}
