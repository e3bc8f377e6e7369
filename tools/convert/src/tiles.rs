//! Pictures as tiles of 8x8, for backgrounds and sprites.

use anyhow::{Result, ensure};
use ferrids::assets::{SpriteData, TilePixels};
use ferrids::math::Rgb15;
use rustc_hash::FxHashMap;

use crate::picture::{Paletted, RgbaImage, Size};
use crate::quantize;

/// A picture in a palette's colours. Index 0 is transparent, and n is colour n - 1.
pub struct Indexed {
    /// The pixels, in reading order.
    pub indices: Vec<u8>,
    width: usize,
    height: usize,
    /// The colours.
    pub palette: Vec<Rgb15>,
}

/// A cell of a map: a tile's index, and whether it is mirrored across and down.
pub type Cell = (u16, bool, bool);

/// A picture as its different tiles.
pub struct Map {
    /// The first is transparent.
    pub tiles: Vec<TilePixels>,
    /// The width in cells.
    pub columns: usize,
    /// In reading order.
    pub cells: Vec<Cell>,
}

impl Indexed {
    /// With at most `colors` colours.
    pub fn new(image: &RgbaImage, colors: usize, dither: bool) -> Result<Self> {
        ensure!((1..=255).contains(&colors), "`colors` is from 1 to 255");
        let (width, height) = (image.width() as usize, image.height() as usize);
        ensure!(width * height <= 1 << 24, "at {width}x{height} it is over the limit of 4096x4096");
        let (indices, palette) = quantize::index_with_transparency(image, colors + 1, dither);
        Ok(Self { indices, width, height, palette })
    }

    /// In a file's own palette. If its colour 0 is transparent the indices are the file's, and
    /// otherwise each is one more.
    pub(crate) fn in_order(file: &Paletted, colors: usize) -> Result<Self> {
        ensure!((1..=255).contains(&colors), "`colors` is from 1 to 255");
        let (width, height) = (file.indices.width() as usize, file.indices.height() as usize);
        ensure!(width * height <= 1 << 24, "at {width}x{height} it is over the limit of 4096x4096");
        let is_clear = |index: usize| file.colors[index][3] < quantize::OPAQUE;
        let skipped = usize::from(is_clear(0));
        let index = |&index: &u8| {
            let index = usize::from(index);
            let place = if is_clear(index) { 0 } else { index + 1 - skipped };
            ensure!(place <= colors, "it uses colour {index}, and `colors` is {colors}");
            Ok(place as u8)
        };
        let indices = file.indices.iter().map(index).collect::<Result<_>>()?;
        Ok(Self {
            indices,
            width,
            height,
            palette: file.rgb15().skip(skipped).take(colors).collect(),
        })
    }

    /// The tile whose corner is at this pixel. Past the picture's edge it is transparent.
    fn tile(&self, left: usize, top: usize, across: bool, down: bool) -> TilePixels {
        let mirror = |offset: usize, flip: bool| if flip { 7 - offset } else { offset };
        std::array::from_fn(|index| {
            let (x, y) = (left + mirror(index % 8, across), top + mirror(index / 8, down));
            if x < self.width && y < self.height { self.indices[y * self.width + x] } else { 0 }
        })
    }

    /// Stores each tile once, however it is mirrored.
    pub fn map(&self) -> Result<Map> {
        let (mut tiles, mut cells) = (vec![[0; 64]], Vec::new());
        let mut known = FxHashMap::from_iter([([0; 64], (0, false, false))]);
        for (left, top) in corners((self.width, self.height), (8, 8)) {
            let pixels = self.tile(left, top, false, false);
            if !known.contains_key(&pixels) {
                ensure!(
                    tiles.len() < 1024,
                    "it has over 1,023 different tiles of 8x8, the most that a map can use; \
                     repeat more of them, turn `dither` off, or use `include_image!`"
                );
                for (across, down) in [(false, false), (true, false), (false, true), (true, true)] {
                    let mirrored = self.tile(left, top, across, down);
                    known.entry(mirrored).or_insert((tiles.len() as u16, across, down));
                }
                tiles.push(pixels);
            }
            cells.push(known[&pixels]);
        }
        Ok(Map { tiles, columns: self.width.div_ceil(8), cells })
    }

    /// The tiles of each frame, with the frames in reading order.
    pub fn frames(&self, Size(width, height): Size) -> Result<Vec<TilePixels>> {
        let frame = (width as usize, height as usize);
        let sizes = SpriteData::SIZES.map(|(width, height)| format!("{width}x{height}")).join(", ");
        ensure!(
            SpriteData::SIZES.contains(&frame),
            "a sprite cannot be {width}x{height}; set `size` to that of one frame: {sizes}"
        );
        ensure!(
            self.width.is_multiple_of(frame.0) && self.height.is_multiple_of(frame.1),
            "at {}x{} it is not a whole number of frames of {width}x{height}",
            self.width,
            self.height
        );
        ensure!(self.indices.len() <= 1 << 18, "its frames cannot fit in 128 KiB of sprite memory");
        let tiles = |(left, top): (usize, usize)| {
            corners(frame, (8, 8)).map(move |(x, y)| self.tile(left + x, top + y, false, false))
        };
        Ok(corners((self.width, self.height), frame).flat_map(tiles).collect())
    }
}

/// The top left of each piece of an area, in reading order.
fn corners(area: (usize, usize), piece: (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    let row = move |top: usize| (0..area.0).step_by(piece.0).map(move |left| (left, top));
    (0..area.1).step_by(piece.1).flat_map(row)
}
