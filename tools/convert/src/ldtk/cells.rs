//! Layers of tiles. LDtk stacks any number in a cell, and places them off the grid, so each
//! different cell is painted as one tile.

use std::collections::hash_map::Entry;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::{Pixel, Rgba, imageops};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::fields::property;
use super::schema::{Layer, LayerDefinition, Tileset};
use super::shapes::{self, Form};
use crate::Sources;
use crate::picture::{self, HexColor, RgbaImage};
use crate::sort;
use crate::tiled::document;

const MOST_PIECES: usize = 1 << 22;

/// The part of a tile that falls in a cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Piece {
    id: u32,
    source: [u32; 2],
    /// The cell's corner, from the tile's.
    at: [i32; 2],
    flips: u8,
    alpha: u8,
}

/// All that is in a cell.
#[derive(Default, PartialEq, Eq, Hash)]
struct Stack {
    /// From back to front.
    pieces: Vec<Piece>,
    /// Its IntGrid value, and its corner from that of the value's square.
    value: Option<(u32, [i32; 2])>,
}

/// A painted cell, before its flips.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Painted {
    tileset: String,
    id: u32,
    fields: Value,
    pixels: Vec<u8>,
}

pub struct Painter<'a> {
    path: &'a Path,
    /// The side of the map's tiles.
    cell: i32,
    size: [i32; 2],
    solid: Option<&'a [String]>,
    sheets: FxHashMap<i64, RgbaImage>,
    /// Each keeps its id, so the second with the same one goes in a second tileset of the same name.
    painted: Vec<Painted>,
    known: FxHashMap<Painted, usize>,
    pub has_shapes: bool,
}

/// A layer, with what it refers to.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub layer: &'a Layer,
    pub definition: &'a LayerDefinition,
    pub tileset: Option<&'a Tileset>,
}

/// The cells of a layer that have anything: an index in reading order, a painted cell, and its flips.
pub type Cells = Vec<(usize, usize, u8)>;

/// By the names that a tileset gives them.
pub type Pictures = FxHashMap<String, RgbaImage>;

/// One of Tiled's tilesets.
type Described = (Value, Pictures);

impl<'a> Painter<'a> {
    pub fn new(path: &'a Path, cell: i32, size: [i32; 2], solid: Option<&'a [String]>) -> Self {
        let (sheets, painted, known) = Default::default();
        Self { path, cell, size, solid, sheets, painted, known, has_shapes: false }
    }

