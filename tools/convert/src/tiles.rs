//! Pictures as tiles of 8x8, for backgrounds and sprites.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use ferrids::assets::{SpriteData, TilePixels};
use ferrids::math::Rgb15;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::picture::{Paletted, RgbaImage, Size};
use crate::quantize;
use crate::sort::Arrange;

const TOO_MANY_TILES: &str = "it has over 1,023 different tiles of 8x8, the most that a map can use; \
                              repeat more of them, turn `dither` off, or use `include_image!`";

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
        let (width, height) = checked_size(image.dimensions())?;
        let (indices, palette) = quantize::index_with_transparency(image, colors + 1, dither);
        Ok(Self { indices, width, height, palette })
    }

    /// In a file's own palette. If its colour 0 is transparent the indices are the file's, and
    /// otherwise each is one more.
    pub(crate) fn in_order(file: &Paletted, colors: usize) -> Result<Self> {
        ensure!((1..=255).contains(&colors), "`colors` is from 1 to 255");
        let (width, height) = checked_size(file.indices.dimensions())?;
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

    /// In the nearest of another picture's colours.
    pub(crate) fn in_palette(image: &RgbaImage, palette: Vec<Rgb15>) -> Result<Self> {
        let (width, height) = checked_size(image.dimensions())?;
        let centres: Vec<_> = palette.iter().map(|&color| quantize::expand(color)).collect();
        let mut known = FxHashMap::default();
        let indices = image.pixels().map(|pixel| {
            opaque(pixel.0).map_or(0, |color| {
                *known
                    .entry(color.to_bits())
                    .or_insert_with(|| nearest(&centres, color).0 as u8 + 1)
            })
        });
        Ok(Self { indices: indices.collect(), width, height, palette })
    }

    /// With up to `count` palettes of 15 colours, end to end, and each tile of 8x8 in one of them.
    pub(crate) fn in_palettes(image: &RgbaImage, count: usize) -> Result<Self> {
        ensure!((1..=15).contains(&count), "`palettes` is from 1 to 15");
        let (width, height) = checked_size(image.dimensions())?;
        let places = |(left, top): (usize, usize)| {
            (top..height.min(top + 8))
                .flat_map(move |y| (left..width.min(left + 8)).map(move |x| (x, y)))
        };
        let color_at = |(x, y): (usize, usize)| opaque(image.get_pixel(x as u32, y as u32).0);
        let colors_of = |corner| places(corner).filter_map(color_at).map(Rgb15::to_bits).collect();
        let tiles: Vec<ColorSet> = corners((width, height), (8, 8)).map(colors_of).collect();
        let different = FxHashSet::from_iter(&tiles);
        ensure!(different.len() <= 1024, "{TOO_MANY_TILES}");

        let palettes: Vec<Vec<Rgb15>> = group(different, count).iter().map(reduce).collect();
        let centres: Vec<Vec<_>> = palettes
            .iter()
            .map(|palette| palette.iter().map(|&color| quantize::expand(color)).collect())
            .collect();
        let (mut indices, mut chosen) = (vec![0; width * height], FxHashMap::default());
        for (corner, colors) in corners((width, height), (8, 8)).zip(&tiles) {
            let error = |&palette: &usize| {
                let each =
                    colors.iter().map(|&bits| nearest(&centres[palette], Rgb15::from_bits(bits)).1);
                each.sum::<f32>() as u64
            };
            let best = *chosen
                .entry(colors)
                .or_insert_with(|| (0..centres.len()).min_by_key(error).unwrap_or(0));
            for (x, y) in places(corner) {
                if let Some(color) = color_at((x, y)) {
                    indices[y * width + x] =
                        (15 * best + nearest(&centres[best], color).0 + 1) as u8;
                }
            }
        }
        let padded = |colors: Vec<Rgb15>| colors.into_iter().chain([Rgb15::BLACK; 15]).take(15);
        Ok(Self {
            indices,
            width,
            height,
            palette: palettes.into_iter().flat_map(padded).collect(),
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
                ensure!(tiles.len() < 1024, "{TOO_MANY_TILES}");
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

fn checked_size((width, height): (u32, u32)) -> Result<(usize, usize)> {
    let (width, height) = (width as usize, height as usize);
    ensure!(width * height <= 1 << 24, "at {width}x{height} it is over the limit of 4096x4096");
    Ok((width, height))
}

fn opaque([red, green, blue, alpha]: [u8; 4]) -> Option<Rgb15> {
    (alpha >= quantize::OPAQUE).then(|| Rgb15::from_rgb8([red, green, blue]))
}

fn nearest(centres: &[quantize::Color], color: Rgb15) -> (usize, f32) {
    quantize::nearest(centres, &quantize::expand(color))
}

/// The bits of some colours.
type ColorSet = BTreeSet<u16>;

/// Puts the colours of the tiles in 1 to `count` groups, of up to 15 each if it finds a way.
fn group(tiles: FxHashSet<&ColorSet>, count: usize) -> Vec<ColorSet> {
    let mut tiles = Vec::from_iter(tiles);
    tiles.arrange_by_key(|&colors| (Reverse(colors.len()), colors));
    let mut groups = vec![ColorSet::new()];
    for colors in &tiles {
        let added = |group: &ColorSet| colors.difference(group).count();
        let with_room = groups.iter_mut().filter(|group| group.len() + added(group) <= 15);
        match with_room.min_by_key(|group| added(group)) {
            Some(group) => group.extend(*colors),
            None => groups.push((*colors).clone()),
        }
    }
    if groups.len() <= count {
        return groups;
    }
    // Colours must be lost, so tiles of a like colour go together.
    let mean = |colors: &ColorSet| {
        let each = colors.iter().map(|&bits| (quantize::expand(Rgb15::from_bits(bits)), 1.0));
        (quantize::mean(&each.collect::<Vec<_>>()), 1.0)
    };
    tiles.retain(|colors| !colors.is_empty());
    let means: Vec<_> = tiles.iter().map(|colors| mean(colors)).collect();
    let centres = quantize::split(&means, count);
    let mut groups = vec![ColorSet::new(); centres.len()];
    for (colors, (mean, _)) in tiles.iter().zip(&means) {
        groups[quantize::nearest(&centres, mean).0].extend(*colors);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// From 1 to 15 colours that stand for these.
fn reduce(colors: &ColorSet) -> Vec<Rgb15> {
    let all = colors.iter().map(|&bits| Rgb15::from_bits(bits));
    match colors.len() {
        0 => vec![Rgb15::BLACK],
        1..=15 => all.collect(),
        _ => quantize::palette(all.map(|color| color.channels().map(|it| it << 3 | it >> 2)), 15),
    }
}

/// The top left of each block of an area, in reading order.
fn corners(area: (usize, usize), block: (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    let row = move |top: usize| (0..area.0).step_by(block.0).map(move |left| (left, top));
    (0..area.1).step_by(block.1).flat_map(row)
}
