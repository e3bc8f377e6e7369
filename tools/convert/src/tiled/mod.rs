//! Maps from the Tiled editor, as TMX or JSON.

mod animation;
pub(crate) mod document;
mod encoding;
mod grid;
mod layers;
mod objects;
mod project;
pub(crate) mod properties;
pub(crate) mod solids;
mod tileset;
mod trapezoid;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use document::Element;
use ferrids::__private::map::{CHUNK, Tables};
use ferrids::assets::{MapData, TilePixels};
use ferrids::math::Rgb15;
use grid::Block;
use objects::TileKey;
use project::Project;
use rustc_hash::FxHashMap;
use serde_json::Value;
use tileset::{NUMBER, Tileset};
use unicode_normalization::UnicodeNormalization;

use crate::Sources;
use crate::ldtk::{self, Translation};

/// The most tiles in a layer.
const MOST_TILES: i64 = 1 << 24;

/// A converted map. Its fields are those of [`Tables`].
#[derive(Default)]
pub struct TiledMap {
    header: [i32; 9],
    layers: Vec<[i32; 17]>,
    object_layers: Vec<[i32; 7]>,
    tiles: Vec<[i32; 10]>,
    objects: Vec<[i32; 16]>,
    points: Vec<[i32; 2]>,
    properties: Vec<[i32; 5]>,
    cells: Vec<u16>,
    chunks: Vec<u16>,
    pixels: Vec<TilePixels>,
    colors: Vec<Rgb15>,
    text: String,
    shapes: Vec<[u8; 8]>,
    extras: Vec<[i32; 4]>,
    animations: Vec<[i32; 5]>,
    times: Vec<i32>,
    holders: Vec<[i32; 5]>,
}

impl TiledMap {
    /// Reads a map, and all that it names. The layers that show share `colors`.
    pub fn read(path: &Path, colors: usize, sources: &mut Sources) -> Result<Self> {
        Self::read_level(path, &ldtk::Options::default(), colors, sources)
    }

    /// As [`read`](Self::read), with what a project of LDtk's needs.
    pub fn read_level(
        path: &Path,
        options: &ldtk::Options,
        colors: usize,
        sources: &mut Sources,
    ) -> Result<Self> {
        let translation = ldtk::translate(document::read(path, sources)?, path, options, sources);
        let translation = translation.with_context(|| path.display().to_string())?;
        let mut reader = Reader {
            path,
            sources,
            map: Self::default(),
            project: Project::default(),
            tilesets: Vec::new(),
            own_tilesets: 0,
            names: FxHashMap::default(),
            chunks: FxHashMap::default(),
            tile_records: FxHashMap::default(),
            templates: FxHashMap::default(),
        };
        reader.read(translation, colors).with_context(|| path.display().to_string())?;
        Ok(reader.map)
    }

    /// As a game has it.
    pub fn data(&self) -> MapData<'_> {
        MapData::from_tables(self.tables())
    }

    pub(crate) fn tables(&self) -> Tables<'_> {
        Tables {
            header: &self.header,
            layers: &self.layers,
            object_layers: &self.object_layers,
            tiles: &self.tiles,
            objects: &self.objects,
            points: &self.points,
            properties: &self.properties,
            cells: &self.cells,
            chunks: &self.chunks,
            pixels: &self.pixels,
            colors: &self.colors,
            text: &self.text,
            shapes: &self.shapes,
            extras: &self.extras,
            animations: &self.animations,
            times: &self.times,
            holders: &self.holders,
        }
    }
}

struct Reader<'a> {
    path: &'a Path,
    sources: &'a mut Sources,
    map: TiledMap,
    project: Project,
    /// The map's own, and then those of its templates.
    tilesets: Vec<Tileset>,
    own_tilesets: usize,
    names: FxHashMap<String, i32>,
    chunks: FxHashMap<[u16; CHUNK * CHUNK], usize>,
    tile_records: FxHashMap<TileKey, [i32; 10]>,
    templates: FxHashMap<PathBuf, (Value, Option<TileKey>)>,
}

/// A layer, with what it takes from the groups around it.
#[derive(Clone, Copy)]
struct Placed<'a> {
    fields: &'a Value,
    offset: [f64; 2],
    parallax: [f64; 2],
    is_visible: bool,
}

