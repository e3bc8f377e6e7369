//! AngelCode's BMFont: a list of glyphs, and the pictures that they are cut from, called pages.

mod description;
mod tags;

use std::cmp::Reverse;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use description::{Char, Description, GLYPH, GLYPH_AND_OUTLINE, ZERO, distance_field};
use image::Rgba;
use image::imageops::crop_imm;
use rustc_hash::FxHashMap;

use super::charset::Charset;
use super::ink::{Ink, OUTLINE_DROPPED, Outline};
use super::{Face, Glyph, MAX_SIDE, Options, thirds};
use crate::picture::{self, RgbaImage};
use crate::sort::{self, Arrange};
use crate::{Sources, files};

pub fn is_one(bytes: &[u8]) -> bool {
    let has = |word: &str| {
        let ends =
            [&bytes[..bytes.len().min(1 << 16)], &bytes[bytes.len().saturating_sub(4096) & !1..]];
        ends.iter().any(|end| files::decode(end).contains(word))
    };
    bytes.starts_with(b"BMF") || has("lineHeight") || has("xadvance")
}

/// One glyph's part of its page.
fn cut(page: &RgbaImage, glyph: &Char) -> Result<RgbaImage> {
    let [x, y, width, height] = glyph.area;
    let sides = 0..=MAX_SIDE as i32;
    ensure!(
        sides.contains(&width) && sides.contains(&height),
        "a glyph is 0 to {MAX_SIDE} pixels a side"
    );
    // Some tools count padding that is over the edge.
    let (across, down) = page.dimensions();
    ensure!(
        x.min(y) >= 0 && x + width <= across as i32 + 2 && y + height <= down as i32 + 2,
        "it lies outside its page, which is {across}x{down}; was that resized?"
    );
    Ok(crop_imm(page, x as u32, y as u32, width as u32, height as u32).to_image())
}

/// The way from a font's pages to its shapes.
struct Pages<'a> {
    font: &'a Description,
    path: &'a Path,
    options: &'a Options,
    /// Whether each channel has glyphs of its own.
    is_packed: bool,
    /// Whether the lower half of a channel's range is the outline, and the upper the glyph.
    is_encoded: bool,
}

impl Pages<'_> {
    fn read(&self, id: i32, sources: &mut Sources) -> Result<RgbaImage> {
        let name = self.font.pages.get(&id).with_context(|| format!("it names no page {id}"))?;
        let file = sources.locate(self.path, name);
        let file = file.with_context(|| format!("its page {name} is missing"))?;
        ensure!(
            !name.to_lowercase().ends_with(".dds"),
            "its page {name} is DDS, which is not read; save the pages as PNG or TGA"
        );
        let mut page = picture::read(&file, sources)?;
        let ([across, down], (width, height)) = (self.font.page_size, page.dimensions());
        // Many tools state a size that is merely wrong, but not one in proportion.
        if across > 1
            && (2..=8).any(|by| {
                [width, height].map(i64::from) == [across, down].map(|it| i64::from(it) * by)
            })
        {
            let warning = format!(
                "its page {name} is {width}x{height}, and not the {across}x{down} that it states; \
                 if that was enlarged, the glyphs are wrong"
            );
            sources.warn(self.path, warning);
        }
        if !self.is_packed && page.pixels().all(|pixel| pixel[3] == 0) {
            page.pixels_mut().for_each(|pixel| pixel[3] = 255);
        }
        // Older tools do not say so, but such a field is mostly cyan, magenta and yellow.
        let is_common = |dark: usize| {
            let is_it = |pixel: &&Rgba<u8>| (0..3).all(|at| (pixel[at] > 127) == (at != dark));
            100 * page.pixels().step_by(7).filter(is_it).count() > page.pixels().len() / 7
        };
        let is_solid =
            || page.pixels().step_by(7).all(|pixel| pixel[3] == 255 || pixel.0 == [0; 4]);
        let is_told = self.is_packed || self.options.outline.is_some();
        ensure!(is_told || !is_solid() || !(0..3).all(is_common), distance_field("msdf"));
        Ok(page)
    }

    /// What tools say of the channels is often untrue, so the pixels count for more.
    fn ink(&self, id: i32, page: &RgbaImage, warnings: &mut Vec<String>) -> Ink {
        let glyphs = self.font.chars.iter().filter(|glyph| glyph.page == id);
        let mut ink = Ink::new(page, self.options.color_key, None);
        if !self.is_packed && !self.is_encoded {
            let mut samples = glyphs.filter_map(|glyph| cut(page, glyph).ok());
            ink = ink.without_outline(&mut samples, self.options, warnings);
        }
        if self.font.has_outline && self.options.outline.is_none() && !ink.has_outline() {
            warnings.push(match self.is_encoded || self.font.channels[0] == GLYPH {
                true => OUTLINE_DROPPED.into(),
                false => "its outline cannot be told from its letters, so it is part of them; \
                          `outline = true` accepts that"
                    .into(),
            });
        }
        ink
    }

    fn coverage(&self, picture: &RgbaImage, glyph: &Char, ink: &Ink) -> Vec<f32> {
        let channel = [4, 2, 1, 8].iter().position(|&bit| self.is_packed && glyph.channels == bit);
        // An icon among packed glyphs has all four channels, and no outline.
        let is_encoded = self.is_encoded && channel.is_some() == self.is_packed;
        let level = |pixel: &Rgba<u8>| {
            let level =
                channel.map_or_else(|| ink.coverage(pixel), |at| f32::from(pixel[at]) / 255.0);
            match (is_encoded, self.options.outline) {
                (false, _) => level,
                (true, Some(Outline::Keep)) => (2.0 * level).min(1.0),
                (true, _) => (2.0 * level - 1.0).max(0.0),
            }
        };
        picture.pixels().map(level).collect()
    }
}

