//! A font that is drawn in a picture, a glyph in each cell.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::{Face, Glyph, MAX_SIDE, Options, accents, thirds};
use crate::picture::{RgbaImage, Size};

/// How much of each pixel is ink: its alpha, or in a solid picture, how far it is from the background.
fn coverage(image: &RgbaImage, options: &Options) -> Vec<f32> {
    if options.color_key.is_none() && image.pixels().any(|pixel| pixel[3] < 255) {
        return image.pixels().map(|pixel| f32::from(pixel[3]) / 255.0).collect();
    }
    let background = options.color_key.map(|key| key.0).unwrap_or_else(|| {
        let mut counts = BTreeMap::new();
        image.pixels().for_each(|it| *counts.entry([it[0], it[1], it[2]]).or_insert(0) += 1);
        counts.into_iter().max_by_key(|&(_, count)| count).map_or([0; 3], |(color, _)| color)
    });
    let distances = image.pixels().map(|pixel| {
        let apart: f32 = (0..3).map(|at| f32::from(pixel[at].abs_diff(background[at]))).sum();
        apart * f32::from(pixel[3])
    });
    let furthest = distances.clone().fold(1.0, f32::max);
    distances.map(|distance| distance / furthest).collect()
}

pub fn read(image: RgbaImage, wanted: &[char], options: &Options) -> Result<Face> {
    let Size(width, height) =
        options.cell.context("a picture needs the size of its cells, as `cell = \"8x12\"`")?;
    let (across, down) = image.dimensions();
    ensure!(
        across % width == 0 && down % height == 0,
        "it is {across}x{down}, which is no whole number of {width}x{height} cells"
    );
    let (width, height, across) = (width as usize, height as usize, across as usize);
    ensure!(width.max(height) <= MAX_SIDE, "a cell is up to {MAX_SIDE} pixels a side");
    let cells = across / width * (down as usize / height);
    let order: Vec<char> = match &options.order {
        Some(order) => accents::composed(&order.replace(['\n', '\r'], "")).chars().collect(),
        // A whole code page starts with the control characters.
        None => (if matches!(cells, 128 | 256) { '\0' } else { ' ' }..='~').take(cells).collect(),
    };
    ensure!(order.len() <= cells, "`order` has {} characters for its {cells} cells", order.len());

    let (coverage, ascent) = (coverage(&image, options), options.baseline.map(i32::from));
    let ascent = ascent.unwrap_or(height as i32);
    let mut face = Face { ascent, line_height: height as i32, ..Face::default() };
    for (cell, character) in order.into_iter().enumerate() {
        if wanted.binary_search(&character).is_err() {
            continue;
        }
        let corner = cell / (across / width) * height * across + cell % (across / width) * width;
        let rows = (0..height).flat_map(|y| &coverage[corner + y * across..][..width]);
        let thirds = rows.map(|&coverage| thirds(coverage, options)).collect();
        let glyph = Glyph { advance: width as i32, left: 0, top: -ascent, width, thirds }.trimmed();
        let glyph = match glyph.width {
            // A cell that was left blank is a glyph that the font lacks.
            0 if !character.is_whitespace() => continue,
            _ if options.monospace => glyph,
            0 => Glyph { advance: (width as i32 + 2) / 3, ..glyph },
            ink => Glyph { advance: ink as i32 + 1, left: 0, ..glyph },
        };
        face.glyphs.entry(character).or_insert(glyph);
    }
    Ok(face)
}