impl Reader<'_> {
    fn read(&mut self, Translation { map, pictures }: Translation, colors: usize) -> Result<()> {
        let (root, mut pictures) = (&map, pictures.into_iter());
        ensure!((1..=255).contains(&colors), "`colors` is from 1 to 255");
        let orientation = root.text("orientation");
        ensure!(!orientation.is_empty(), "it is not a Tiled map{}", what_else(root));
        ensure!(
            orientation == "orthogonal",
            "it is {orientation}, and the hardware's maps are orthogonal"
        );
        let (width, height) = (root.count("tilewidth")?, root.count("tileheight")?);
        ensure!(
            [width, height].iter().all(|side| (8..=64).contains(side) && side % 8 == 0),
            "its tiles are {width}x{height}, and each side must be a multiple of 8, up to 64"
        );
        self.project = Project::find(self.path, self.sources)?;
        for entry in root.list("tilesets") {
            let mut tileset = Tileset::read(entry, self.path, self.sources)?;
            tileset.pictures.extend(pictures.next().unwrap_or_default());
            self.hold(&tileset.fields, "tileset")?;
            self.tilesets.push(tileset);
        }
        self.own_tilesets = self.tilesets.len();

        let (whole, mut placed) = (
            Placed { fields: root, offset: [0.0; 2], parallax: [1.0; 2], is_visible: true },
            Vec::new(),
        );
        self.flatten(whole, &mut placed)?;
        let about = |layer: &Placed<'_>| format!("the layer `{}`", layer.fields.text("name"));
        let (grids, groups): (Vec<_>, Vec<_>) =
            placed.into_iter().partition(|layer| layer.fields.text("type") == "tilelayer");
        let is_infinite = root.flag_or("infinite", false);
        let blocks =
            grids.iter().map(|it| grid::blocks(it.fields, is_infinite).with_context(|| about(it)));
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        let size =
            if is_infinite { None } else { Some((root.count("width")?, root.count("height")?)) };
        let background = Some(root.text("backgroundcolor"))
            .filter(|color| !(color.is_empty() || color.len() == 9 && color.starts_with("#00")));
        self.map.header = record(&[
            &[width as i32, height as i32],
            &bounds(&blocks, size)?,
            &self.properties(&[root], root.text("class"), &["map"])?,
            &[background.map_or(Ok(-1), properties::color)?],
        ]);
        let class = self.name(root.text("class"));
        self.map.extras.push(record(&[&class, &[0; 2]]));

        let origin =
            [root.number_or("parallaxoriginx", 0.0)?, root.number_or("parallaxoriginy", 0.0)?];
        let mut drawn = Vec::new();
        for (mut layer, blocks) in grids.into_iter().zip(&blocks) {
            layer.offset =
                [0, 1].map(|axis| layer.offset[axis] - origin[axis] * (1.0 - layer.parallax[axis]));
            drawn.push(self.tile_layer(&layer, blocks).with_context(|| about(&layer))?);
        }
        self.finish_layers(drawn, colors)?;
        for layer in groups {
            self.object_layer(&layer).with_context(|| about(&layer))?;
        }
        Ok(())
    }

    fn object_layer(&mut self, layer: &Placed<'_>) -> Result<()> {
        let class = layer.fields.text("class");
        let own = record(&[
            &self.name(layer.fields.text("name")),
            &self.properties(&[layer.fields], class, &["layer"])?,
            &[layer.is_visible.into()],
            &self.objects(layer.fields, layer.offset, self.path)?,
        ]);
        let [across, down] = layer.parallax.map(|factor| properties::fixed(factor - 1.0));
        let extra = record(&[&self.name(class), &[across?, down?]]);
        self.map.object_layers.push(own);
        self.map.extras.push(extra);
        Ok(())
    }

    /// Keeps the properties of a tileset, or of a layer that is a group.
    fn hold(&mut self, fields: &Value, kind: &str) -> Result<()> {
        let name = fields.text("name");
        let run = self.properties(&[fields], fields.text("class"), &[kind]);
        let run = run.with_context(|| format!("the {kind} `{name}`"))?;
        if run[1] > 0 {
            let holder = record(&[&self.name(name), &run, &[(kind == "layer").into()]]);
            self.map.holders.push(holder);
        }
        Ok(())
    }

    /// Lists the layers of tiles and of objects in a group, from back to front.
    fn flatten<'a>(&mut self, group: Placed<'a>, all: &mut Vec<Placed<'a>>) -> Result<()> {
        for fields in group.fields.list("layers") {
            let ([x, y], [across, down], name) =
                (group.offset, group.parallax, fields.text("name"));
            let layer = Placed {
                fields,
                offset: [
                    x + fields.number_or("offsetx", 0.0)?,
                    y + fields.number_or("offsety", 0.0)?,
                ],
                parallax: [
                    across * fields.number_or("parallaxx", 1.0)?,
                    down * fields.number_or("parallaxy", 1.0)?,
                ],
                is_visible: group.is_visible && fields.flag_or("visible", true),
            };
            let is_white = fields.text("tintcolor").chars().all(|it| "#fF".contains(it));
            let is_faded = fields.number_or("opacity", 1.0)? < 1.0 || !is_white;
            // Shapes are only faded to be easier on the designer's eye.
            let is_picture = |it: &Value| !it["gid"].is_null() || !it["template"].is_null();
            let is_seen = layer.is_visible
                && (fields.text("type") != "objectgroup"
                    || fields.list("objects").iter().any(is_picture));
            if is_faded && is_seen {
                self.sources
                    .warn(self.path, format!("the layer `{name}` loses its opacity and tint"));
            }
            if let (mode, true) = (fields.text("mode"), is_seen)
                && !matches!(mode, "" | "normal")
            {
                let warning = format!("the layer `{name}` loses its blend mode, `{mode}`");
                self.sources.warn(self.path, warning);
            }
            match fields.text("type") {
                "tilelayer" | "objectgroup" => all.push(layer),
                "group" => {
                    self.hold(fields, "layer")?;
                    self.flatten(layer, all)?;
                }
                _ => self.sources.warn(self.path, format!("the image layer `{name}` is left out")),
            }
            ensure!(all.len() <= 256, "it has over 256 layers, the limit");
        }
        Ok(())
    }

    /// Finds the tileset of a global number in the map.
    fn key(&self, global: u32) -> Result<TileKey> {
        let sets = self.tilesets[..self.own_tilesets].iter().enumerate();
        let set =
            sets.filter(|(_, set)| set.first <= global & NUMBER).max_by_key(|(_, set)| set.first);
        Ok((set.with_context(|| format!("tile {} is in no tileset", global & NUMBER))?.0, global))
    }

    /// The run of a name in the map's text. Its accents are composed, as a game's source has them.
    fn name(&mut self, name: &str) -> [i32; 2] {
        let name: String = name.nfc().collect();
        let start = *self.names.entry(name.clone()).or_insert_with(|| {
            self.map.text.push_str(&name);
            (self.map.text.len() - name.len()) as i32
        });
        [start, name.len() as i32]
    }
}

