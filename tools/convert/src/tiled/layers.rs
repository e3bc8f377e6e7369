//! Layers of tiles, as chunks of numbers and the hardware's tiles for each number.

use anyhow::{Context, Result, anyhow, ensure};
use ferrids::__private::map::{CHUNK, layer};
use ferrids::math::Rgb15;
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Element;
use super::grid::Block;
use super::properties::fixed;
use super::tileset::NUMBER;
use super::{Placed, Reader, record};
use crate::picture::RgbaImage;
use crate::quantize::OPAQUE;
use crate::tiles::Indexed;

/// A layer whose colours are still to choose.
pub struct Drawn {
    name: String,
    record: [i32; 17],
    /// No tile, and then each of its tiles, from the top down.
    stamps: RgbaImage,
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
                ensure!(number < 4096, "it uses over 4,095 different tiles, the limit");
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
                self.map.chunks.extend(chunk.map(u16::to_le_bytes));
                next
            });
            ensure!(number < 30_000, "the map is over 15 MiB once converted");
            self.map.cells.push((number as u16).to_le_bytes());
        }

        let cell = (width as u32, height as u32);
        let (mut pixels, mut records) = (RgbaImage::new(cell.0, cell.1).into_raw(), Vec::new());
        for &global in &used {
            let key = self.key(global)?;
            let tileset = &mut self.tilesets[key.0];
            let stamp = tileset.stamp(global, cell, self.sources);
            pixels.extend(
                stamp
                    .with_context(|| format!("the tileset `{}`", tileset.fields.text("name")))?
                    .into_raw(),
            );
            records.push(self.tile_record(key)?);
        }
        let stamps = RgbaImage::from_raw(cell.0, cell.1 * (used.len() as u32 + 1), pixels);
        let tiles = [self.map.tiles.len() as i32, records.len() as i32];
        self.map.tiles.extend(records);

        let (name, [x, y]) = (placed.fields.text("name"), placed.offset);
        let record = record(&[
            &self.name(name),
            &self.properties(&[placed.fields])?,
            &[placed.is_visible.into(), x.round() as i32, y.round() as i32],
            &[fixed(placed.parallax[0])?, fixed(placed.parallax[1])?],
            &[0; layer::TILES - layer::PIXELS],
            &tiles,
            &[0, directory],
        ]);
        Ok(Drawn { name: name.into(), record, stamps: stamps.expect("each stamp is one cell") })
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
        for (Drawn { name, mut record, stamps }, &need) in layers.into_iter().zip(&needs) {
            if need > most {
                let warning = format!(
                    "the layer `{name}` has {need} colours, and keeps {most}; see `colors`"
                );
                self.sources.warn(self.path, warning);
            }
            let indexed = Indexed::new(&stamps, most, false)?;
            let cut = indexed.map().map_err(|_| {
                anyhow!("the layer `{name}` has over 1,023 different tiles of 8x8, the most that one can show")
            })?;
            let map = &mut self.map;
            let runs = [map.pixels.len(), cut.tiles.len(), map.colors.len(), indexed.palette.len()];
            record[layer::PIXELS..layer::TILES].copy_from_slice(&runs.map(|number| number as i32));
            record[layer::STAMPS] = map.cells.len() as i32;
            map.cells.extend(cut.cells.iter().map(|&(index, across, down)| {
                (index | u16::from(across) << 10 | u16::from(down) << 11).to_le_bytes()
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
