//! From a frame's layers to one picture.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::document::{Cel, Content, DAMAGED, Document, Grid, Layer, TileMasks, little_endian};
use crate::picture::blend::blend;

/// A tileset's pixels, unpacked.
pub struct Tiles {
    pub size: (usize, usize),
    pub is_zero_empty: bool,
    pub pixels: Vec<u8>,
}

/// What to draw for one frame: within each group, or none, its layers from the back to the front.
pub struct Plan<'a> {
    document: &'a Document<'a>,
    frame: usize,
    groups: FxHashMap<Option<usize>, BTreeSet<Step>>,
}

/// The order of its fields is the order of drawing.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    order: i32,
    z_index: i16,
    layer: usize,
}

impl<'a> Plan<'a> {
    pub fn new(document: &'a Document<'a>, frame: usize) -> Self {
        let mut groups = FxHashMap::<_, BTreeSet<_>>::default();
        for (&layer, cel) in &document.frames[frame].cels {
            let mut next = Some((layer, cel.z_index));
            while let Some((layer, z_index)) = next {
                let group = group_of(document, layer);
                let step = Step { order: layer as i32 + i32::from(z_index), z_index, layer };
                let is_new = groups.entry(group).or_default().insert(step);
                next = group.filter(|_| is_new).map(|group| (group, 0));
            }
        }
        Self { document, frame, groups }
    }

    /// About how many pixels drawing it touches.
    pub fn work(&self) -> usize {
        let canvas = self.document.width * self.document.height;
        let cel = |&layer: &usize| match self.content(layer) {
            Some(Content::Pixels(grid)) => grid.width * grid.height,
            Some(Content::Tiles(grid, _)) => grid.width * grid.height + canvas,
            _ => 0,
        };
        // Starting to unpack even the smallest cel takes time.
        let cels = self.document.frames[self.frame].cels.keys().map(|layer| 256 + cel(layer));
        self.groups.len() * canvas + cels.sum::<usize>()
    }

    /// The layers with a link that leads to no cel.
    pub fn broken_links(&self) -> impl Iterator<Item = &'a Layer<'a>> {
        let layers = self.document.frames[self.frame].cels.keys();
        layers.filter(|&&it| self.content(it).is_none()).map(|&it| &self.document.layers[it])
    }

    /// The layers whose z-index would take them out of a group that is flattened on its own.
    pub fn held_in_groups(&self) -> impl Iterator<Item = &'a Layer<'a>> {
        let layers = &self.document.layers;
        let is_within = move |layer: usize, group: usize| {
            std::iter::successors(Some(layer), |&it| layers[it].parent).any(|it| it == group)
        };
        let leaves = move |step: &Step, group: usize| {
            let goal = step.order.clamp(0, layers.len() as i32 - 1);
            step.z_index != 0 && !is_within(goal as usize, group)
        };
        let groups = self.groups.iter().filter_map(|(group, steps)| Some(((*group)?, steps)));
        groups
            .flat_map(move |(group, steps)| steps.iter().filter(move |step| leaves(step, group)))
            .map(|step| &layers[step.layer])
    }

    /// After following any links.
    fn content(&self, layer: usize) -> Option<&'a Content<'a>> {
        let of = |frame: usize| Some(&self.document.frames.get(frame)?.cels.get(&layer)?.content);
        let mut content = of(self.frame)?;
        for _ in 0..self.document.frames.len().min(64) {
            let Content::Linked(frame) = content else { return Some(content) };
            content = of(*frame)?;
        }
        None
    }

    pub fn draw(
        &self,
        palette: &[[u8; 4]],
        tilesets: &FxHashMap<usize, Tiles>,
    ) -> Result<RgbaImage> {
        let pixels = self.group(None, palette, tilesets)?.into_flattened();
        let Document { width, height, .. } = *self.document;
        Ok(RgbaImage::from_raw(width as u32, height as u32, pixels).expect("it is of that size"))
    }

