//! Glyphs in the console's format, which docs/formats.md describes.

use anyhow::{Context, Result, ensure};
use ferrids::assets::FontData;
use rustc_hash::FxHashMap;

use super::{Face, Glyph, Options, accents};

const MAX_PIXEL_BYTES: usize = 3 << 20;

/// A converted font.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Font {
    pub(crate) metrics: u32,
    pub(crate) glyphs: Vec<u32>,
    pub(crate) pixels: Vec<u8>,
    pub(crate) pairs: Vec<u32>,
    pub(crate) kerning: Vec<u8>,
}

impl Font {
    /// What a game gets.
    pub fn data(&self) -> FontData<'_> {
        FontData::from_fields(self.metrics, &self.glyphs, &self.pixels, &self.pairs, &self.kerning)
    }
}

/// What stands for a character that was not stored.
fn hollow_box(ascent: i32) -> Glyph {
    let height = (ascent * 3 / 4).clamp(3, 96) as usize;
    let width = (height * 2 / 3).max(3);
    let is_edge = |at: usize| {
        (at / width).is_multiple_of(height - 1) || (at % width).is_multiple_of(width - 1)
    };
    let thirds = (0..width * height).map(|at| 3 * u8::from(is_edge(at))).collect();
    Glyph { advance: width as i32 + 1, left: 0, top: -(height as i32), width, thirds }
}

pub fn pack(mut face: Face, options: &Options) -> Result<Font> {
    let line_height = options.line_height.map_or(face.line_height, i32::from);
    ensure!(
        matches!((line_height, face.ascent), (1..=255, 0..=255)),
        "its lines are {line_height} pixels high, and the limits are 1 and 255"
    );
    let accents = accents::pairs(face.glyphs.keys().copied());
    face.glyphs.extend(accents.keys().map(|&code| (code, Glyph::default())));
    face.glyphs.insert(char::MAX, hollow_box(face.ascent));
    ensure!(face.glyphs.len() <= 0xFFFF, "over 65,534 glyphs are asked for, the limit");
    let is_soft = face.glyphs.values().flat_map(|glyph| &glyph.thirds).any(|it| it % 3 != 0);
    let bits = 1 + u8::from(is_soft);
    let metrics = u32::from_le_bytes([line_height as u8, face.ascent as u8, bits, 0]);
    let mut font = Font { metrics, ..Font::default() };

    let indices: FxHashMap<char, u32> = face.glyphs.keys().copied().zip(0..).collect();
    let mut starts_pair = vec![false; indices.len()];
    for ((first, second), &pixels) in face.kerning.iter().filter(|(_, pixels)| **pixels != 0) {
        if let Some((&first, &second)) = indices.get(first).zip(indices.get(second)) {
            font.pairs.push(first << 16 | second);
            font.kerning.push(pixels.clamp(-128, 127) as u8);
            starts_pair[first as usize] = true;
        }
    }
    for ((&character, glyph), starts_pair) in face.glyphs.iter().zip(starts_pair) {
        if let Some(&letter) = accents.get(&character) {
            font.glyphs.extend([character.into(), 0, u32::from(letter)]);
            continue;
        }
        let Glyph { advance, left, top, width, thirds } = glyph.trimmed();
        // An accent has no advance, and must keep none.
        let spacing = if advance > 0 { options.spacing.map_or(0, i32::from) } else { 0 };
        let entry = || {
            let top = if width > 0 { face.ascent + top } else { 0 };
            let (left, top) = (i8::try_from(left).ok()?, i8::try_from(top).ok()?);
            let height = u8::try_from(thirds.len() / width.max(1)).ok()?;
            Some([
                u32::from(character)
                    | u32::from(u8::try_from((advance + spacing).max(0)).ok()?) << 24,
                font.pixels.len() as u32 | u32::from(starts_pair) << 24,
                u32::from_le_bytes([left as u8, top as u8, width.try_into().ok()?, height]),
            ])
        };
        let entry = entry().with_context(|| {
            format!("its {character:?} is over 255 pixels a side, or over 127 from the pen")
        })?;
        font.glyphs.extend(entry);
        let byte = |some: &[u8]| some.iter().rfold(0, |byte, it| byte << bits | it >> (2 - bits));
        font.pixels.extend(thirds.chunks(usize::from(8 / bits)).map(byte));
        ensure!(font.pixels.len() <= MAX_PIXEL_BYTES, "its glyphs take over 3 MiB, the limit");
    }
    Ok(font)
}
