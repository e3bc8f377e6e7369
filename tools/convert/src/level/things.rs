//! Empties, cameras, lamps, paths and meshes with properties, as things.

use anyhow::{Context, Result, ensure};
use ferrids::__private::level::{FARTHEST, REACH, Record, is_lens, thing};
use ferrids::math::Angle;
use glam::{DMat3, DVec3};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::extras::{Extras, field};
use super::lamps::Lamp;
use super::marks::{MARKS, Marks};
use super::paths::{self, Path};
use super::tables::Tables;
use crate::mesh::layout::Layout;
use crate::mesh::skeleton::nearest_turn;
use crate::mesh::{BoundMesh, bounds};

const MOST_THINGS: usize = 10_000;
/// The most points, and the most properties.
const MOST_VALUES: usize = 100_000;

pub(super) struct Things<'a> {
    pub layout: &'a Layout,
    /// Each node's.
    pub marks: &'a [Marks],
    pub lamps: &'a [Lamp],
    pub scale: f64,
}

impl Things<'_> {
    pub(super) fn write(&self, bound: &BoundMesh, warnings: &mut Vec<String>) -> Result<Tables> {
        let (layout, mut tables) = (self.layout, Tables::default());
        let mut corners = vec![Vec::new(); layout.nodes.len()];
        for (triangle, bindings) in bound.mesh.triangles.iter().zip(&bound.bindings) {
            corners[bindings[0].node as usize].extend(triangle.positions());
        }
        let chosen = self.choose(&corners);
        ensure!(chosen.len() <= MOST_THINGS, "it has over {MOST_THINGS} things, the limit");

        // The thing that each node is, or is under.
        let mut holders = vec![None; layout.nodes.len()];
        for (index, &node) in chosen.iter().enumerate() {
            (holders[node], holders[layout.object(node)]) = (Some(index), Some(index));
        }
        for (node, placed) in layout.nodes.iter().enumerate() {
            holders[node] = holders[node].or(holders[placed.parent]);
        }
        let parent = |node: usize| holders[layout.nodes[layout.object(node)].parent];
        let mut children = vec![Vec::new(); chosen.len()];
        for &node in &chosen {
            parent(node).iter().for_each(|&parent| children[parent].push(self.place(node)));
        }
        let mut lamps = vec![None; layout.nodes.len()];
        self.lamps.iter().for_each(|lamp| lamps[lamp.node] = Some(lamp));

        let warn = &mut |what| warnings.push(format!("the scene: {what}"));
        tables.header = tables.add_properties(&[layout.scene()], warn);
        for (&node, children) in chosen.iter().zip(children) {
            let name = layout.name(node);
            let warn = &mut |what| warnings.push(format!("`{name}`: {what}"));
            let path = match &layout.nodes[node].edges[..] {
                [] => Path { points: children, is_loop: false, is_whole: true },
                edges => paths::follow(edges),
            };
            if !path.is_whole {
                warn("its edges fork or are in pieces, and its path has only some of them".into());
            }
            let mut record = [0; size_of::<Record>() / 4];
            let mut fill = || {
                self.identify(&mut record, node, &mut tables, warn)?;
                self.locate(&mut record, node, &corners[node])?;
                let run = [tables.points.len(), path.points.len(), path.is_loop.into()];
                put(&mut record, thing::POINTS, &run.map(|number| number as i32));
                for &point in &path.points {
                    tables.points.push(self.bits(point)?);
                }
                record[thing::PARENT] = parent(node).map_or(-1, |parent| parent as i32);
                if layout.camera(node).is_object() {
                    record.copy_within(thing::NAME..thing::NAME + 2, thing::CAMERA);
                    put(&mut record, thing::DETAIL, &lens(layout.camera(node), self.scale)?);
                } else if let Some(lamp) = lamps[node] {
                    put(&mut record, thing::GROUP, &tables.name(&lamp.group));
                    put(&mut record, thing::DETAIL, &lamp.detail(self.scale));
                }
                anyhow::Ok(())
            };
            fill().with_context(|| format!("`{name}`"))?;
            tables.things.push(record);
            let is_small = tables.points.len().max(tables.properties.len()) <= MOST_VALUES;
            ensure!(is_small, "it has over {MOST_VALUES} points or properties, the limit");
        }
        Ok(tables)
    }

    /// The nodes that are things, in order of name.
    fn choose(&self, corners: &[Vec<DVec3>]) -> Vec<usize> {
        let layout = self.layout;
        let skins = layout.json["skins"].as_array().into_iter().flatten();
        let joints = skins.filter_map(|skin| skin["joints"].as_array()).flatten();
        let joints: FxHashSet<_> = joints.filter_map(|it| Some(it.as_f64()? as usize)).collect();
        let turned = (1..layout.nodes.len()).filter(|&node| layout.object(node) != node);
        let replaced: FxHashSet<_> = turned.map(|node| layout.object(node)).collect();
        let is_thing = |&node: &usize| {
            let items = [layout.node(node), layout.mesh(node)];
            let mut names = items.iter().filter_map(|it| it["extras"].as_object()).flatten();
            let is_gone = [self.marks[node].solid, self.marks[node].visible] == [Some(false); 2];
            let is_mark = |name: &str| MARKS.iter().any(|it| it.eq_ignore_ascii_case(name.trim()));
            let is_joint = layout.nodes[node].source.is_some_and(|it| joints.contains(&it));
            let is_empty = corners[node].is_empty() && !is_joint;
            let has_data = layout.camera(node).is_object() || layout.lamp(node).is_object();
            (is_empty || has_data || names.any(|(name, _)| is_gone || !is_mark(name)))
                && !replaced.contains(&node)
        };
        let mut chosen: Vec<usize> = (1..layout.nodes.len()).filter(is_thing).collect();
        // The instances of a collection repeat its names, and go by their own.
        chosen.sort_by_cached_key(|&node| {
            [node, layout.nodes[layout.object(node)].parent].map(|it| in_order(&layout.name(it)))
        });
        chosen
    }

    fn identify(
        &self,
        record: &mut Record,
        node: usize,
        tables: &mut Tables,
        warn: &mut dyn FnMut(String),
    ) -> Result<()> {
        let (layout, name) = (self.layout, self.layout.name(node));
        let object = layout.node(layout.object(node));
        let items = vec![object, layout.mesh(node), layout.camera(node), layout.lamp(node)];
        put(record, thing::NAME, &tables.name(&name));
        put(record, thing::PROPERTIES, &tables.add_properties(&items, warn));
        let class = Extras { owner: "its properties".into(), items }.text("class")?;
        put(record, thing::CLASS, &tables.name(class.as_deref().unwrap_or(unnumbered(&name))));
        Ok(())
    }

    fn place(&self, node: usize) -> DVec3 {
        self.layout.nodes[node].matrix.w_axis.truncate()
    }

    fn locate(&self, record: &mut Record, node: usize, corners: &[DVec3]) -> Result<()> {
        let placed = &self.layout.nodes[node];
        let (linear, place) = (DMat3::from_mat4(placed.matrix), self.place(node));
        let turn = upright(linear);
        let ends = placed.edges.as_flattened().iter().map(|end| end.1);
        let own = corners.iter().copied().chain(ends).map(|it| turn.transpose() * (it - place));
        let [low, high] = bounds(own);
        let (centre, size) = match low.is_finite() {
            true => (place + turn * (low + high) / 2.0, (high - low) / 2.0),
            false => (place, [0, 1, 2].map(|axis| linear.col(axis).length()).into()),
        };
        // What looks straight up or down has only its right to go by.
        let (back, right) = (turn.z_axis, turn.x_axis);
        let yaw =
            if back.y.abs() < 0.9999 { back.x.atan2(back.z) } else { (-right.z).atan2(right.x) };
        put(record, thing::PLACE, &self.bits(place)?);
        put(record, thing::TURN, &turn.to_cols_array().map(|it| (it * 4096.0).round() as i32));
        record[thing::YAW] = Angle::from_degrees_f64(yaw.to_degrees()).to_bits();
        put(record, thing::CENTRE, &self.bits(centre)?);
        put(record, thing::SIZE, &self.bits(size)?);
        Ok(())
    }

    fn bits(&self, lengths: DVec3) -> Result<[i32; 3]> {
        let bits = (lengths * self.scale * 4096.0).round();
        let is_near = bits.abs().max_element() <= REACH.into();
        ensure!(is_near, "it reaches over {} units from the origin, the limit", REACH >> 12);
        Ok(bits.to_array().map(|axis| axis as i32))
    }
}

