//! Objects, with what they take from their templates and their tiles.

use anyhow::{Context, Result};
use ferrids::__private::map::{object, shape};
use ferrids::math::Angle;
use serde_json::Value;

use super::document::{self, Element};
use super::properties::fixed;
use super::tileset::{NUMBER, Tileset, flips};
use super::{Reader, record};

/// A tileset's index, and a global number in it with its flips.
pub type TileKey = (usize, u32);

impl Reader<'_> {
    /// Adds a group's objects, and gives their run.
    pub(super) fn objects(&mut self, group: &Value, offset: [f64; 2]) -> Result<[i32; 2]> {
        let mut records = Vec::new();
        for object in group.list("objects") {
            let about = || format!("object {}", object.count("id").unwrap_or_default());
            records.push(self.object(object, offset).with_context(about)?);
        }
        let run = [self.map.objects.len() as i32, records.len() as i32];
        self.map.objects.extend(records);
        Ok(run)
    }

    /// The record of a tile, wherever it is placed.
    pub(super) fn tile_record(&mut self, (set, global): TileKey) -> Result<[i32; 10]> {
        if let Some(&known) = self.tile_records.get(&(set, global)) {
            return Ok(known);
        }
        // A tile can be among its own shapes, which must not go on for ever.
        self.tile_records.insert((set, global), [0; 10]);
        let tileset = &self.tilesets[set];
        let id = (global & NUMBER) - tileset.first;
        let (name, tile) = (tileset.fields.text("name").to_owned(), tileset.tile(id).clone());
        let bits = flips(global).iter().rfold(0, |bits, &flip| bits << 1 | i32::from(flip));
        let record = record(&[
            &self.name(&name),
            &self.properties(&[&tile])?,
            &self.name(tile.class()),
            &self.objects(&tile["objectgroup"], [0.0; 2])?,
            &[id as i32, bits],
        ]);
        self.tile_records.insert((set, global), record);
        Ok(record)
    }

    /// A template's object, and its tile if it has one.
    fn template(&mut self, name: &str) -> Result<(Value, Option<TileKey>)> {
        if !self.templates.contains_key(name) {
            let path = document::locate(self.path, name, self.sources)?;
            let template = document::read(&path, self.sources)?;
            let (global, mut tile) = (template["object"].count("gid")?, None);
            if global & NUMBER != 0 {
                let tileset = Tileset::read(&template["tileset"], &path, self.sources)?;
                tile = (tileset.first <= global & NUMBER).then_some((self.tilesets.len(), global));
                self.tilesets.push(tileset);
            }
            self.templates.insert(name.into(), (template["object"].clone(), tile));
        }
        Ok(self.templates[name].clone())
    }

    fn object(&mut self, own: &Value, offset: [f64; 2]) -> Result<[i32; 16]> {
        let (template, mut key) = match own.text("template") {
            "" => (Value::Null, None),
            name => self.template(name)?,
        };
        if own.count("gid")? & NUMBER != 0 {
            key = Some(self.key(own.count("gid")?)?);
        }
        let both = [&template, own].into_iter().filter_map(Value::as_object);
        let merged: Value =
            both.flatten().map(|(key, value)| (key.clone(), value.clone())).collect();
        let number = |key| merged.number_or(key, 0.0);
        let (mut x, mut y) = (number("x")? + offset[0], number("y")? + offset[1]);
        let (mut width, mut height) = (number("width")?, number("height")?);
        let (degrees, mut tile) = (number("rotation")? % 360.0, Value::Null);

        let outline = [("polygon", shape::POLYGON), ("polyline", shape::POLYLINE)];
        let plain =
            [("ellipse", shape::ELLIPSE), ("point", shape::POINT), ("capsule", shape::CAPSULE)];
        let (kind, detail) = if let Some(key @ (set, global)) = key {
            let tileset = &self.tilesets[set];
            tile = tileset.tile((global & NUMBER) - tileset.first).clone();
            if width == 0.0 && height == 0.0 {
                width = tileset.fields.number_or("tilewidth", 0.0)?;
                height = tileset.fields.number_or("tileheight", 0.0)?;
            }
            let [across, down] = anchor(tileset.fields.text("objectalignment"));
            let (left, up, (sin, cos)) =
                (across * width, down * height, degrees.to_radians().sin_cos());
            (x, y) = (x - left * cos + up * sin, y - left * sin - up * cos);
            let record = self.tile_record(key)?;
            self.map.tiles.push(record);
            (shape::TILE, [self.map.tiles.len() as i32 - 1, 0])
        } else if let Some((key, kind)) =
            outline.into_iter().find(|(key, _)| merged[key].is_array())
        {
            let run = [self.map.points.len() as i32, merged.list(key).len() as i32];
            for point in merged.list(key) {
                let (x, y) = (point.number_or("x", 0.0)?, point.number_or("y", 0.0)?);
                self.map.points.push([fixed(x)?, fixed(y)?]);
            }
            (kind, run)
        } else if merged["text"].is_object() {
            (shape::TEXT, self.name(merged["text"].text("text")))
        } else {
            let found = plain.into_iter().find(|(key, _)| merged.flag_or(key, false));
            (found.map_or(shape::RECTANGLE, |(_, kind)| kind), [0; 2])
        };

        let class = [own, &template, &tile].into_iter().map(Value::class).find(|it| !it.is_empty());
        let record: [i32; object::DETAIL + 2] = record(&[
            &self.name(merged.text("name")),
            &self.properties(&[&tile, &template, own])?,
            &self.name(class.unwrap_or_default()),
            &[own.count("id")? as i32, merged.flag_or("visible", true).into()],
            &[fixed(x)?, fixed(y)?, fixed(width)?, fixed(height)?],
            &[Angle::from_degrees_f64(degrees).to_bits(), kind],
            &detail,
        ]);
        Ok(record)
    }
}

/// How far across and down a tile object its position lies.
fn anchor(alignment: &str) -> [f64; 2] {
    if matches!(alignment, "" | "unspecified") {
        return [0.0, 1.0];
    }
    [("left", "right"), ("top", "bottom")].map(|(start, end)| match alignment {
        _ if alignment.contains(start) => 0.0,
        _ if alignment.contains(end) => 1.0,
        _ => 0.5,
    })
}
