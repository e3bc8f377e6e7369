//! Fonts: the glyphs that a game asks for, from OpenType, BDF, BMFont or a grid in a picture.

mod accents;
mod bdf;
mod bmfont;
mod charset;
mod grid;
mod ink;
mod kerning;
mod kind;
mod opentype;
mod pack;
mod wanted;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
pub use ink::Outline;
use kind::Kind;
pub use pack::Font;
pub use wanted::Missing;

use crate::Sources;
use crate::files::{self, MIB};
use crate::guard::caught;
use crate::picture::{self, HexColor, Size};

const MAX_BYTES: u64 = 64 * MIB;
/// The longest side of a glyph, in pixels.
const MAX_SIDE: usize = 255;

/// The options of `include_font!`, which docs/text.md and fonts.md describe.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Characters to store.
    pub chars: String,
    /// Ranges to store, such as `ascii, 0400-045F`.
    pub ranges: String,
    /// Files whose characters are stored.
    pub texts: Vec<PathBuf>,
    /// What to do about a character that no font has.
    pub missing: Missing,
    /// Fonts for the characters that the first lacks.
    pub fallbacks: Vec<PathBuf>,
    /// An outline font's pixels to the em.
    pub size: Option<f32>,
    /// Which font of a collection.
    pub face: Option<u32>,
    /// A variable font's style, such as `wght 700, wdth 80`.
    pub axes: String,
    /// Draws a font's outlines, even where it has bitmaps or colours.
    pub outlines_only: bool,
    /// Leaves each pixel either covered or not.
    pub crisp: bool,
    /// Pairs and their pixels, such as `AV -1, To -1`, in place of the font's.
    pub kerning: String,
    /// Pixels to add to each advance.
    pub spacing: Option<i8>,
    /// In place of the font's.
    pub line_height: Option<u8>,
    /// How a BDF file, a BMFont or a grid numbers its glyphs, in place of what it says.
    pub encoding: Option<String>,
    /// The size of a grid's cells.
    pub cell: Option<Size>,
    /// The characters in a grid's cells.
    pub order: Option<String>,
    /// Pixels from the top of a grid's cell to where its letters stand.
    pub baseline: Option<u8>,
    /// Makes each glyph of a grid as wide as its cell.
    pub monospace: bool,
    /// A picture's background.
    pub color_key: Option<HexColor>,
    /// By default an outline in a picture is left out, with a warning.
    pub outline: Option<Outline>,
}

#[derive(Clone, Debug, Default)]
struct Glyph {
    advance: i32,
    /// From the pen on the baseline, right and down, to the picture's top left.
    left: i32,
    top: i32,
    width: usize,
    /// In rows: how many thirds of each pixel are covered.
    thirds: Vec<u8>,
}

impl Glyph {
    fn is_blank(&self) -> bool {
        self.thirds.iter().all(|&thirds| thirds == 0)
    }

    /// Without the blank rows and columns around it.
    fn trimmed(&self) -> Self {
        let covered = || (0..self.thirds.len()).filter(|&index| self.thirds[index] > 0);
        let span = |of: &dyn Fn(usize) -> usize| {
            Some(covered().map(of).min()?..covered().map(of).max()? + 1)
        };
        let Some((x, y)) = span(&|at| at % self.width).zip(span(&|at| at / self.width)) else {
            return Self { advance: self.advance, ..Self::default() };
        };
        let (left, top) = (self.left + x.start as i32, self.top + y.start as i32);
        let rows = y.flat_map(|y| &self.thirds[y * self.width..][x.clone()]);
        Self { advance: self.advance, left, top, width: x.len(), thirds: rows.copied().collect() }
    }
}

/// What a reader gives: those of the wanted glyphs that the file has.
#[derive(Default)]
struct Face {
    ascent: i32,
    line_height: i32,
    glyphs: BTreeMap<char, Glyph>,
    kerning: BTreeMap<(char, char), i32>,
    /// What was left out or guessed.
    warnings: Vec<String>,
    /// The pixels of all that was added.
    area: usize,
}