    fn group(
        &self,
        group: Option<usize>,
        palette: &[[u8; 4]],
        tilesets: &FxHashMap<usize, Tiles>,
    ) -> Result<Vec<[u8; 4]>> {
        let document = self.document;
        let mut canvas = vec![[0; 4]; document.width * document.height];
        for step in self.groups.get(&group).into_iter().flatten() {
            let layer = &document.layers[step.layer];
            let Some(cel) = document.frames[self.frame].cels.get(&step.layer) else {
                let inner = self.group(Some(step.layer), palette, tilesets)?;
                for (below, above) in canvas.iter_mut().zip(inner) {
                    blend(below, above, layer.mode, f32::from(layer.opacity) / 255.0);
                }
                continue;
            };
            let mut brush = Brush { document, layer, cel, palette, canvas: &mut canvas };
            match self.content(step.layer) {
                Some(Content::Pixels(grid)) => brush.pixels(grid)?,
                Some(Content::Tiles(grid, masks)) => {
                    let tiles = layer.tileset.and_then(|id| tilesets.get(&id));
                    let lacks = || format!("{DAMAGED}: the layer `{}` has no tileset", layer.name);
                    brush.tiles(grid, masks, tiles.with_context(lacks)?)?;
                }
                Some(Content::Linked(_)) | None => {}
            }
        }
        Ok(canvas)
    }
}

/// The group that a layer is flattened in.
fn group_of(document: &Document<'_>, layer: usize) -> Option<usize> {
    let parent = |&layer: &usize| document.layers[layer].parent;
    let first = parent(&layer).filter(|_| document.composes_groups);
    std::iter::successors(first, parent).find(|&layer| document.layers[layer].is_group)
}

/// Draws one cel.
struct Brush<'a> {
    document: &'a Document<'a>,
    layer: &'a Layer<'a>,
    cel: &'a Cel<'a>,
    palette: &'a [[u8; 4]],
    canvas: &'a mut [[u8; 4]],
}

impl Brush<'_> {
    fn pixels(&mut self, grid: &Grid<'_>) -> Result<()> {
        let (bytes, size) = (grid.unpack()?, grid.item_bytes);
        self.fill((grid.width, grid.height), |x, y| {
            bytes[(y * grid.width + x) * size..].get(..size)
        });
        Ok(())
    }

    fn tiles(&mut self, grid: &Grid<'_>, masks: &TileMasks, tiles: &Tiles) -> Result<()> {
        let (entries, (width, height)) = (grid.unpack()?, tiles.size);
        let size = self.document.pixel_bytes;
        self.fill((grid.width * width, grid.height * height), |x, y| {
            let at = (y / height * grid.width + x / width) * grid.item_bytes;
            let entry = little_endian(&entries[at..at + grid.item_bytes]);
            let id = (entry & masks.id).checked_shr(masks.id.trailing_zeros())?;
            let flip = |at, side, mask| if entry & mask == 0 { at } else { side - 1 - at };
            let (x, y) =
                (flip(x % width, width, masks.flip_x), flip(y % height, height, masks.flip_y));
            // The tile was transposed first, and then flipped.
            let (x, y) = if entry & masks.transpose == 0 { (x, y) } else { (y, x) };
            if x >= width || y >= height || id == 0 && tiles.is_zero_empty {
                return None;
            }
            let tile = tiles.pixels.chunks(width * height * size).nth(id)?;
            tile[(y * width + x) * size..].get(..size)
        });
        Ok(())
    }

    /// Asks for each of the cel's pixels that lies on the canvas.
    fn fill<'p>(&mut self, size: (usize, usize), pixel: impl Fn(usize, usize) -> Option<&'p [u8]>) {
        let Self { document, layer, cel, palette, .. } = *self;
        let opacity = f32::from(cel.opacity) * f32::from(layer.opacity) / (255.0 * 255.0);
        let span = |start: i16, length: usize, canvas: usize| {
            let on_canvas = start.max(0) as usize..canvas;
            on_canvas.zip(usize::from(start.min(0).unsigned_abs())..length)
        };
        for (row, y) in span(cel.corner.1, size.1, document.height) {
            for (column, x) in span(cel.corner.0, size.0, document.width) {
                let color = match pixel(x, y) {
                    Some(&[red, green, blue, alpha]) => [red, green, blue, alpha],
                    Some(&[grey, alpha]) => [grey, grey, grey, alpha],
                    Some(&[index])
                        if layer.is_background || index != document.transparent_index =>
                    {
                        palette.get(usize::from(index)).copied().unwrap_or_default()
                    }
                    _ => continue,
                };
                blend(&mut self.canvas[row * document.width + column], color, layer.mode, opacity);
            }
        }
    }
}