    pub fn layer(&mut self, mut source: Source<'_>, sources: &mut Sources) -> Result<Cells> {
        let name = &source.layer.identifier;
        if source.layer.tiles().next().is_some() {
            let set = source.tileset.context("it has tiles, but no tileset")?;
            match (&set.rel_path, self.sheets.entry(set.uid)) {
                (None, _) => {
                    let warning =
                        format!("the layer `{name}` loses its tiles, whose tileset has no file");
                    sources.warn(self.path, warning);
                    source.tileset = None;
                }
                (Some(file), Entry::Vacant(place)) => {
                    let path = document::locate(self.path, file, sources)?;
                    place.insert(picture::read(&path, sources)?);
                }
                _ => {}
            }
        }
        let (mut cells, mut done, first) = (Vec::new(), FxHashMap::default(), self.painted.len());
        let mut is_see_through = false;
        for (index, stack) in sort::entries(self.stacks(source)?) {
            let tile = match done.entry(stack) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let image = self.paint(new.key(), source)?;
                    is_see_through |= image.pixels().any(|pixel| (1..255).contains(&pixel[3]));
                    let tile = self.describe(new.key(), source, image);
                    *new.insert(tile)
                }
            };
            ensure!(
                self.painted.len() - first < 4096,
                "it has over 4,095 different cells, the limit"
            );
            cells.extend(tile.map(|(number, flips)| (index, number, flips)));
        }
        if is_see_through && source.layer.visible != Some(false) {
            let warning =
                format!("the layer `{name}` has see-through pixels, which become opaque or clear");
            sources.warn(self.path, warning);
        }
        Ok(cells)
    }

    fn stacks(
        &self,
        Source { layer, definition, tileset }: Source<'_>,
    ) -> Result<FxHashMap<usize, Stack>> {
        let (mut stacks, mut count) = (FxHashMap::<usize, Stack>::default(), 0);
        let (cell, grid) = (self.cell, i32::from(layer.grid));
        let mut cover = |corner: [i32; 2], side: i32, add: &dyn Fn(&mut Stack, [i32; 2])| {
            let [columns, rows] = [0, 1].map(|axis| {
                let end = (corner[axis] + side + cell - 1).div_euclid(cell);
                corner[axis].div_euclid(cell).max(0)..end.min(self.size[axis])
            });
            count += columns.len() * rows.len();
            ensure!(count <= MOST_PIECES, "its tiles cover over 4 million cells, the limit");
            for (column, row) in rows.flat_map(|row| columns.clone().map(move |it| (it, row))) {
                let stack = stacks.entry((row * self.size[0] + column) as usize).or_default();
                add(stack, [column * cell - corner[0], row * cell - corner[1]]);
            }
            Ok(())
        };
        let near = |pixel: f64| pixel.clamp(-1e9, 1e9).floor() as i32;

        let (found, columns, rows) = (layer.int_grid_csv.len() as u64, layer.columns, layer.rows);
        ensure!(
            found == 0 || found == u64::from(columns) * u64::from(rows),
            "it is {columns}x{rows}, but has {found} values"
        );
        for (index, &value) in (0..).zip(&layer.int_grid_csv).filter(|(_, value)| **value != 0) {
            let corner =
                [index % columns, index / columns].map(|it| near(f64::from(it) * f64::from(grid)));
            cover(corner, grid, &|stack, at| stack.value = Some((value, at)))?;
        }
        let Some(side) = tileset.map(|it| i32::from(it.tile_grid_size)) else { return Ok(stacks) };
        let pivot = [definition.tile_pivot_x, definition.tile_pivot_y];
        for tile in layer.tiles() {
            let corner =
                [0, 1].map(|axis| near(tile.px[axis] + pivot[axis] * f64::from(grid - side)));
            let (id, source, flips) = (tile.id, tile.src, tile.flips & 3);
            let alpha = (tile.alpha * 255.0).round() as u8;
            cover(corner, side, &|stack, at| {
                stack.pieces.push(Piece { id, source, at, flips, alpha })
            })?;
        }
        Ok(stacks)
    }

    fn paint(
        &self,
        stack: &Stack,
        Source { definition, tileset, .. }: Source<'_>,
    ) -> Result<RgbaImage> {
        let mut image = RgbaImage::new(self.cell as u32, self.cell as u32);
        let Some(set) = tileset else {
            // With no tiles, LDtk shows the values' colours.
            let value = stack.value.map(|(value, _)| value);
            if let Some(it) = definition.int_grid_values.iter().find(|it| Some(it.value) == value) {
                let HexColor([red, green, blue]) = it.color.parse()?;
                image.pixels_mut().for_each(|pixel| *pixel = Rgba([red, green, blue, 255]));
            }
            return Ok(image);
        };
        let side = u32::from(set.tile_grid_size);
        for piece in &stack.pieces {
            let sheet = &self.sheets[&set.uid];
            let (width, height) = sheet.dimensions();
            ensure!(
                piece.source[0] < width && piece.source[1] < height,
                "tile {} is outside the picture of `{}`, which is {width}x{height}",
                piece.id,
                set.identifier
            );
            for (x, y, pixel) in image.enumerate_pixels_mut() {
                let along = |axis: usize, at: u32| {
                    let at = at.checked_add_signed(piece.at[axis]).filter(|&at| at < side)?;
                    Some(
                        piece.source[axis]
                            + if piece.flips >> axis & 1 != 0 { side - 1 - at } else { at },
                    )
                };
                // The last tiles of a picture may be cut short.
                let place = along(0, x).zip(along(1, y));
                if let Some(mut over) =
                    place.and_then(|(x, y)| sheet.get_pixel_checked(x, y).copied())
                {
                    over[3] = (u32::from(over[3]) * u32::from(piece.alpha) / 255) as u8;
                    let is_opaque = pixel[3] == 255;
                    pixel.blend(&over);
                    pixel[3] = if is_opaque { 255 } else { pixel[3] };
                }
            }
        }
        Ok(image)
    }

    /// The number and the flips of a cell's tile, unless there is nothing to it. The tiles that
    /// cover the cell's middle say what it is.
    fn describe(
        &mut self,
        stack: &Stack,
        source: Source<'_>,
        mut image: RgbaImage,
    ) -> Option<(usize, u8)> {
        let (cell, side) = (self.cell, source.tileset.map_or(0, |it| it.tile_grid_size.into()));
        let is_owner = |it: &&Piece| it.at.iter().all(|at| (0..side).contains(&(at + cell / 2)));
        let owners: Vec<&Piece> = stack.pieces.iter().filter(is_owner).collect();
        if owners.is_empty() && stack.value.is_none() && image.pixels().all(|it| it[3] == 0) {
            return None;
        }
        let (mut properties, mut class, mut shape) = (Vec::new(), "", None);
        let mut shape_as = |form: Option<Form>, side, at, flips| {
            let corners = form.and_then(|form| form.outline(side, at, cell, flips));
            shape = corners.zip(form).or(shape);
        };
        for (piece, set) in owners.iter().filter_map(|piece| Some((piece, source.tileset?))) {
            for tag in set.enum_tags.iter().filter(|it| it.tile_ids.contains(&piece.id)) {
                properties.push(property(&format!("tags.{}", tag.enum_value_id), "bool", true));
                shape_as(Form::named(&tag.enum_value_id, self.solid), side, piece.at, piece.flips);
            }
            let data = set.custom_data.iter().find(|it| it.tile_id == piece.id);
            properties.extend(data.map(|it| property("data", "string", &*it.data)));
        }
        if let Some((value, at)) = stack.value {
            let LayerDefinition { int_grid_values: values, int_grid_values_groups: groups, .. } =
                source.definition;
            let definition = values.iter().find(|it| it.value == value);
            let group = definition
                .and_then(|it| groups.iter().find(|group| Some(group.uid) == it.group_uid));
            let (name, group) = (
                definition.and_then(|it| it.identifier.as_deref()),
                group.and_then(|it| it.identifier.as_deref()),
            );
            properties.push(property("value", "int", value));
            properties.extend(group.map(|group| property("group", "string", group)));
            let number = value.to_string();
            let form = [name, group, Some(&number)]
                .into_iter()
                .find_map(|it| Form::named(it?, self.solid));
            let is_plain = name.or(group).or(self.solid.map(|_| "")).is_none();
            shape_as(form.or(is_plain.then_some(Form::SOLID)), source.layer.grid.into(), at, 0);
            class = name.unwrap_or_default();
        }

        // As in Tiled, every tile is solid unless something says which are.
        let is_marked = source.layer.kind == "IntGrid"
            || self.solid.is_some()
            || source
                .tileset
                .iter()
                .flat_map(|it| &it.enum_tags)
                .any(|it| Form::named(&it.enum_value_id, None).is_some());
        properties.push(property(
            "solid",
            "bool",
            shape.is_some() || !is_marked && !owners.is_empty(),
        ));

        let front = owners.last().copied().or(stack.pieces.last());
        let flips = front.map_or(0, |it| it.flips);
        if flips & 1 != 0 {
            imageops::flip_horizontal_in_place(&mut image);
        }
        if flips & 2 != 0 {
            imageops::flip_vertical_in_place(&mut image);
        }
        self.has_shapes |= shape.is_some();
        if shape.is_some_and(|(_, form)| form.is_one_way) {
            properties.push(property("one_way", "bool", true));
        }
        let outline = shape.map(|(corners, _)| shapes::object_group(corners, cell, flips));
        let (tileset, id) = match front.zip(source.tileset) {
            Some((piece, set)) => (set.identifier.clone(), piece.id),
            None => (source.layer.identifier.clone(), stack.value?.0),
        };
        let fields =
            json!({ "id": id, "type": class, "properties": properties, "objectgroup": outline });
        let painted = Painted { tileset, id, fields, pixels: image.into_raw() };
        let number = *self.known.entry(painted).or_insert_with_key(|painted| {
            self.painted.push(painted.clone());
            self.painted.len() - 1
        });
        Some((number, flips))
    }

    /// Tiled's tilesets, each with the pictures that it names; and each painted cell's global number.
    pub fn finish(self) -> Result<(Vec<Described>, Vec<u32>)> {
        let (mut sets, mut copies) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        for (number, painted) in self.painted.iter().enumerate() {
            let copy = copies.entry((&painted.tileset, painted.id)).or_insert(0);
            sets.entry((&painted.tileset, *copy)).or_default().push((number, painted));
            *copy += 1;
        }
        let (mut tilesets, mut globals, mut first) =
            (Vec::new(), vec![0; self.painted.len()], 1u32);
        for ((name, _), members) in sort::entries(sets) {
            let (mut tiles, mut pictures, side) =
                (Vec::new(), FxHashMap::default(), self.cell as u32);
            let last =
                members.iter().map(|(_, it)| first.saturating_add(it.id)).max().unwrap_or(first);
            ensure!(last < 1 << 28, "the numbers of its tiles are too high");
            for (number, painted) in members {
                let mut fields = painted.fields.clone();
                fields["image"] = number.to_string().into();
                tiles.push(fields);
                let picture = RgbaImage::from_raw(side, side, painted.pixels.clone());
                pictures.insert(number.to_string(), picture.expect("it is one cell"));
                globals[number] = first + painted.id;
            }
            let fields = json!({
                "name": name, "firstgid": first, "tilewidth": side, "tileheight": side, "tiles": tiles,
            });
            tilesets.push((fields, pictures));
            first = last + 1;
        }
        Ok((tilesets, globals))
    }
}
