//! Tilesets, and the pictures of their tiles.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::{DAffine2, DVec2};
use image::GenericImageView;
use rustc_hash::FxHashMap;
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use super::document::{self, Element};
use super::grid;
use crate::Sources;
use crate::picture::{self, HexColor, RgbaImage};

/// The bits of a global number that are not flips.
pub const NUMBER: u32 = 0x0FFF_FFFF;

/// Whether a tile is mirrored left to right, top to bottom, and along its diagonal.
pub fn flips(global: u32) -> [bool; 3] {
    [31, 30, 29].map(|bit| global >> bit & 1 != 0)
}

pub struct Tileset {
    pub first: u32,
    /// The file that describes it.
    pub path: PathBuf,
    pub fields: Value,
    /// Whether it says which tiles are solid, once that is known.
    pub marks_its_solids: Option<bool>,
    tiles: BTreeMap<u32, Value>,
    /// Those that have been read, by name. A tileset that no layer uses needs none.
    pub pictures: FxHashMap<String, RgbaImage>,
    /// Those of a collection's tiles that have been measured.
    sizes: FxHashMap<u32, DVec2>,
}

impl Tileset {
    /// From its entry in a map or a template, which may name a file of its own.
    pub fn read(entry: &Value, referrer: &Path, sources: &mut Sources) -> Result<Self> {
        let (path, fields) = match entry.text("source") {
            "" => (referrer.into(), entry.clone()),
            name => {
                let path = document::locate(referrer, name, sources)?;
                let fields = document::read(&path, sources)?;
                (path, fields)
            }
        };
        let mut tiles = BTreeMap::new();
        for tile in fields.list("tiles") {
            tiles.insert(tile.count("id")?, tile.clone());
        }
        // JSON from before Tiled 1.2 has tables by number.
        let table = |key: &str| {
            let entries = fields[key].as_object().into_iter().flatten();
            entries.filter_map(|(id, value)| Some((id.parse::<u32>().ok()?, value.clone())))
        };
        tiles.extend(table("tiles").filter(|(_, tile)| tile.is_object()));
        for (from, to) in [("tileproperties", "properties"), ("tilepropertytypes", "propertytypes")]
        {
            for (id, properties) in table(from) {
                tiles.entry(id).or_default()[to] = properties;
            }
        }
        Ok(Self {
            first: entry.count("firstgid")?,
            path,
            fields,
            marks_its_solids: None,
            tiles,
            pictures: FxHashMap::default(),
            sizes: FxHashMap::default(),
        })
    }

    /// What the tileset says of a tile, which may be nothing.
    pub fn tile(&self, id: u32) -> &Value {
        self.tiles.get(&id).unwrap_or(&Value::Null)
    }

    /// The number within it of a global number.
    pub fn id(&self, global: u32) -> u32 {
        (global & NUMBER) - self.first
    }

    /// Each tile that it says something of.
    pub fn described(&self) -> Vec<Value> {
        self.tiles.values().cloned().collect()
    }

    /// The global number of each tile of a class.
    pub fn of_class(&self, class: &str) -> impl Iterator<Item = u32> {
        let tiles = self.tiles.iter().filter(move |(_, tile)| tile.class().nfc().eq(class.nfc()));
        tiles.filter_map(|(id, _)| id.checked_add(self.first).filter(|&global| global <= NUMBER))
    }

    /// A tile's own width and height.
    pub fn size(&mut self, id: u32, sources: &mut Sources) -> Result<DVec2> {
        let tile = self.tile(id);
        if tile.text("image").is_empty() {
            return self.fields.pair("tilewidth", "tileheight");
        }
        if let Some(&known) = self.sizes.get(&id) {
            return Ok(known);
        }
        // An object needs no picture, so what the file says will do if there is none.
        let (part, whole) =
            (tile.pair("width", "height")?, tile.pair("imagewidth", "imageheight")?);
        let said = [part, whole].into_iter().find(|it| it.min_element() > 0.0);
        let size = match self.picture(id, sources) {
            Ok(picture) => DVec2::new(picture.width().into(), picture.height().into()),
            Err(error) => said.ok_or(error)?,
        };
        self.sizes.insert(id, size);
        Ok(size)
    }

