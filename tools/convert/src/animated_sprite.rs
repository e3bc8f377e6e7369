//! Frames of any size, cut into sprites of the sizes that the hardware has.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::assets::{AnimatedSpriteData, SpriteData, TilePixels};
use ferrids::math::Rgb15;
use rustc_hash::FxHashMap;

use crate::Sources;
use crate::frames::{self, Frames};
use crate::picture;

use crate::tiles::Indexed;

/// One of a screen's 128 sprites is worth this many tiles of video memory.
const SPRITE_COST: usize = 12;

/// A converted sprite. Its tables are those of [`AnimatedSpriteData`].
#[derive(Default)]
pub struct AnimatedSprite {
    /// The hardware sprites' tiles. Each sprite's start on a whole `cell`.
    pub tiles: Vec<TilePixels>,
    /// The colours.
    pub palette: Vec<Rgb15>,
    /// The size of frame as which the tiles are loaded.
    pub cell: (usize, usize),
    /// A frame's width and height.
    pub size: (i32, i32),
    /// Each frame's first hardware sprite, and its count of them.
    pub frames: Vec<[i32; 2]>,
    /// Each hardware sprite's x, y, shape and first cell.
    pub sprites: Vec<[i32; 4]>,
    pub(crate) durations: Vec<i32>,
    pub(crate) tags: Vec<[i32; 6]>,
    pub(crate) text: String,
}

/// A rectangle of a frame, from its left and top up to its right and bottom.
type Area = [usize; 4];

impl AnimatedSprite {
    /// Reads an Aseprite file or a picture, in at most `colors` colours.
    pub fn read(
        path: &Path,
        options: &frames::Options,
        colors: usize,
        sources: &mut Sources,
    ) -> Result<Self> {
        let frames = Frames::read(path, options, sources)?;
        Self::new(frames, colors).with_context(|| path.display().to_string())
    }

    /// As a game has it.
    pub fn data(&self) -> AnimatedSpriteData<'_> {
        let art = SpriteData::new(&self.tiles, &self.palette, self.cell.0, self.cell.1);
        let Self { size, frames, sprites, durations, tags, text, .. } = self;
        AnimatedSpriteData::from_records(art, *size, frames, sprites, durations, tags, text)
    }

    fn new(Frames { images, durations, tags }: Frames, colors: usize) -> Result<Self> {
        let (width, height) = images[0].dimensions();
        ensure!(
            width.max(height) <= 1024,
            "a frame is {width}x{height}, and the limit is 1024 a side"
        );

        let Indexed { indices, palette, .. } =
            Indexed::new(&picture::strip(images), colors, false)?;
        let (size, width) = ((width as i32, height as i32), width as usize);
        let frames: Vec<_> =
            indices.chunks(width * height as usize).map(|pixels| Frame { pixels, width }).collect();
        let covers: Vec<_> = frames.iter().map(Frame::cover).collect();

        // Cells of 256 bytes lie end to end in video memory however much of it there is.
        let tile_bytes = if palette.len() < 16 { 32 } else { 64 };
        let mut shapes = covers.iter().flatten().map(|&area| shape_for(area));
        let first = shapes.next().unwrap_or(0);
        let mixed = if tile_bytes == 32 { (32, 16) } else { (16, 16) };
        let cell =
            if shapes.all(|shape| shape == first) { SpriteData::SIZES[first] } else { mixed };
        let cell_tiles = cell.0 * cell.1 / 64;

        let mut sprite = Self { palette, cell, size, durations, ..Self::default() };
        let mut known = FxHashMap::default();
        for (index, (frame, cover)) in frames.iter().zip(&covers).enumerate() {
            let count = cover.len();
            ensure!(count <= 128, "frame {index} needs {count} sprites, and a screen has 128");
            sprite.frames.push([sprite.sprites.len() as i32, count as i32]);
            for &area in cover {
                let start = *known.entry(frame.tiles(area)).or_insert_with_key(|tiles| {
                    let start = sprite.tiles.len() / cell_tiles;
                    sprite.tiles.extend(tiles);
                    sprite.tiles.resize(sprite.tiles.len().next_multiple_of(cell_tiles), [0; 64]);
                    start
                });
                sprite.sprites.push([area[0], area[1], shape_for(area), start].map(|n| n as i32));
            }
            ensure!(
                size_of_val(&sprite.tiles[..]) <= 3 << 20,
                "its frames need over 3 MiB, at a byte a pixel, and a DS has 4 MiB of RAM in all"
            );
        }
        sprite.tiles.resize(sprite.tiles.len().max(cell_tiles), [0; 64]);
        sprite.tags = tags.iter().map(|tag| tag.record(&mut sprite.text)).collect();
        Ok(sprite)
    }
}

