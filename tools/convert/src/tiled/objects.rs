//! Objects, with what they take from their templates and their tiles.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::__private::map::{object, shape};
use ferrids::math::Angle;
use glam::DVec2;
use serde_json::Value;

use super::document::{self, Element};
use super::properties::fixed;
use super::tileset::{NUMBER, Tileset, flips};
use super::{Reader, record};

/// A tileset's index, and a global number in it with its flips.
pub type TileKey = (usize, u32);

impl Reader<'_> {
    /// Adds a group's objects, and gives their run. `file` is the one that has them.
    pub(super) fn objects(
        &mut self,
        group: &Value,
        offset: [f64; 2],
        file: &Path,
    ) -> Result<[i32; 2]> {
        let mut records = Vec::new();
        for object in group.list("objects") {
            let about = || format!("object {}", object.count("id").unwrap_or_default());
            records.push(self.object(object, offset, file).with_context(about)?);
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
        let (id, file) = (tileset.id(global), tileset.path.clone());
        let (name, tile) = (tileset.fields.text("name").to_owned(), tileset.tile(id).clone());
        let bits = flips(global).iter().rfold(0, |bits, &flip| bits << 1 | i32::from(flip));
        let record = record(&[
            &self.name(&name),
            &self.properties(&[&tile], tile.class(), &["tile"])?,
            &self.name(tile.class()),
            &self.objects(
                &tile["objectgroup"],
                tile["objectgroup"].pair("offsetx", "offsety")?.into(),
                &file,
            )?,
            &[id as i32, bits],
        ]);
        self.tile_records.insert((set, global), record);
        Ok(record)
    }

    /// The object of an instance's template, and its tile if it has one.
    pub(super) fn template(
        &mut self,
        instance: &Value,
        file: &Path,
    ) -> Result<(Value, Option<TileKey>)> {
        let name = instance.text("template");
        if name.is_empty() {
            return Ok((Value::Null, None));
        }
        let key = file.with_file_name(name);
        if !self.templates.contains_key(&key) {
            let path = document::locate(file, name, self.sources)?;
            let template = document::read(&path, self.sources)?;
            ensure!(template["object"].is_object(), "{} is not a template", path.display());
            let (global, mut tile) = (template["object"].count("gid")?, None);
            if global & NUMBER != 0 {
                let tileset = Tileset::read(&template["tileset"], &path, self.sources)?;
                // A tile's shape may come from a template that has that tile, so none is added twice.
                let is_same = |it: &Tileset| {
                    (it.first, &it.fields) == (tileset.first, &tileset.fields)
                        && it.path.canonicalize().ok() == tileset.path.canonicalize().ok()
                };
                let index = self.tilesets.iter().position(is_same).unwrap_or(self.tilesets.len());
                tile = (tileset.first <= global & NUMBER).then_some((index, global));
                if index == self.tilesets.len() {
                    self.tilesets.push(tileset);
                }
            }
            self.templates.insert(key.clone(), (template["object"].clone(), tile));
        }
        Ok(self.templates[&key].clone())
    }

    fn object(&mut self, own: &Value, offset: [f64; 2], file: &Path) -> Result<[i32; 16]> {
        let (template, mut key) = self.template(own, file)?;
        if own.count("gid")? & NUMBER != 0 {
            key = Some(self.key(own.count("gid")?)?);
        }
        let merged = merge(&template, own);
        let mut place = merged.pair("x", "y")? + DVec2::from(offset);
        let mut size = merged.pair("width", "height")?;
        let (degrees, mut tile) = (merged.number_or("rotation", 0.0)? % 360.0, Value::Null);
        if merged.number_or("opacity", 1.0)? < 1.0 {
            self.sources.warn(self.path, "its objects lose their opacity");
        }

        let outline = [("polygon", shape::POLYGON), ("polyline", shape::POLYLINE)];
        let plain =
            [("ellipse", shape::ELLIPSE), ("point", shape::POINT), ("capsule", shape::CAPSULE)];
        let (kind, detail) = if let Some(key @ (set, global)) = key {
            let tileset = &mut self.tilesets[set];
            let id = tileset.id(global);
            tile = tileset.tile(id).clone();
            let is_sized = size.cmpne(DVec2::ZERO);
            let is_plain =
                tileset.fields["tileoffset"].is_null() && tileset.fields["fillmode"].is_null();
            let own_size =
                if is_sized.all() && is_plain { size } else { tileset.size(id, self.sources)? };
            let room = DVec2::select(is_sized, size, own_size);
            let (corner, drawn) = tileset.drawn_in(room, own_size)?;
            let corner =
                corner - room * DVec2::from(anchor(tileset.fields.text("objectalignment")));
            (place, size) = (place + DVec2::from_angle(degrees.to_radians()).rotate(corner), drawn);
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
            let mut keys = merged["text"].as_object().into_iter().flat_map(|it| it.keys());
            if keys.any(|key| key != "text" && key != "wrap") {
                self.sources.warn(self.path, "its texts lose their font, colour and alignment");
            }
            (shape::TEXT, self.name(merged["text"].text("text")))
        } else {
            let found = plain.into_iter().find(|(key, _)| merged.flag_or(key, false));
            (found.map_or(shape::RECTANGLE, |(_, kind)| kind), [0; 2])
        };

        let class = [own, &template, &tile].into_iter().map(Value::class).find(|it| !it.is_empty());
        let class = class.unwrap_or_default();
        let uses = if class == tile.class() { &["object", "tile"][..] } else { &["object"] };
        let record: [i32; object::DETAIL + 2] = record(&[
            &self.name(merged.text("name")),
            &self.properties(&[&tile, &template, own], class, uses)?,
            &self.name(class),
            &[own.count("id")? as i32, merged.flag_or("visible", true).into()],
            &[fixed(place.x)?, fixed(place.y)?, fixed(size.x)?, fixed(size.y)?],
            &[Angle::from_degrees_f64(degrees).to_bits(), kind],
            &detail,
        ]);
        Ok(record)
    }
}

/// An instance's fields over its template's. If it has a shape, that replaces the template's.
pub fn merge(template: &Value, own: &Value) -> Value {
    const SHAPES: [&str; 6] = ["ellipse", "capsule", "point", "polygon", "polyline", "text"];
    let has_shape = SHAPES.iter().any(|key| !own[key].is_null());
    let fields = |object: &Value| object.as_object().cloned().unwrap_or_default().into_iter();
    let inherited =
        fields(template).filter(|(key, _)| !has_shape || !SHAPES.contains(&key.as_str()));
    inherited.chain(fields(own)).collect()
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
