//! Entities as objects, and fields as properties.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::project::Entry;
use super::schema::{Definitions, Field, Layer, Level};
use crate::tiled::document::Element;

pub fn property(name: &str, kind: &str, value: impl Into<Value>) -> Value {
    json!({ "name": name, "type": kind, "value": value.into() })
}

pub struct Fields<'a> {
    definitions: &'a Definitions,
    levels: &'a [Entry<'a>],
    /// The objects' numbers, by their entities' `iid`.
    numbers: FxHashMap<&'a str, usize>,
    count: usize,
}

impl<'a> Fields<'a> {
    pub fn new(definitions: &'a Definitions, levels: &'a [Entry<'a>], level: &'a Level) -> Self {
        let entities = level.layer_instances.iter().rev().flat_map(|it| &it.entity_instances);
        let numbers = entities.zip(1..).filter_map(|(it, id)| Some((it.iid.as_deref()?, id)));
        Self { definitions, levels, numbers: numbers.collect(), count: 0 }
    }

    /// A level's own fields, and its place in its world.
    pub fn of_level(&self, entry: Entry<'_>, level: &Level, grid: f64) -> Result<Vec<Value>> {
        let mut all = vec![
            property("level.name", "string", &*level.identifier),
            property("level.width", "int", level.px_wid),
            property("level.height", "int", level.px_hei),
        ];
        if !entry.world.text("worldLayout").starts_with("Linear") {
            for (name, key) in [("x", "worldX"), ("y", "worldY"), ("depth", "worldDepth")] {
                let number = entry.level.number_or(key, 0.0)?;
                all.push(property(&format!("level.{name}"), "int", number));
            }
        }
        let neighbours = entry.level.list("__neighbours").iter().filter_map(|it| {
            let name = self.level_name("iid", &it["levelIid"]);
            Some((name.or_else(|| self.level_name("uid", &it["levelUid"]))?, it.text("dir")))
        });
        for (index, (name, side)) in neighbours.enumerate() {
            all.push(property(&format!("level.neighbors.{index}.name"), "string", name));
            all.push(property(&format!("level.neighbors.{index}.side"), "string", side));
        }
        self.add_all(&level.field_instances, (grid, [0, 0]), &mut all)?;
        Ok(all)
    }

    /// A layer's entities. Layers must come from back to front.
    pub fn objects(&mut self, layer: &Layer) -> Result<Vec<Value>> {
        let (mut objects, grid) = (Vec::new(), (layer.grid.into(), [layer.x, layer.y]));
        for entity in &layer.entity_instances {
            let mut all = Vec::new();
            all.extend(entity.iid.as_deref().map(|iid| property("entity.iid", "string", iid)));
            for (axis, pivot) in ["x", "y"].into_iter().zip(entity.pivot) {
                all.push(property(&format!("entity.pivot.{axis}"), "float", pivot));
            }
            for tag in &entity.tags {
                all.push(property(&format!("entity.tags.{tag}"), "bool", true));
            }
            self.add("entity.tile", "Tile", &entity.tile, grid, &mut all)?;
            self.add_all(&entity.field_instances, grid, &mut all)?;
            let definition = self.definitions.entities.iter().find(|it| it.uid == entity.def_uid);
            self.count += 1;
            objects.push(json!({
                "id": self.count,
                "name": entity.identifier,
                "type": entity.identifier,
                "x": entity.px[0] - entity.pivot[0] * entity.width,
                "y": entity.px[1] - entity.pivot[1] * entity.height,
                "width": entity.width,
                "height": entity.height,
                "ellipse": definition.is_some_and(|it| it.render_mode.as_deref() == Some("Ellipse")),
                "properties": all,
            }));
        }
        Ok(objects)
    }

    fn level_name(&self, key: &str, id: &Value) -> Option<&'a str> {
        let found = self.levels.iter().find(|it| !id.is_null() && it.level[key] == *id);
        found.map(|it| it.level.text("identifier"))
    }

    fn add_all(&self, fields: &[Field], grid: Grid, all: &mut Vec<Value>) -> Result<()> {
        fields.iter().try_for_each(|it| self.add(&it.identifier, &it.kind, &it.value, grid, all))
    }

    fn add(
        &self,
        name: &str,
        kind: &str,
        value: &Value,
        grid: Grid,
        all: &mut Vec<Value>,
    ) -> Result<()> {
        let member =
            |key: &str, kind, value: Value| property(&format!("{name}.{key}"), kind, value);
        match (kind, value) {
            (_, Value::Null) => {}
            (_, Value::Array(items)) => {
                let kind = kind.trim_start_matches("Array<").trim_end_matches('>');
                all.push(member("count", "int", items.len().into()));
                for (index, item) in items.iter().enumerate() {
                    self.add(&format!("{name}.{index}"), kind, item, grid, all)?;
                }
            }
            ("Int" | "Float" | "Bool" | "Color", _) => {
                all.push(property(name, &kind.to_lowercase(), value.clone()));
            }
            (_, Value::String(text)) => all.push(property(name, "string", &**text)),
            ("Point", _) => {
                for (axis, offset) in ["x", "y"].into_iter().zip(grid.1) {
                    let cell = value.number_or(&format!("c{axis}"), 0.0)?;
                    all.push(member(axis, "int", (cell * grid.0 + f64::from(offset)).into()));
                }
            }
            ("EntityRef", _) => match self.numbers.get(value.text("entityIid")) {
                Some(&number) => all.push(property(name, "object", number)),
                None => {
                    let level = self.level_name("iid", &value["levelIid"]);
                    all.extend(level.map(|level| member("level", "string", level.into())));
                    all.push(member("iid", "string", value.text("entityIid").into()));
                }
            },
            ("Tile", _) => {
                let set = self.definitions.tilesets.iter().find(|it| value["tilesetUid"] == it.uid);
                all.extend(set.map(|it| member("tileset", "string", it.identifier.clone().into())));
                // Before LDtk 1.0, the four were an array.
                let keys = [("x", "x"), ("y", "y"), ("width", "w"), ("height", "h")];
                for (index, (ours, theirs)) in keys.into_iter().enumerate() {
                    let number = value.get(theirs).unwrap_or(&value["srcRect"][index]);
                    all.push(member(ours, "int", number.clone()));
                }
            }
            _ => bail!("the field `{name}` is a {kind}, which is not read; make it a String"),
        }
        Ok(())
    }
}

/// What a point counts in: the size of a cell, and the layer's offset.
type Grid = (f64, [i32; 2]);