impl Face {
    /// It stops a font that is too large before all of it is drawn.
    fn add(&mut self, character: char, glyph: Glyph) -> Result<()> {
        let glyph = glyph.trimmed();
        self.area += glyph.thirds.len();
        ensure!(self.area <= 24 << 20, "its glyphs take over 3 MiB, the limit");
        self.glyphs.insert(character, glyph);
        Ok(())
    }
}

fn thirds(coverage: f32, options: &Options) -> u8 {
    if options.crisp {
        3 * u8::from(coverage >= 0.5)
    } else {
        (coverage.min(1.0) * 3.0).round() as u8
    }
}

fn read(
    path: &Path,
    wanted: &[char],
    options: &Options,
    sources: &mut Sources,
) -> Result<(Kind, Face)> {
    let bytes = &sources.read(path, MAX_BYTES)?;
    let read = || {
        let kind = Kind::of(bytes, path, options)?;
        let face = match kind {
            Kind::OpenType => opentype::read(bytes, wanted, options),
            Kind::Bdf => bdf::read(&files::decode(bytes), wanted, options),
            Kind::BmFont => bmfont::read(bytes, path, wanted, options, sources),
            Kind::Picture => grid::read(picture::decode(bytes, path, sources)?, wanted, options),
        };
        anyhow::Ok((kind, face?))
    };
    let (kind, face) = caught(read).flatten().with_context(|| path.display().to_string())?;
    face.warnings.iter().for_each(|warning| sources.warn(path, warning));
    Ok((kind, face))
}

/// Converts a font. An error names the file.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Font> {
    let name = || path.display().to_string();
    let wanted = wanted::Wanted::new(options, sources)?;
    let (mut lacking, mut whole, mut kinds) = (wanted.all(), None::<Face>, Vec::new());
    for file in [path].into_iter().chain(options.fallbacks.iter().map(PathBuf::as_path)) {
        // These two describe the first file alone.
        let later = Options { face: Some(0), encoding: None, ..options.clone() };
        let options = if whole.is_some() { &later } else { options };
        let (kind, face) = read(file, &lacking, options, sources)?;
        kinds.push(kind);
        // A later font may have a glyph for which this one has a blank.
        let is_found = |it: char| {
            face.glyphs.get(&it).is_some_and(|glyph| !glyph.is_blank() || !wanted::shows(it))
        };
        lacking.retain(|&character| !is_found(character));
        let Some(whole) = &mut whole else {
            whole = Some(face);
            continue;
        };
        let below = (whole.line_height - whole.ascent).max(face.line_height - face.ascent);
        whole.ascent = whole.ascent.max(face.ascent);
        whole.line_height = whole.ascent + below;
        whole.glyphs.extend(face.glyphs);
        whole.kerning.extend(face.kerning);
    }
    for option in kind::idle_options(&kinds, options) {
        sources.warn(path, format_args!("`{option}` does nothing for this kind of font"));
    }
    let mut face = whole.unwrap_or_default();
    lacking.retain(|character| !face.glyphs.contains_key(character));
    let space = face.glyphs.get(&' ').map_or((face.line_height + 2) / 4, |space| space.advance);
    for (character, advance) in [(' ', space), ('\u{A0}', space), ('\u{3000}', face.line_height)] {
        if let Ok(index) = lacking.binary_search(&character) {
            face.glyphs.insert(lacking.remove(index), Glyph { advance, ..Glyph::default() });
        }
    }
    wanted.choose_spellings(&mut face.glyphs, &mut lacking);
    wanted.report(&lacking, options.missing, path, sources).with_context(name)?;
    wanted.report_blanks(&face.glyphs, options.missing, path, sources).with_context(name)?;
    face.kerning.extend(kerning::parse(&accents::composed(&options.kerning))?);
    pack::pack(face, options).with_context(name)
}