/// The end of the message for one of Tiled's other files.
fn what_else(root: &Value) -> &'static str {
    let has = |keys: &[&str]| keys.iter().any(|key| !root[key].is_null());
    if has(&["tilewidth"]) && !has(&["layers"]) {
        ", but a tileset; name a map that uses it"
    } else if has(&["maps", "patterns"]) {
        ", but a world; include each of its maps"
    } else if has(&["folders", "propertyTypes"]) {
        ", but a project; name one of its maps"
    } else if has(&["object"]) {
        ", but a template; name a map that uses it"
    } else {
        ""
    }
}

/// The first column and row that any layer has, and the counts of them.
fn bounds(layers: &[Vec<Block<'_>>], size: Option<(u32, u32)>) -> Result<[i32; 4]> {
    let edges = |it: &Block<'_>| [it.left, it.top, it.left + it.columns, it.top + it.rows];
    let whole = size.map(|(columns, rows)| [0, 0, columns.into(), rows.into()]);
    let all = layers.iter().flatten().map(edges).chain(whole);
    let union = all.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]);
    let edges @ [left, top, right, bottom] = union.unwrap_or_default();
    let (columns, rows) = (right - left, bottom - top);
    ensure!(
        edges.iter().all(|edge| edge.abs() <= 1 << 16),
        "it reaches over 65,536 tiles from its origin"
    );
    ensure!(
        columns * rows <= MOST_TILES,
        "it spans {columns}x{rows} tiles, and the limit is as many as 4096x4096"
    );
    let stored: i64 = layers.iter().flatten().map(|block| block.columns * block.rows).sum();
    ensure!(
        stored.max(columns * rows * layers.len() as i64) <= 4 * MOST_TILES,
        "its layers have more tiles than four of 4096x4096, the limit"
    );
    Ok([left, top, columns, rows].map(|number| number as i32))
}

/// A record from its fields, in order.
fn record<const N: usize>(fields: &[&[i32]]) -> [i32; N] {
    fields.concat().try_into().expect("the fields fill the record")
}
