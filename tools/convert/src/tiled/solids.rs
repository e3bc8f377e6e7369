//! What is solid in each of a layer's tiles, from their shapes and properties.

use std::f64::consts::TAU;

use anyhow::Result;
use ferrids::assets::TileShape;
use glam::DVec2;
use serde_json::Value;

use super::Reader;
use super::document::Element;
use super::objects::{TileKey, merge};
use super::trapezoid::{Outline, fit};
use crate::sort;

/// In lower case, with only their letters, and without `is` in front.
pub const SOLID: [&str; 8] =
    ["solid", "collide", "collides", "collision", "collidable", "collider", "blocked", "blocking"];
pub const ONE_WAY: [&str; 6] =
    ["oneway", "onewayplatform", "onewaycollision", "jumpthrough", "jumpthru", "semisolid"];
const SENSOR: [&str; 2] = ["sensor", "trigger"];

/// What the properties and the class of a layer, a tile or a shape say.
#[derive(Clone, Copy, Default, PartialEq)]
struct Marks {
    solid: Option<bool>,
    one_way: Option<bool>,
}

impl Marks {
    /// A platform that is one-way stops things, even if it is said not to be solid.
    fn stops(self) -> Option<bool> {
        if self.one_way == Some(true) { Some(true) } else { self.solid }
    }

    fn named(name: &str) -> Self {
        let mut marks = Self::default();
        marks.note(name, true);
        marks
    }

    fn note(&mut self, name: &str, is_set: bool) {
        let name = name.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
        match name.strip_prefix("is").unwrap_or(&name) {
            name if SOLID.contains(&name) => self.solid = Some(is_set || self.solid == Some(true)),
            name if ONE_WAY.contains(&name) => self.one_way = Some(is_set),
            name if SENSOR.contains(&name) && is_set => self.solid = Some(false),
            _ => {}
        }
    }
}