fn put(record: &mut Record, field: usize, numbers: &[i32]) {
    record[field..field + numbers.len()].copy_from_slice(numbers);
}

/// The rotation that keeps a matrix's z axis, and then as much as it can of its y.
fn upright(linear: DMat3) -> DMat3 {
    let turn = nearest_turn(DMat3::from_cols(linear.y_axis, linear.z_axis, linear.x_axis));
    if linear.z_axis.length() * linear.y_axis.length() == 0.0 && turn == DMat3::IDENTITY {
        return turn;
    }
    let (top, back) = (turn.x_axis, turn.y_axis);
    DMat3::from_cols(top.cross(back), top, back)
}

/// Without the number that Blender gives to a copy.
fn unnumbered(name: &str) -> &str {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let parts = name.rsplit_once('.').filter(|(stem, end)| !stem.is_empty() && is_number(end));
    parts.map_or(name, |parts| parts.0)
}

/// A key in which each run of digits goes by its value.
fn in_order(name: &str) -> String {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = |run: &[u8]| match String::from_utf8_lossy(run) {
        digits if run[0].is_ascii_digit() => format!("{digits:0>20}"),
        text => text.into(),
    };
    runs.map(padded).collect()
}

/// A camera's detail. Its near and far are brought within what the console's matrices hold.
fn lens(camera: &Value, scale: f64) -> Result<[i32; 4]> {
    let is_parallel = camera["type"] == "orthographic";
    let own = &camera[if is_parallel { "orthographic" } else { "perspective" }];
    let length = |name: &str, default: f64| {
        anyhow::Ok((field(own, name, default)? * scale * 4096.0).abs().round() as i32)
    };
    let near = length("znear", 0.1)?.clamp(1, FARTHEST / 2);
    let far = length("zfar", 1e12)?.clamp(near + near / 16 + 17, FARTHEST);
    let degrees = field(own, "yfov", 0.0)?.to_degrees().clamp(0.0, 180.0);
    let lens = match is_parallel {
        true => [0, length("ymag", 0.0)?, near, far],
        false => [Angle::from_degrees_f64(degrees).to_bits(), 0, near, far],
    };
    ensure!(is_lens(lens), "its view is too narrow or too wide for the console");
    Ok(lens)
}
