//! A file as a level: its faces, and where each of its nodes is.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::DVec3;
use serde_json::Value;

use super::data::Data;
use super::nodes::Tree;
use super::prune::{index, list};
use super::{assemble, container};
use crate::mesh::layout::{Layout, Placed};
use crate::mesh::skeleton::Motion;
use crate::mesh::{BoundMesh, MAX_TRIANGLES};
use crate::{Sources, json};

const BASE: &str = "pbrMetallicRoughness";

pub(in crate::mesh) fn parse_level(
    bytes: &[u8],
    path: &Path,
    sources: &mut Sources,
) -> Result<(BoundMesh, Layout)> {
    let (written, binary) = container::open(bytes)?;
    let mut whole = written.clone();
    json::make_whole(&mut whole);
    let lines = take_lines(&mut whole);
    show_glows(&mut whole, &mut |warning| sources.warn(path, warning));
    let data = Data::new(whole, binary, path, sources)?;
    let (bound, skeleton) = assemble(&data, path, Motion::Still, sources)?;

    let placed = |node: &crate::mesh::skeleton::Node| Placed {
        source: None,
        parent: node.parent,
        matrix: node.as_read,
        edges: Vec::new(),
    };
    let mut nodes: Vec<Placed> = skeleton.nodes.iter().map(placed).collect();
    let (tree, mut count) = (Tree::read(&data.document)?, 0);
    for (source, place) in tree.places.iter().enumerate() {
        place.iter().for_each(|&place| nodes[place].source = Some(source));
    }
    for instance in &tree.instances {
        let (node, mesh) = (&mut nodes[instance.node], instance.mesh.index());
        for primitive in &lines[mesh] {
            let edges = edges(&data, primitive).with_context(|| format!("mesh {mesh}"))?;
            count += edges.len();
            ensure!(count <= MAX_TRIANGLES, "it has over {MAX_TRIANGLES} loose edges, the limit");
            let place = |(order, point)| (order, node.matrix.transform_point3(point));
            node.edges.extend(edges.into_iter().map(|ends| ends.map(place)));
        }
    }
    Ok((bound, Layout { json: written, nodes }))
}

/// A face has one texture. Where only its glow has one, a level keeps that, since it is a light.
fn show_glows(json: &mut Value, warn: &mut dyn FnMut(String)) {
    let is_lit = |color: &Value| list(color).iter().take(3).any(|it| it.as_f64() > Some(0.0));
    for material in json.get_mut("materials").and_then(Value::as_array_mut).into_iter().flatten() {
        let (glow, base) = (material["emissiveTexture"].clone(), &material[BASE]);
        let has_color = base["baseColorFactor"].is_null() || is_lit(&base["baseColorFactor"]);
        let is_plain = (base.is_null() || base.is_object()) && base["baseColorTexture"].is_null();
        if glow.is_object() && is_lit(&material["emissiveFactor"]) && has_color && is_plain {
            let name = material["name"].as_str().unwrap_or_default();
            warn(format!(
                "material `{name}`: its base colour is tinted by its emissiveTexture; to accept \
                 that, give the base colour the same texture, or make it black"
            ));
            material[BASE]["baseColorTexture"] = glow;
        }
    }
}

/// Each mesh's primitives of lines.
fn take_lines(json: &mut Value) -> Vec<Vec<Value>> {
    let take = |mesh: &mut Value| match mesh.get_mut("primitives") {
        Some(Value::Array(primitives)) => {
            primitives.extract_if(.., |it| matches!(index(&it["mode"]), Some(1..=3))).collect()
        }
        _ => Vec::new(),
    };
    let mut lines = vec![Vec::new(); list(&json["meshes"]).len()];
    for (at, lines) in lines.iter_mut().enumerate() {
        *lines = take(&mut json["meshes"][at]);
    }
    lines
}

fn edges(data: &Data, primitive: &Value) -> Result<Vec<[(usize, DVec3); 2]>> {
    let accessor = |number: &Value| {
        let found = index(number).and_then(|at| data.document.accessors().nth(at));
        found.context("an accessor of its lines is out of range")
    };
    let points = data.read::<3>(&accessor(&primitive["attributes"]["POSITION"])?)?;
    let mut order: Vec<usize> = match &primitive["indices"] {
        Value::Null => (0..points.len()).collect(),
        indices => data.read::<1>(&accessor(indices)?)?.iter().map(|it| it[0] as usize).collect(),
    };
    ensure!(order.iter().all(|&at| at < points.len()), "an index of its lines is out of range");
    let mode = index(&primitive["mode"]);
    if mode == Some(2) {
        order.extend(order.first().copied());
    }
    let pairs = order.windows(2).step_by(if mode == Some(1) { 2 } else { 1 });
    Ok(pairs.map(|pair| [pair[0], pair[1]].map(|at| (at, points[at].into()))).collect())
}