    /// The corner and the size of a picture of `size` that is drawn to fill `room`, from that's corner.
    pub fn drawn_in(&self, room: DVec2, size: DVec2) -> Result<(DVec2, DVec2)> {
        let mut scale = room / size.max(DVec2::ONE);
        let mut drawn = room;
        if self.fields.text("fillmode") == "preserve-aspect-fit" {
            scale = DVec2::splat(scale.min_element());
            drawn = size * scale;
        }
        Ok(((room - drawn) / 2.0 + self.fields["tileoffset"].pair("x", "y")? * scale, drawn))
    }

    /// From the pixels of a tile to those of a cell of the map, where it stands at the bottom left.
    pub fn placing(&mut self, global: u32, cell: DVec2, sources: &mut Sources) -> Result<DAffine2> {
        let size = self.size(self.id(global), sources)?;
        self.placing_of(size, global, cell)
    }

    fn placing_of(&self, size: DVec2, global: u32, cell: DVec2) -> Result<DAffine2> {
        let room = if self.fields.text("tilerendersize") == "grid" { cell } else { size };
        let (corner, drawn) = self.drawn_in(room, size)?;
        let [across, down, transposed] = flips(global);
        let mut placing = DAffine2::from_scale(drawn / size);
        let mut centre = corner + drawn / 2.0 + DVec2::Y * (cell.y - room.y);
        placing = DAffine2::from_translation(-drawn / 2.0) * placing;
        if transposed {
            placing = DAffine2::from_cols(DVec2::Y, DVec2::X, DVec2::ZERO) * placing;
            centre += (room.y - room.x) / 2.0;
        }
        let sign = |is_flipped| if is_flipped { -1.0 } else { 1.0 };
        let mirror = DAffine2::from_scale(DVec2::new(sign(across), sign(down)));
        Ok(DAffine2::from_translation(centre) * mirror * placing)
    }

    /// The frames of a tile, as global numbers, and when each ends. One that is still has no times.
    pub fn frames(&self, global: u32) -> Result<(Vec<u32>, Vec<i32>)> {
        let (mut frames, mut ends, mut time) = (Vec::new(), Vec::new(), 0i32);
        for frame in self.tile(self.id(global)).list("animation") {
            let number = frame.count("tileid")?.checked_add(self.first).filter(|&it| it <= NUMBER);
            frames.push(number.context("a frame's tile is out of range")? | global & !NUMBER);
            // Tiled never leaves a frame that has no duration.
            time = match frame.count("duration")? {
                0 => i32::MAX,
                duration => time.saturating_add_unsigned(duration),
            };
            ends.push(time);
            if time == i32::MAX {
                break;
            }
        }
        Ok(if frames.is_empty() { (vec![global], ends) } else { (frames, ends) })
    }

    /// A tile as it looks in a cell of the map.
    pub fn stamp(
        &mut self,
        global: u32,
        cell: (u32, u32),
        sources: &mut Sources,
    ) -> Result<RgbaImage> {
        let id = self.id(global);
        let (picture, room) =
            (self.picture(id, sources)?, DVec2::new(cell.0.into(), cell.1.into()));
        let size = DVec2::new(picture.width().into(), picture.height().into());
        let placing = self.placing_of(size, global, room)?;
        let centre = |x: u32, y: u32| DVec2::new(x.into(), y.into()) + 0.5;
        let within = |at: DVec2, size: DVec2| at.min_element() >= 0.0 && at.cmplt(size).all();
        ensure!(
            picture.enumerate_pixels().all(|(x, y, pixel)| {
                pixel[3] == 0 || within(placing.transform_point2(centre(x, y)), room)
            }),
            "tile {id} reaches outside the map's grid of {}x{}; place it as an object",
            cell.0,
            cell.1
        );
        if placing.matrix2.to_cols_array().iter().any(|scale| scale.fract() != 0.0) {
            let name = self.fields.text("name");
            let warning = format!(
                "the tiles of `{name}` are scaled to the grid, so some pixels are lost or uneven"
            );
            sources.warn(&self.path, warning);
        }
        let back = placing.inverse();
        Ok(RgbaImage::from_fn(cell.0, cell.1, |x, y| match back.transform_point2(centre(x, y)) {
            at if within(at, size) => *picture.get_pixel(at.x as u32, at.y as u32),
            _ => [0; 4].into(),
        }))
    }

