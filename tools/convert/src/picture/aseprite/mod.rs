//! Aseprite's own files, flattened as exporting does.

mod document;
mod flatten;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use document::{DAMAGED, Document, Tileset};
use flatten::{Plan, Tiles};
use image::{GrayImage, Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use super::frames::{Frames, MOST_PIXELS, check_size};
use super::{MAX_BYTES, MAX_SIDE};
use crate::Sources;
use crate::sort;

/// The most pixels in the layers of all frames.
const MOST_WORK: usize = 16 * MOST_PIXELS;

pub(super) fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&[0xE0, 0xA5])
}

pub(super) fn dimensions(bytes: &[u8]) -> Result<(u32, u32)> {
    Document::read(bytes).map(|document| (document.width as u32, document.height as u32))
}

/// With the count of all frames.
pub(super) fn first_frame(
    bytes: &[u8],
    path: &Path,
    sources: &mut Sources,
) -> Result<(RgbaImage, usize)> {
    let document = Document::read(bytes)?;
    Ok((flatten(&document, 1, path, sources)?.swap_remove(0), document.frames.len()))
}

pub(super) fn frames(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<Frames> {
    let document = Document::read(bytes)?;
    let images = flatten(&document, document.frames.len(), path, sources)?;
    if let Some(name) = document.slices.first() {
        let warning = format_args!("its slices, such as `{name}`, and their pivots are left out");
        sources.warn(path, warning);
    }
    let durations = document.frames.iter().map(|frame| frame.milliseconds.max(1) as i32).collect();
    Ok(Frames { images, durations, tags: document.tags })
}

/// The indices of the first `count` frames and their palette, if those give the same pictures.
pub(super) fn indexed(
    bytes: &[u8],
    path: &Path,
    count: usize,
) -> Option<(GrayImage, Vec<Rgba<u8>>)> {
    let document = Document::read(bytes).ok().filter(|document| document.pixel_bytes == 1)?;
    // Decoding the picture has already told of these files, and warned.
    let sources = &mut Sources::default();
    let images = flatten(&document, count, path, sources).ok()?;
    let tilesets = tilesets(&document, path, sources).ok()?;
    let (mut colors, clear) = (document.frames[0].palette.clone(), document.transparent_index);
    // Drawing in this palette leaves each pixel's index in its red.
    let numbered = |(index, color): (u8, &[u8; 4])| [index, 0, 0, 255 * color[3].min(1)];
    let numbered: Vec<_> = (0..=255).zip(&colors).map(numbered).collect();
    let has_holes = images.iter().flat_map(RgbaImage::pixels).any(|pixel| pixel[3] == 0);
    if has_holes || !document.layers.iter().any(|layer| layer.is_shown && layer.is_background) {
        colors.get_mut(usize::from(clear))?[3] = 0;
    }
    let mut indices = Vec::new();
    for (frame, image) in images.iter().enumerate() {
        let drawn = Plan::new(&document, frame).draw(&numbered, &tilesets).ok()?;
        for (number, pixel) in drawn.pixels().zip(image.pixels()) {
            let index = if number[3] == 0 { clear } else { number[0] };
            let color = colors.get(usize::from(index))?;
            indices.push((*color == pixel.0 || color[3] == 0 && pixel[3] == 0).then_some(index)?);
        }
    }
    let (width, height) = (document.width as u32, (document.height * count) as u32);
    Some((GrayImage::from_raw(width, height, indices)?, colors.into_iter().map(Rgba).collect()))
}

/// The first `count` frames.
fn flatten(
    document: &Document<'_>,
    count: usize,
    path: &Path,
    sources: &mut Sources,
) -> Result<Vec<RgbaImage>> {
    let Document { width, height, .. } = *document;
    ensure!(
        width.max(height) <= MAX_SIDE as usize,
        "it is {width}x{height}, and the limit is {MAX_SIDE} a side"
    );
    check_size(count, width, height)?;
    let (frames, mut plans, mut work) = (&document.frames[..count], Vec::new(), 0);
    for frame in 0..count {
        plans.push(Plan::new(document, frame));
        work += plans[frame].work();
        ensure!(work <= MOST_WORK, "its layers have over 256 million pixels, the limit");
    }
    ensure!(
        document.pixel_bytes > 1 || !frames[0].palette.is_empty(),
        "it is indexed, but has no palette of its own; save it again with one"
    );
    let tilesets = tilesets(document, path, sources)?;
    let images = plans.iter().zip(frames).map(|(plan, it)| plan.draw(&it.palette, &tilesets));
    let images = images.collect::<Result<Vec<_>>>()?;

    if let Some(profile) = &document.profile {
        profile.check(&images, path, sources);
    }
    warnings(document, &plans).into_iter().for_each(|warning| sources.warn(path, warning));
    Ok(images)
}

fn warnings(document: &Document<'_>, plans: &[Plan<'_>]) -> Vec<String> {
    let unknown = |what| format!("{what} is of a kind that is not known, so it is left out");
    let mut warnings: Vec<_> = document.unknown.iter().map(unknown).collect();
    let (across, down) = document.pixel_ratio;
    if across != down && across.min(down) > 0 {
        warnings.push(format!(
            "its pixels are {across}:{down}, and will be shown square; \
             export it with `Apply pixel ratio` to keep their shape"
        ));
    }
    if !document.layers.iter().any(|layer| layer.is_shown && !layer.is_group) {
        warnings.push("it has no visible layer, so it is blank".into());
    }
    warnings.extend(plans.iter().flat_map(Plan::broken_links).next().map(|layer| {
        format!("a cel of the layer `{}` is linked to none, so it is blank", layer.name)
    }));
    warnings.extend(plans.iter().flat_map(Plan::held_in_groups).next().map(|layer| {
        format!(
            "a z-index in the layer `{}` reaches out of its group, which is flattened on its own, \
             so the cel stays within it",
            layer.name
        )
    }));
    warnings
}

