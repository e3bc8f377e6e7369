//! A font's own bitmaps, from its EBLC and EBDT tables. A strike is all those of one size.
//!
//! `ttf-parser` gives neither their advances nor their line's height, and skips composite ones.

use ttf_parser::{GlyphId, RawFace, Tag};

use crate::bytes::big_endian;
use crate::font::{Glyph, Options, thirds};
use crate::sort::Arrange;

pub struct Strike<'a> {
    record: &'a [u8; 48],
    locations: &'a [u8],
    data: &'a [u8],
}

/// Where a glyph's bytes are.
struct Entry<'a> {
    format: usize,
    bytes: &'a [u8],
    /// Those of a run of glyphs that share them.
    metrics: Option<&'a [u8]>,
}

impl<'a> Strike<'a> {
    /// Those in black and white or in grey, for horizontal text, with square pixels first.
    pub fn all(file: &RawFace<'a>) -> Vec<Self> {
        let table = |tag| file.table(Tag::from_bytes(tag));
        let tables = [(b"EBLC", b"EBDT"), (b"bloc", b"bdat")];
        let mut all = Vec::new();
        for (locations, data) in tables.into_iter().filter_map(|(a, b)| table(a).zip(table(b))) {
            let records = locations.get(8..).unwrap_or_default().as_chunks().0.iter();
            let records = records.take(big_endian(locations, 4, 4).unwrap_or(0));
            all.extend(records.map(|record| Self { record, locations, data }));
        }
        all.retain(|it| matches!(it.depth(), 1 | 2 | 4 | 8) && it.record[47] & 3 != 2);
        all.arrange_by_key(|it| (it.size(), it.record[44] != it.size(), it.depth()));
        all
    }

    /// Pixels to the em.
    pub fn size(&self) -> u8 {
        self.record[45]
    }

    fn depth(&self) -> usize {
        self.record[46].into()
    }

    /// The ascent and the line's height, if it states them.
    pub fn line(&self) -> Option<(i32, i32)> {
        // The stated ones, or else how far its glyphs reach. Fonts differ on the descent's sign.
        let pairs = [16, 24].map(|at| [at, at + 1].map(|at| i32::from(self.record[at] as i8)));
        let [ascent, descent] = pairs.into_iter().find(|pair| pair[0] > 0)?;
        Some((ascent, (ascent + descent.abs()).max(self.size().into())))
    }

    fn entry(&self, id: usize) -> Option<Entry<'a>> {
        let list = self.locations.get(big_endian(self.record, 0, 4)?..)?;
        let runs = list.as_chunks::<8>().0.iter().take(big_endian(self.record, 8, 4)?);
        runs.into_iter().find_map(|run| {
            let first = big_endian(run, 0, 2).filter(|&first| first <= id)?;
            big_endian(run, 2, 2).filter(|&last| id <= last)?;
            let (table, index) = (list.get(big_endian(run, 4, 4)?..)?, id - first);
            let get = |at: usize, size: usize| big_endian(table, at, size);
            // From a count, and the glyphs' numbers after it.
            let search = |at: usize, step: usize| {
                let ids = table.get(at + 4..)?.chunks_exact(step).take(get(at, 4)?);
                ids.into_iter().position(|entry| big_endian(entry, 0, 2) == Some(id))
            };
            let span = |at: usize, step, size| get(at, size).zip(get(at + step, size));
            let even = |index: usize| get(8, 4).map(|size| (index * size, (index + 1) * size));
            let ((start, end), metrics) = match get(0, 2)? {
                1 => (span(8 + 4 * index, 4, 4)?, None),
                2 => (even(index)?, table.get(12..20)),
                3 => (span(8 + 2 * index, 2, 2)?, None),
                4 => (span(14 + 4 * search(8, 4)?, 4, 2)?, None),
                5 => (even(search(20, 2)?)?, table.get(12..20)),
                _ => return None,
            };
            let bytes = self.data.get(get(4, 4)?..)?.get(start..end)?;
            let format = get(2, 2)?;
            (start < end || metrics.is_some()).then_some(Entry { format, bytes, metrics })
        })
    }

    /// `None` if it has no such glyph, or that one is damaged.
    pub fn glyph(&self, id: GlyphId, options: &Options) -> Option<Glyph> {
        self.compose(id.0.into(), options, &mut 64)
    }

    /// `budget` is how many more parts may be read, since a part could be its own.
    fn compose(&self, id: usize, options: &Options, budget: &mut u32) -> Option<Glyph> {
        *budget = budget.checked_sub(1)?;
        let Entry { format, bytes, metrics } = self.entry(id)?;
        let (metrics, body) = match format {
            1 | 2 => bytes.split_at_checked(5)?,
            5 => (metrics?, bytes),
            6 | 7 | 9 => bytes.split_at_checked(8)?,
            8 => bytes.split_at_checked(6)?,
            _ => return None,
        };
        let &[height, width, left, top, advance] = metrics.first_chunk()?;
        let (height, width, depth) = (usize::from(height), usize::from(width), self.depth());
        let mut pixels = vec![0; width * height];
        if format >= 8 {
            for part in body.get(2..)?.as_chunks::<4>().0.iter().take(big_endian(body, 0, 2)?) {
                let glyph = self.compose(big_endian(part, 0, 2)?, options, budget)?;
                for (at, &level) in glyph.thirds.iter().enumerate() {
                    let x = (at % glyph.width).wrapping_add_signed((part[2] as i8).into());
                    let y = (at / glyph.width).wrapping_add_signed((part[3] as i8).into());
                    if x < width && y < height {
                        pixels[y * width + x] = level.max(pixels[y * width + x]);
                    }
                }
            }
        } else {
            let row = (width * depth).next_multiple_of(if matches!(format, 1 | 6) { 8 } else { 1 });
            for (at, pixel) in pixels.iter_mut().enumerate() {
                let bit = at / width * row + at % width * depth;
                let level = (body.get(bit / 8)? << (bit % 8)) >> (8 - depth);
                *pixel = thirds(f32::from(level) / f32::from(u8::MAX >> (8 - depth)), options);
            }
        }
        let (left, top) = (i32::from(left as i8), -i32::from(top as i8));
        Some(Glyph { advance: advance.into(), left, top, width, thirds: pixels })
    }
}