impl Reader<'_> {
    /// Adds a shape for each of a layer's tiles.
    pub(super) fn solids(&mut self, layer: &Value, tiles: &[TileKey]) -> Result<()> {
        let (name, of_layer) =
            (layer.text("name"), self.marks(&[layer], layer.text("class"), "layer")?);
        let mut is_marked = false;
        for set in sort::distinct(tiles.iter().map(|key| key.0)) {
            is_marked |= self.marks_its_solids(set)?;
        }
        let cell = DVec2::new(self.map.header[0].into(), self.map.header[1].into());
        let (mut rough, mut is_meant) = (Vec::new(), of_layer != Marks::default());
        for &(set, global) in tiles {
            let id = self.tilesets[set].id(global);
            let tile = self.tilesets[set].tile(id).clone();
            let own = self.marks(&[&tile], tile.class(), "tile")?;
            let (mut outlines, kinds) = self.outlines(set, &tile)?;
            is_meant |= own != Marks::default() || kinds.iter().any(|it| *it != Marks::default());
            let is_one_way =
                |it: &Marks| it.one_way.or(own.one_way).or(of_layer.one_way) == Some(true);
            let shape = if own.stops() == Some(false) {
                None
            } else if outlines.is_empty() {
                // One whose only shapes are points or sensors has said that it stops nothing.
                let by_shapes = (!tile["objectgroup"].list("objects").is_empty()).then_some(false);
                let is_solid = own.stops().or(by_shapes).or(of_layer.stops()).unwrap_or(!is_marked);
                let block = TileShape::block(cell.x as u8, cell.y as u8);
                is_solid.then_some(TileShape { is_one_way: is_one_way(&own), ..block })
            } else {
                let placing = self.tilesets[set].placing(global, cell, self.sources)?;
                outlines
                    .iter_mut()
                    .flatten()
                    .for_each(|point| *point = placing.transform_point2(*point));
                let (shape, is_true) = fit(&outlines, cell);
                if !is_true || kinds.iter().any(|it| is_one_way(it) != is_one_way(&kinds[0])) {
                    rough.push((set, id));
                }
                shape.map(|shape| TileShape { is_one_way: kinds.iter().all(is_one_way), ..shape })
            };
            self.map.shapes.push(shape.map_or([0; 8], |it| {
                let ([a, b], [c, d]) = (it.top, it.bottom);
                [it.left, it.right, a, b, c, d, it.is_one_way.into(), 0]
            }));
        }
        // A game that reads its tiles' shapes for itself loses nothing, and is not to be warned.
        if is_meant && !rough.is_empty() {
            let rough = sort::distinct(rough);
            let named = |&(set, id): &(usize, u32)| {
                format!("{id} of `{}`", self.tilesets[set].fields.text("name"))
            };
            let mut names: Vec<_> = rough.iter().take(12).map(named).collect();
            names.extend((rough.len() > 12).then(|| format!("and {} more", rough.len() - 12)));
            let warning = format!(
                "in the layer `{name}`, `shape` only approximates tile {}; a tile's shapes should make one \
                 box or slope with upright sides, inside it",
                names.join(", ")
            );
            self.sources.warn(self.path, warning);
        }
        Ok(())
    }

    /// Whether a tileset says which of its tiles are solid, so that the rest are not.
    fn marks_its_solids(&mut self, set: usize) -> Result<bool> {
        if let Some(known) = self.tilesets[set].marks_its_solids {
            return Ok(known);
        }
        let mut is_marked = false;
        for tile in self.tilesets[set].described() {
            let own = self.marks(&[&tile], tile.class(), "tile")?;
            let has_shapes = !tile["objectgroup"].list("objects").is_empty();
            is_marked |= own.one_way != Some(true) && own.solid.unwrap_or(has_shapes);
        }
        self.tilesets[set].marks_its_solids = Some(is_marked);
        Ok(is_marked)
    }

    fn marks(&mut self, owners: &[&Value], class: &str, kind: &str) -> Result<Marks> {
        let mut marks = Marks::default();
        for (name, property) in self.gather(owners, class, &[kind])? {
            match &property["value"] {
                Value::String(text) => match text.trim().to_lowercase().as_str() {
                    "" | "0" | "false" | "no" | "none" | "off" => marks.note(&name, false),
                    word => {
                        marks.note(&name, true);
                        // An enum may name the kind, as in `collision = one-way`.
                        if Marks::named(&name).solid == Some(true) {
                            marks.note(word, true);
                        }
                    }
                },
                _ => marks.note(&name, property.flag_or("value", false)),
            }
        }
        let by_class = Marks::named(class);
        Ok(Marks {
            solid: marks.solid.or(by_class.solid),
            one_way: marks.one_way.or(by_class.one_way),
        })
    }

    /// Those of a tile's shapes that stop things, and what each says of itself.
    fn outlines(&mut self, set: usize, tile: &Value) -> Result<(Vec<Outline>, Vec<Marks>)> {
        let (group, path) = (&tile["objectgroup"], self.tilesets[set].path.clone());
        let mut found = (Vec::new(), Vec::new());
        for own in group.list("objects") {
            let template = self.template(own, &path)?.0;
            let object = merge(&template, own);
            let marks = self.marks(&[&template, own], object.class(), "object")?;
            if let Some(outline) = outline(&object)?.filter(|_| marks.stops() != Some(false)) {
                let place = object.pair("x", "y")? + group.pair("offsetx", "offsety")?;
                let turn = DVec2::from_angle(object.number_or("rotation", 0.0)?.to_radians());
                found.0.push(outline.into_iter().map(|point| place + turn.rotate(point)).collect());
                found.1.push(marks);
            }
        }
        Ok(found)
    }
}

/// An object's outline, from its own position. A point has none, and a line is a pixel thick.
fn outline(object: &Value) -> Result<Option<Outline>> {
    let size = object.pair("width", "height")?;
    let points =
        |key| object.list(key).iter().map(|it| it.pair("x", "y")).collect::<Result<Outline>>();
    let (polygon, mut line) = (points("polygon")?, points("polyline")?);
    Ok(if !polygon.is_empty() {
        Some(polygon)
    } else if let [first, .., last] = line[..] {
        if first.distance(last) > 1.0 {
            let is_upright = (first.x - last.x).abs() < 1.0;
            let back = if is_upright { DVec2::X } else { DVec2::Y };
            line.extend(line.clone().iter().rev().map(|&point| point + back));
        }
        Some(line)
    } else if size == DVec2::ZERO || object["text"].is_object() {
        None
    } else if object.flag_or("ellipse", false) || object.flag_or("capsule", false) {
        let is_ellipse = object.flag_or("ellipse", false);
        let radius = if is_ellipse { size / 2.0 } else { DVec2::splat(size.min_element() / 2.0) };
        let point = |step: u8| {
            let way = DVec2::from_angle((f64::from(step) + 0.5) * TAU / 32.0);
            size / 2.0 + way.signum() * (size / 2.0 - radius) + way * radius
        };
        Some((0..32).map(point).collect())
    } else {
        let size = size.max(DVec2::ONE);
        Some(vec![DVec2::ZERO, size.with_y(0.0), size, size.with_x(0.0)])
    })
}