/// Those that a visible layer uses, by ID.
fn tilesets(
    document: &Document<'_>,
    path: &Path,
    sources: &mut Sources,
) -> Result<FxHashMap<usize, Tiles>> {
    let shown = document.layers.iter().filter(|layer| layer.is_shown);
    let used = sort::distinct(shown.filter_map(|layer| layer.tileset));
    ensure!(used.len() <= 256, "it uses over 256 tilesets, the limit");
    let (mut all, mut room) = (FxHashMap::default(), 2 * MOST_PIXELS);
    for id in used {
        let Some(tileset) = document.tilesets.get(&id) else { continue };
        let Some((file, its_id)) = tileset.external.filter(|_| tileset.pixels.is_none()) else {
            all.insert(id, unpack(tileset, &mut room)?);
            continue;
        };
        let name = document.external_files.get(&file).context(DAMAGED)?;
        let file = sources.locate(path, name);
        let file = file.with_context(|| format!("its tileset is in {name}, which is missing"))?;
        let bytes = sources.read(&file, MAX_BYTES)?;
        let mut external = || {
            ensure!(is_aseprite(&bytes), "it is not an Aseprite file");
            let other = Document::read(&bytes)?;
            ensure!(other.pixel_bytes == document.pixel_bytes, "it is in another colour mode");
            let tileset = other.tilesets.get(&its_id).filter(|it| it.pixels.is_some());
            unpack(tileset.context("it does not hold that tileset")?, &mut room)
        };
        let tiles = external().with_context(|| format!("its tileset in {}", file.display()))?;
        all.insert(id, Tiles { is_zero_empty: tileset.is_zero_empty, ..tiles });
    }
    Ok(all)
}

/// Takes its pixels from `room`.
fn unpack(tileset: &Tileset<'_>, room: &mut usize) -> Result<Tiles> {
    let count = tileset.pixels.map_or(0, |grid| grid.width * grid.height);
    *room =
        room.checked_sub(count).context("its tilesets have over 32 million pixels, the limit")?;
    let pixels = tileset.pixels.map(|grid| grid.unpack()).transpose()?.unwrap_or_default().into();
    Ok(Tiles { size: tileset.tile_size, is_zero_empty: tileset.is_zero_empty, pixels })
}
