//! Tilesets, and the pictures of their tiles.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use image::GenericImageView;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::document::{self, Element};
use crate::Sources;
use crate::frames::{self, Frames};
use crate::picture::RgbaImage;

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
    tiles: FxHashMap<u32, Value>,
    /// Those that have been read, by name. A tileset that no layer uses needs none.
    pictures: FxHashMap<String, RgbaImage>,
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
        let mut tiles = FxHashMap::default();
        for tile in fields.list("tiles") {
            tiles.insert(tile.count("id")?, tile.clone());
        }
        // JSON from before Tiled 1.2 has tables by number.
        let table = |key: &str| {
            let entries = fields[key].as_object().into_iter().flatten();
            entries.filter_map(|(id, value)| Some((id.parse::<u32>().ok()?, value.clone())))
        };
        tiles.extend(table("tiles").filter(|(_, tile)| tile.is_object()));
        for (id, properties) in table("tileproperties") {
            tiles.entry(id).or_default()["properties"] = properties;
        }
        Ok(Self {
            first: entry.count("firstgid")?,
            path,
            fields,
            tiles,
            pictures: FxHashMap::default(),
        })
    }

    /// What the tileset says of a tile, which may be nothing.
    pub fn tile(&self, id: u32) -> &Value {
        self.tiles.get(&id).unwrap_or(&Value::Null)
    }

    /// How far its tiles are moved right and down when they are drawn.
    pub fn offset(&self) -> Result<[f64; 2]> {
        let offset = &self.fields["tileoffset"];
        Ok([offset.number_or("x", 0.0)?, offset.number_or("y", 0.0)?])
    }

    /// A tile as it looks in a cell of the map, where it stands at the bottom left.
    pub fn stamp(
        &mut self,
        global: u32,
        cell: (u32, u32),
        sources: &mut Sources,
    ) -> Result<RgbaImage> {
        let id = (global & NUMBER) - self.first;
        if !self.tile(id)["animation"].is_null() {
            sources.warn(&self.path, "its animated tiles are shown still");
        }
        let (picture, [across, down, transposed]) = (self.picture(id, sources)?, flips(global));
        let (width, height) = picture.dimensions();
        let (width, height) = if transposed { (height, width) } else { (width, height) };
        let [left, lower] = self.offset()?.map(|offset| i64::from(offset as i32));
        let top = i64::from(cell.1) - i64::from(height) + lower;
        let mut stamp = RgbaImage::new(cell.0, cell.1);
        for (x, y, &pixel) in picture.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0) {
            let (x, y) = if transposed { (y, x) } else { (x, y) };
            let x = left + i64::from(if across { width - 1 - x } else { x });
            let y = top + i64::from(if down { height - 1 - y } else { y });
            ensure!(
                (0..cell.0.into()).contains(&x) && (0..cell.1.into()).contains(&y),
                "tile {id} reaches outside the map's grid of {}x{}; place it as an object",
                cell.0,
                cell.1
            );
            stamp.put_pixel(x as u32, y as u32, pixel);
        }
        Ok(stamp)
    }

    fn picture(&mut self, id: u32, sources: &mut Sources) -> Result<RgbaImage> {
        let tile = self.tiles.get(&id).unwrap_or(&Value::Null);
        let is_alone = !tile.text("image").is_empty();
        let owner = if is_alone { tile } else { &self.fields };
        let name = owner.text("image");
        ensure!(!name.is_empty(), "it names no picture for tile {id}");
        if !self.pictures.contains_key(name) {
            let key = Some(owner.text("transparentcolor")).filter(|key| !key.is_empty());
            let color_key = key.map(str::parse).transpose()?;
            let path = document::locate(&self.path, name, sources)?;
            let mut frames =
                Frames::read(&path, &frames::Options { color_key, ..Default::default() }, sources)?;
            self.pictures.insert(name.into(), frames.images.swap_remove(0));
        }
        let picture = &self.pictures[name];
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
            let (margin, spacing) = (count(owner, "margin")?, count(owner, "spacing")?);
            let room = (u64::from(whole.0) + spacing).saturating_sub(margin);
            let columns = room.checked_div(width + spacing).filter(|&columns| columns > 0);
            let columns = columns.with_context(|| format!("{name} is not as wide as one tile"))?;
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