/// The smallest of the hardware's sizes that holds an area of up to 64x64.
fn shape_for([left, top, right, bottom]: Area) -> usize {
    let sizes = SpriteData::SIZES.into_iter().enumerate();
    let large_enough = sizes.filter(|(_, size)| size.0 >= right - left && size.1 >= bottom - top);
    large_enough.min_by_key(|(_, size)| size.0 * size.1).expect("the area is at most 64x64").0
}

fn cost(area: Area) -> usize {
    let (width, height) = SpriteData::SIZES[shape_for(area)];
    SPRITE_COST + width * height / 64
}

struct Frame<'a> {
    pixels: &'a [u8],
    width: usize,
}

impl Frame<'_> {
    /// The least area that has all of this one's pixels, if it has any.
    fn trim(&self, [left, top, right, bottom]: Area) -> Option<Area> {
        let rows = (top..bottom).filter_map(|y| {
            let row = &self.pixels[y * self.width..][left..right];
            let shows = |&pixel: &u8| pixel != 0;
            Some([
                left + row.iter().position(shows)?,
                y,
                left + row.iter().rposition(shows)? + 1,
                y + 1,
            ])
        });
        rows.reduce(|all, row| [all[0].min(row[0]), all[1], all[2].max(row[2]), row[3]])
    }

    /// Areas that hold every pixel once.
    fn cover(&self) -> Vec<Area> {
        let whole = self.trim([0, 0, self.width, self.pixels.len() / self.width]);
        let [left, top, right, bottom] = whole.unwrap_or_default();
        let row = |y: usize| {
            (left..right).step_by(64).map(move |x| [x, y, right.min(x + 64), bottom.min(y + 64)])
        };
        (top..bottom).step_by(64).flat_map(row).flat_map(|block| self.cheapest(block)).collect()
    }

    /// One sprite, or the best for each part when it is cut at one of the hardware's sizes.
    fn cheapest(&self, area: Area) -> Vec<Area> {
        let Some(area @ [left, top, right, bottom]) = self.trim(area) else { return Vec::new() };
        let mut choices = vec![vec![area]];
        if cost(area) > 2 * (SPRITE_COST + 1) {
            let cut = |start: usize, end: usize| {
                (end - start > 8).then(|| start + (end - start).next_power_of_two() / 2)
            };
            let across =
                cut(left, right).map(|x| [[left, top, x, bottom], [x, top, right, bottom]]);
            let down = cut(top, bottom).map(|y| [[left, top, right, y], [left, y, right, bottom]]);
            let solve = |parts: [Area; 2]| parts.map(|part| self.cheapest(part)).concat();
            choices.extend(across.into_iter().chain(down).map(solve));
        }
        let total = |areas: &Vec<Area>| areas.iter().copied().map(cost).sum::<usize>();
        choices.into_iter().min_by_key(total).unwrap_or_default()
    }

    /// The tiles of the sprite for an area. It is transparent where it overhangs.
    fn tiles(&self, area @ [left, top, right, bottom]: Area) -> Vec<TilePixels> {
        let (width, height) = SpriteData::SIZES[shape_for(area)];
        let tile = |tile: usize| {
            std::array::from_fn(|pixel| {
                let x = left + tile % (width / 8) * 8 + pixel % 8;
                let y = top + tile / (width / 8) * 8 + pixel / 8;
                if x < right && y < bottom { self.pixels[y * self.width + x] } else { 0 }
            })
        };
        (0..width * height / 64).map(tile).collect()
    }
}
