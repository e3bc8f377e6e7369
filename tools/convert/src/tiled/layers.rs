//! Layers of tiles, as chunks of numbers and the hardware's tiles for each number.

use anyhow::{Context, Result, anyhow, ensure};
use ferrids::__private::map::{CHUNK, layer};
use ferrids::math::Rgb15;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::animation::{Animated, Moving};
use super::document::Element;
use super::grid::Block;
use super::objects::TileKey;
use super::properties::fixed;
use super::tileset::NUMBER;
use super::{Placed, Reader, record};
use crate::picture::RgbaImage;
use crate::quantize::OPAQUE;
use crate::tiles::Indexed;

const TOO_MANY: &str = "it uses over 4,095 different tiles, the limit";

/// A layer whose colours are still to choose.
pub struct Drawn {
    name: String,
    record: [i32; 17],
    class: [i32; 2],
    /// No tile, each of its tiles, and then the later frames of those that move, from the top down.
    stamps: RgbaImage,
    animated: Vec<Animated>,
}

impl Reader<'_> {
    pub(super) fn tile_layer(
        &mut self,
        placed: &Placed<'_>,
        blocks: &[Block<'_>],
    ) -> Result<Drawn> {
        let [width, height, left, top, columns, rows, ..] = self.map.header.map(i64::from);
        let across = (columns as usize).div_ceil(CHUNK);
        let mut chunks = vec![[0u16; CHUNK * CHUNK]; across * (rows as usize).div_ceil(CHUNK)];
        let (mut numbers, mut used) = (FxHashMap::default(), Vec::new());
        for block in blocks {
            let tiles = (0..).zip(block.decode()?).filter(|(_, global)| global & NUMBER != 0);
            for (index, global) in tiles {
                let number = *numbers.entry(global).or_insert_with(|| {
                    used.push(global);
                    used.len()
                });
                ensure!(number < 4096, TOO_MANY);
                let x = (block.left + index % block.columns - left) as usize;
                let y = (block.top + index / block.columns - top) as usize;
                chunks[y / CHUNK * across + x / CHUNK][y % CHUNK * CHUNK + x % CHUNK] =
                    number as u16;
            }
        }

        let directory = self.map.cells.len() as i32;
        for chunk in chunks {
            let next = self.chunks.len();
            let number = *self.chunks.entry(chunk).or_insert_with(|| {
                self.map.chunks.extend(chunk);
                next
            });
            ensure!(number < 30_000, "the map is over 15 MiB once converted");
            self.map.cells.push(number as u16);
        }

        let mut used =
            used.into_iter().map(|global| self.key(global)).collect::<Result<Vec<_>>>()?;
        self.add_spares(placed.fields, &mut used)?;
        let (stamps, animated) = self.stamps(&used, (width as u32, height as u32))?;
        let records = used.iter().map(|&key| self.tile_record(key)).collect::<Result<Vec<_>>>()?;
        // Shapes and tiles have the same places, and a tile's own shapes may have added tiles.
        self.map.shapes.resize(self.map.tiles.len(), [0; 8]);
        self.solids(placed.fields, &used)?;
        let tiles = [self.map.tiles.len() as i32, records.len() as i32];
        self.map.tiles.extend(records);

        let (name, [x, y]) = (placed.fields.text("name"), placed.offset);
        let record = record(&[
            &self.name(name),
            &self.properties(&[placed.fields], placed.fields.text("class"), &["layer"])?,
            &[placed.is_visible.into(), x.round() as i32, y.round() as i32],
            &[fixed(placed.parallax[0])?, fixed(placed.parallax[1])?],
            &[0; layer::TILES - layer::PIXELS],
            &tiles,
            &[0, directory],
        ]);
        let class = self.name(placed.fields.text("class"));
        Ok(Drawn { name: name.into(), record, class, stamps, animated })
    }

    /// Adds the tiles that a layer names for the game to put in.
    fn add_spares(&mut self, layer: &Value, used: &mut Vec<TileKey>) -> Result<()> {
        let properties = self.gather(&[layer], layer.text("class"), &["layer"])?;
        let classes = properties.get("spare_tiles").map_or("", |it| it.text("value"));
        for class in classes.split([',', '\n']).map(str::trim).filter(|it| !it.is_empty()) {
            let sets = self.tilesets[..self.own_tilesets].iter().enumerate();
            let mut found: Vec<_> = sets
                .flat_map(|(index, set)| set.of_class(class).map(move |it| (index, it)))
                .collect();
            ensure!(!found.is_empty(), "`spare_tiles` names `{class}`, which is no tile's class");
            found.retain(|key| !used.contains(key));
            used.extend(found);
            ensure!(used.len() < 4096, TOO_MANY);
        }
        Ok(())
    }

    fn stamps(&mut self, used: &[TileKey], cell: (u32, u32)) -> Result<(RgbaImage, Vec<Animated>)> {
        let (mut shown, mut later, mut animated) = (Vec::new(), Vec::new(), Vec::new());
        for &(set, global) in used {
            let (frames, ends) = self.tilesets[set].frames(global)?;
            shown.push((set, frames[0]));
            if frames.len() > 1 {
                let rest = (1..frames.len()).map(|frame| used.len() + later.len() + frame);
                let stamps = [shown.len()].into_iter().chain(rest).collect();
                animated.push(Animated { stamps, ends });
                later.extend(frames[1..].iter().map(|&frame| (set, frame)));
            }
            ensure!(
                (1 + used.len() + later.len()) * (cell.0 * cell.1) as usize <= 1 << 24,
                "its tiles and their frames are over the limit of 4096x4096 pixels in all"
            );
        }
        let mut pixels = RgbaImage::new(cell.0, cell.1).into_raw();
        for &(set, global) in shown.iter().chain(&later) {
            let tileset = &mut self.tilesets[set];
            let stamp = tileset.stamp(global, cell, self.sources);
            let about = || format!("the tileset `{}`", tileset.fields.text("name"));
            pixels.extend(stamp.with_context(about)?.into_raw());
        }
        let stamps = RgbaImage::from_raw(cell.0, pixels.len() as u32 / 4 / cell.0, pixels);
        Ok((stamps.expect("each stamp is one cell"), animated))
    }

    /// Shares `colors` among the layers that show, and cuts every layer into the hardware's tiles.
    pub(super) fn finish_layers(&mut self, layers: Vec<Drawn>, colors: usize) -> Result<()> {
        let needs: Vec<usize> = layers.iter().map(|layer| count_colors(&layer.stamps)).collect();
        // A layer of few colours takes a row of 16.
        let taken = |most: usize| -> usize {
            let shown = layers.iter().zip(&needs).filter(|(it, _)| it.record[layer::VISIBLE] != 0);
            shown.map(|(_, &need)| need.min(most).max(16)).sum()
        };
        let most =
            (16..=colors).rev().find(|&most| taken(most) <= colors).unwrap_or(colors.min(15));
        for (Drawn { name, mut record, class, stamps, animated }, &need) in
            layers.into_iter().zip(&needs)
        {
            if need > most {
                let warning = format!(
                    "the layer `{name}` has {need} colours, and keeps {most}; see `colors`"
                );
                self.sources.warn(self.path, warning);
            }
            let (mut indexed, map) = (Indexed::new(&stamps, most, false)?, &mut self.map);
            let cell = (map.header[0] as usize, map.header[1] as usize);
            let own = 1 + record[layer::TILES + 1] as usize;
            let moving = Moving::take(&mut indexed, cell, own, &animated);
            let too_many = |_| {
                anyhow!(
                    "the layer `{name}` has over 1,023 different tiles of 8x8, the most that one can show"
                )
            };
            let mut cut = indexed.map().map_err(too_many)?;
            cut.cells.truncate(own * cell.0 * cell.1 / 64);
            let animations = moving.place(&mut cut, map).map_err(too_many)?;
            map.extras.push(super::record(&[&class, &animations]));
            let runs = [map.pixels.len(), cut.tiles.len(), map.colors.len(), indexed.palette.len()];
            record[layer::PIXELS..layer::TILES].copy_from_slice(&runs.map(|number| number as i32));
            record[layer::STAMPS] = map.cells.len() as i32;
            map.cells.extend(cut.cells.iter().map(|&(index, across, down)| {
                index | u16::from(across) << 10 | u16::from(down) << 11
            }));
            map.pixels.extend(cut.tiles);
            map.colors.extend(indexed.palette);
            map.layers.push(record);
        }
        Ok(())
    }
}

fn count_colors(image: &RgbaImage) -> usize {
    let seen = image.pixels().filter(|pixel| pixel[3] >= OPAQUE);
    seen.map(|it| Rgb15::from_rgb8([it[0], it[1], it[2]])).collect::<FxHashSet<_>>().len()
}
