//! A font that is drawn in a picture, a glyph in each cell.

use anyhow::{Context, Result, ensure};
use image::imageops::crop_imm;

use super::charset::Charset;
use super::ink::{self, Ink};
use super::{Face, Glyph, MAX_SIDE, Options, accents, thirds};
use crate::picture::{RgbaImage, Size};

fn listed(order: &str) -> Vec<char> {
    accents::composed(&order.replace(['\n', '\r'], "")).chars().collect()
}

/// The character in each cell.
fn order(cells: usize, is_blank: impl Fn(usize) -> bool, options: &Options) -> Result<Vec<char>> {
    if let Some(order) = &options.order {
        let order = listed(order);
        let count = order.len();
        ensure!(count <= cells, "`order` has {count} characters for its {cells} cells");
        return Ok(order);
    }
    // A whole code page starts with the control characters, and its space is the 33rd.
    let is_whole = matches!(cells, 128 | 256) && (is_blank(32) || !is_blank(0));
    let charset = Charset::named(options.encoding.as_deref().unwrap_or_default());
    charset.check(true)?;
    let codes = if is_whole { 0 } else { 32 }..if options.encoding.is_some() { 256 } else { 127 };
    Ok(codes.take(cells).map(|code| charset.character(code).unwrap_or('\0')).collect())
}

pub fn read(image: RgbaImage, wanted: &[char], options: &Options) -> Result<Face> {
    let Size(width, height) =
        options.cell.context("a picture needs the size of its cells, as `cell = \"8x12\"`")?;
    let (across, down) = image.dimensions();
    ensure!(
        across % width == 0 && down % height == 0,
        "it is {across}x{down}, which is no whole number of {width}x{height} cells"
    );
    ensure!(width.max(height) as usize <= MAX_SIDE, "a cell is up to {MAX_SIDE} pixels a side");
    let (columns, cells) = (across / width, (across / width * (down / height)) as usize);
    let cell = |index: usize| {
        let (column, row) = (index as u32 % columns, index as u32 / columns);
        crop_imm(&image, column * width, row * height, width, height).to_image()
    };
    let samples = || (0..cells.min(ink::SAMPLES)).map(cell);

    let ascent = options.baseline.map_or(height as i32, i32::from);
    let mut face = Face { ascent, line_height: height as i32, ..Face::default() };
    // Heavy letters have more ink than background, but an empty cell has none.
    let space =
        options.order.as_deref().map(|order| listed(order).iter().position(|&it| it == ' '));
    let empty =
        samples().enumerate().filter(|cell| space.is_none_or(|space| space == Some(cell.0)));
    let plain =
        empty.map(|cell| cell.1).filter(|cell| cell.pixels().all(|pixel| *pixel == cell[(0, 0)]));
    let blank = ink::commonest(plain.map(|cell| [0, 1, 2].map(|at| cell[(0, 0)][at])));
    let ink = Ink::new(&image, options.color_key, blank);
    let ink = ink.without_outline(&mut samples(), options, &mut face.warnings);
    let glyph = |index: usize| {
        let thirds = cell(index).pixels().map(|it| thirds(ink.coverage(it), options)).collect();
        Glyph { advance: width as i32, left: 0, top: -ascent, width: width as usize, thirds }
            .trimmed()
    };

    let order = order(cells, |index| glyph(index).width == 0, options)?;
    for (index, character) in order.into_iter().enumerate() {
        if wanted.binary_search(&character).is_err() {
            continue;
        }
        let glyph = glyph(index);
        if character == ' ' && glyph.width > 0 && options.order.is_none() {
            let warning = "the cell that is taken for the space is not blank, so the letters may \
                           be the wrong ones; list the cells' characters in `order`";
            face.warnings.push(warning.into());
        }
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