pub fn read(
    bytes: &[u8],
    path: &Path,
    wanted: &[char],
    options: &Options,
    sources: &mut Sources,
) -> Result<Face> {
    let font = Description::parse(bytes)?;
    let charset = options.encoding.as_deref();
    let charset = charset.map_or_else(|| Charset::of_windows(&font.charset), Charset::named);
    let is_beyond_ascii =
        font.chars.iter().any(|it| it.id > 127) && !wanted.iter().all(char::is_ascii);
    charset.check(options.encoding.is_some() || is_beyond_ascii)?;
    let character = |id: i32| {
        charset.character(id.try_into().ok()?).filter(|it| wanted.binary_search(it).is_ok())
    };

    let (ascent, line_height) = (font.base.clamp(0, 255), font.line_height);
    let mut face = Face { ascent, line_height, ..Face::default() };
    let lists = [("characters", font.chars.len()), ("kerning pairs", font.kernings.len())];
    for ((what, found), stated) in lists.into_iter().zip(font.counts) {
        // Some tools count one too many.
        if found as i32 + 1 < stated {
            face.warnings.push(format!("it has {found} of its {stated} {what}; is it cut short?"));
        }
    }
    for &[first, second, amount] in &font.kernings {
        face.kerning.extend(character(first).zip(character(second)).map(|pair| (pair, amount)));
    }

    // Each page's count of glyphs, and those that are wanted. Where two have one number, the last counts.
    let mut by_page = FxHashMap::<i32, (usize, Vec<_>)>::default();
    let has_area = |glyph: &Char| glyph.area[2] != 0 && glyph.area[3] != 0;
    for glyph in font.chars.iter().filter(|glyph| has_area(glyph)) {
        by_page.entry(glyph.page).or_default().0 += 1;
    }
    let chosen = font.chars.iter().filter_map(|glyph| Some((character(glyph.id)?, glyph)));
    for (character, glyph) in sort::entries(FxHashMap::from_iter(chosen)) {
        face.add(character, Glyph { advance: glyph.advance, ..Glyph::default() })?;
        if has_area(glyph) {
            by_page.entry(glyph.page).or_default().1.push((character, glyph));
        }
    }
    // The fullest page decides what is ink, whichever glyphs are asked for.
    let mut by_page = Vec::from_iter(by_page);
    by_page.arrange_by_key(|(id, (count, _))| (Reverse(*count), *id));

    let [alpha, colors @ ..] = font.channels;
    let holds_both =
        alpha == GLYPH_AND_OUTLINE || alpha >= ZERO && colors.contains(&GLYPH_AND_OUTLINE);
    let (is_packed, is_encoded) = (font.is_packed, font.has_outline && holds_both);
    let pages = Pages { font: &font, path, options, is_packed, is_encoded };
    let (mut ink, mut steepest) = (None, 0.0f32);
    for (id, (_, glyphs)) in by_page {
        if glyphs.is_empty() && ink.is_some() {
            continue;
        }
        let page = pages.read(id, sources)?;
        let ink = ink.get_or_insert_with(|| pages.ink(id, &page, &mut face.warnings));
        for (character, glyph) in glyphs {
            let picture = cut(&page, glyph).with_context(|| format!("its {character:?}"))?;
            let (coverage, width) =
                (pages.coverage(&picture, glyph, ink), picture.width() as usize);
            for row in coverage.chunks(width.max(1)) {
                let steps = row.iter().zip([&0.0].into_iter().chain(row));
                steepest = steps.map(|(a, b)| (a - b).abs()).fold(steepest, f32::max);
            }
            let thirds = coverage.into_iter().map(|it| thirds(it, options)).collect();
            let (advance, [left, top]) = (glyph.advance, glyph.offset);
            face.add(character, Glyph { advance, left, top: top - ascent, width, thirds })?;
        }
    }
    if (0.01..0.4).contains(&steepest) && !options.crisp {
        let warning = "its glyphs have no sharp edge, like those of a distance field; \
                       `antialias = false` gives such a font its shapes";
        face.warnings.push(warning.into());
    }
    Ok(face)
}