    fn picture(&mut self, id: u32, sources: &mut Sources) -> Result<RgbaImage> {
        let tile = self.tiles.get(&id).unwrap_or(&Value::Null);
        let is_alone = !tile.text("image").is_empty();
        let owner = if is_alone { tile } else { &self.fields };
        let source = owner.text("image");
        ensure!(!source.is_empty(), "it names no picture for tile {id}");
        let embedded = source.strip_prefix("data:").and_then(|it| it.split_once("base64,"));
        let name = if embedded.is_some() { "its embedded picture" } else { source };
        if !self.pictures.contains_key(source) {
            let key = Some(owner.text("transparentcolor")).filter(|key| !key.is_empty());
            let mut picture = if let Some((_, digits)) = embedded {
                grid::from_base64(digits)
                    .and_then(|it| picture::decode(&it, &self.path, sources))
                    .context(name.to_owned())?
            } else {
                let path = document::locate(&self.path, name, sources)?;
                picture::read(&path, sources)?
            };
            if let Some(key) = key.map(str::parse::<HexColor>).transpose()? {
                key.key_out(&mut picture);
            }
            self.pictures.insert(source.into(), picture);
        }
        let picture = &self.pictures[source];
        let (whole, count) =
            (picture.dimensions(), |owner: &Value, key| owner.count(key).map(u64::from));
        let [x, y, width, height] = if is_alone {
            let or_whole =
                |key, side: u32| count(tile, key).map(|n| if n == 0 { side.into() } else { n });
            [
                count(tile, "x")?,
                count(tile, "y")?,
                or_whole("width", whole.0)?,
                or_whole("height", whole.1)?,
            ]
        } else {
            let (width, height) = (count(owner, "tilewidth")?, count(owner, "tileheight")?);
            ensure!(width * height > 0, "its tiles are {width}x{height}");
            let (margin, spacing) = (count(owner, "margin")?, count(owner, "spacing")?);
            let columns_in =
                |pixels: u64| (pixels + spacing).saturating_sub(margin) / (width + spacing);
            let now = columns_in(whole.0.into());
            ensure!(now > 0, "{name} is not as wide as one tile");
            // Tiles were numbered by the picture as it was when the tileset was saved.
            let saved = match count(owner, "imagewidth")? {
                0 => count(owner, "columns")?,
                pixels => columns_in(pixels),
            };
            let columns = if saved == 0 { now } else { saved };
            if columns != now {
                let warning = format!(
                    "{name} has {now} columns of tiles, and had {columns} when the tileset was saved; they keep \
                     their old numbers until Tiled adjusts them"
                );
                sources.warn(&self.path, warning);
            }
            let (column, row) = (u64::from(id) % columns, u64::from(id) / columns);
            [margin + column * (width + spacing), margin + row * (height + spacing), width, height]
        };
        ensure!(
            x + width <= whole.0.into() && y + height <= whole.1.into(),
            "tile {id} is outside {name}, which is {}x{}",
            whole.0,
            whole.1
        );
        Ok(picture.view(x as u32, y as u32, width as u32, height as u32).to_image())
    }
}
