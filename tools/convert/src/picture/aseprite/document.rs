//! The chunks of an Aseprite file, as its specification lays them out. Pixels stay packed.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};

use anyhow::{Context, Result, ensure};
use flate2::bufread::ZlibDecoder;
use rustc_hash::FxHashMap;

use crate::picture::blend::Mode;
use crate::picture::frames::{Tag, check_size};
use crate::picture::profile::Profile;

pub const DAMAGED: &str = "the Aseprite data is damaged or truncated";
/// The most groups within each other.
const DEEPEST: usize = 64;

pub type Palette = Vec<[u8; 4]>;

#[derive(Default)]
pub struct Document<'a> {
    pub width: usize,
    pub height: usize,
    /// 1 for indexed, 2 for grey and 4 for colour.
    pub pixel_bytes: usize,
    pub transparent_index: u8,
    pub pixel_ratio: (u8, u8),
    has_opacity: bool,
    /// Whether a group is flattened first, and has its own opacity and mode.
    pub composes_groups: bool,
    pub profile: Option<Profile>,
    pub layers: Vec<Layer<'a>>,
    /// The last layer and those that it is in, the outermost first.
    ancestors: Vec<usize>,
    pub frames: Vec<Frame<'a>>,
    pub tilesets: FxHashMap<usize, Tileset<'a>>,
    pub external_files: FxHashMap<usize, Cow<'a, str>>,
    pub tags: Vec<Tag>,
    pub slices: Vec<Cow<'a, str>>,
    /// What a later version of the format has added, and is left out.
    pub unknown: Vec<String>,
}

pub struct Layer<'a> {
    pub name: Cow<'a, str>,
    /// Whether an export has it: it and its groups are visible, and none is for reference.
    pub is_shown: bool,
    pub is_background: bool,
    pub is_group: bool,
    pub parent: Option<usize>,
    pub mode: Mode,
    pub opacity: u8,
    pub tileset: Option<usize>,
}

#[derive(Default)]
pub struct Frame<'a> {
    pub milliseconds: usize,
    /// As much of it as a byte can index.
    pub palette: Palette,
    /// By layer.
    pub cels: FxHashMap<usize, Cel<'a>>,
}

pub struct Cel<'a> {
    pub corner: (i16, i16),
    pub opacity: u8,
    pub z_index: i16,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Pixels(Grid<'a>),
    Tiles(Grid<'a>, TileMasks),
    /// That of the same layer in this frame.
    Linked(usize),
}

/// Which bits of a tilemap's entry say what.
pub struct TileMasks {
    pub id: usize,
    pub flip_x: usize,
    pub flip_y: usize,
    pub transpose: usize,
}

pub struct Tileset<'a> {
    pub tile_size: (usize, usize),
    /// Otherwise an empty place has every bit set.
    pub is_zero_empty: bool,
    /// Each tile below the one before.
    pub pixels: Option<Grid<'a>>,
    /// An entry of `external_files`, and the tileset's ID there.
    pub external: Option<(usize, usize)>,
}

/// Rows of pixels or of tiles.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub width: usize,
    pub height: usize,
    pub item_bytes: usize,
    data: &'a [u8],
    is_packed: bool,
}

impl<'a> Grid<'a> {
    pub fn unpack(&self) -> Result<Cow<'a, [u8]>> {
        let length = self.width * self.height * self.item_bytes;
        if !self.is_packed || length == 0 {
            return self.data.get(..length).map(Cow::from).context(DAMAGED);
        }
        let (mut decoder, mut bytes) = (ZlibDecoder::new(self.data), Vec::new());
        decoder.by_ref().take(length as u64).read_to_end(&mut bytes).ok().context(DAMAGED)?;
        // One more read reaches the checksum, if the stream was finished.
        let end = decoder.read(&mut [0]).map_err(|error| error.kind());
        let is_sound = matches!(end, Ok(_) | Err(ErrorKind::UnexpectedEof));
        ensure!(bytes.len() == length && is_sound, DAMAGED);
        Ok(bytes.into())
    }
}

pub fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// What is left to read.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context(DAMAGED)
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    fn word(&mut self) -> Result<usize> {
        self.bytes(2).map(little_endian)
    }

    fn short(&mut self) -> Result<i16> {
        Ok(self.word()? as i16)
    }

    fn dword(&mut self) -> Result<usize> {
        self.bytes(4).map(little_endian)
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let length = self.word()?;
        self.bytes(length).map(String::from_utf8_lossy)
    }

    /// A frame or a chunk, whose length counts itself.
    fn block(&mut self) -> Result<Self> {
        let length = self.dword()?.checked_sub(4).context(DAMAGED)?;
        self.bytes(length).map(Self)
    }
}

impl<'a> Document<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut file = Fields(bytes);
        let mut header = Fields(&file.bytes(128)?[6..]);
        let (count, width, height) = (header.word()?, header.word()?, header.word()?);
        let (depth, flags, speed) = (header.word()?, header.dword()?, header.word()?);
        check_size(count.min(1), width, height)?;
        ensure!(matches!(depth, 8 | 16 | 32), "{DAMAGED}: it has {depth} bits a pixel");
        header.bytes(8)?;
        let transparent_index = header.byte()?;
        // The count of colours. The palette's chunks say it better.
        header.bytes(5)?;
        let mut document = Self {
            width,
            height,
            pixel_bytes: depth / 8,
            transparent_index,
            pixel_ratio: (header.byte()?, header.byte()?),
            has_opacity: flags & 1 != 0,
            composes_groups: flags & 2 != 0,
            ..Self::default()
        };
        for _ in 0..count {
            document.frame(file.block()?, speed)?;
        }
        for tag in &mut document.tags {
            // A tag can outlive the frames at its end.
            let last = (tag.first + tag.count).min(count as i32) - 1;
            tag.first = tag.first.min(last);
            tag.count = last + 1 - tag.first;
        }
        Ok(document)
    }

    fn frame(&mut self, mut fields: Fields<'a>, speed: usize) -> Result<()> {
        ensure!(fields.word()? == 0xF1FA, DAMAGED);
        let (old_count, milliseconds) = (fields.word()?, fields.word()?);
        fields.bytes(2)?;
        let count = Some(fields.dword()?).filter(|&count| count > 0).unwrap_or(old_count);
        let mut frame = Frame {
            milliseconds: if milliseconds == 0 { speed } else { milliseconds },
            palette: self.frames.last().map(|last| last.palette.clone()).unwrap_or_default(),
            cels: FxHashMap::default(),
        };
        let (mut old_palettes, mut has_new_palette) = (Vec::new(), false);
        for _ in 0..count {
            let mut chunk = fields.block()?;
            match chunk.word()? {
                0x0004 => old_palettes.push((chunk, 255)),
                0x0011 => old_palettes.push((chunk, 63)),
                0x2004 => self.layer(chunk)?,
                0x2005 => frame.cels.extend(self.cel(chunk)?),
                0x2007 => self.profile = profile(chunk)?,
                0x2008 => self.external_files(chunk)?,
                0x2018 => self.tags(chunk)?,
                0x2019 => {
                    palette(chunk, &mut frame.palette)?;
                    has_new_palette = true;
                }
                0x2022 => {
                    chunk.bytes(12)?;
                    self.slices.push(chunk.string()?);
                }
                0x2023 => self.tileset(chunk)?,
                // A reference cel's exact place, selections, paths, user data, and slices as some
                // previews of 1.2 wrote them.
                0x2006 | 0x2016 | 0x2017 | 0x2020 | 0x2021 => {}
                kind => self.leave_out(|| format!("a chunk of type {kind:#06x}")),
            }
        }
        for (chunk, full) in old_palettes.into_iter().filter(|_| !has_new_palette) {
            old_palette(chunk, full, &mut frame.palette)?;
        }
        self.frames.push(frame);
        Ok(())
    }

    fn leave_out(&mut self, what: impl FnOnce() -> String) {
        if self.unknown.len() < 8 {
            self.unknown.push(what());
        }
    }

    fn layer(&mut self, mut chunk: Fields<'a>) -> Result<()> {
        let (flags, kind, level) = (chunk.word()?, chunk.word()?, chunk.word()?);
        chunk.bytes(4)?;
        let (mode, opacity) = (chunk.word()?, chunk.byte()?);
        chunk.bytes(3)?;
        let name = chunk.string()?;
        ensure!(self.layers.len() <= 0xFFFF, DAMAGED);
        self.ancestors.truncate(level);
        ensure!(self.ancestors.len() <= DEEPEST, "its groups are over {DEEPEST} deep, the limit");
        let parent = self.ancestors.last().copied();
        self.ancestors.push(self.layers.len());

        let (is_group, is_visible, is_reference) = (kind == 1, flags & 1 != 0, flags & 64 != 0);
        let mut is_shown =
            is_visible && !is_reference && parent.is_none_or(|it| self.layers[it].is_shown);
        if is_shown && kind > 2 {
            self.leave_out(|| format!("the layer `{name}`"));
            is_shown = false;
        }
        let mode = Mode::numbered(mode).unwrap_or_else(|| {
            if is_shown && (!is_group || self.composes_groups) {
                self.leave_out(|| format!("the blend mode of the layer `{name}`"));
            }
            Mode::Normal
        });
        self.layers.push(Layer {
            name,
            is_shown,
            is_background: flags & 8 != 0,
            is_group,
            parent,
            mode,
            opacity: if self.has_opacity || is_group { opacity } else { 255 },
            tileset: (kind == 2).then(|| chunk.dword()).transpose()?,
        });
        Ok(())
    }

    /// With its layer, if that is shown.
    fn cel(&mut self, mut chunk: Fields<'a>) -> Result<Option<(usize, Cel<'a>)>> {
        let index = chunk.word()?;
        let layer = self.layers.get(index);
        let layer = layer.with_context(|| format!("{DAMAGED}: a cel has no layer"))?;
        if !layer.is_shown || layer.is_group {
            return Ok(None);
        }
        let (corner, opacity) = ((chunk.short()?, chunk.short()?), chunk.byte()?);
        let (kind, z_index) = (chunk.word()?, chunk.short()?);
        chunk.bytes(5)?;
        let content = match kind {
            0 | 2 => {
                let (width, height, item_bytes) = (chunk.word()?, chunk.word()?, self.pixel_bytes);
                Content::Pixels(Grid {
                    width,
                    height,
                    item_bytes,
                    data: chunk.0,
                    is_packed: kind == 2,
                })
            }
            1 => Content::Linked(chunk.word()?),
            3 => {
                let (width, height, bits) = (chunk.word()?, chunk.word()?, chunk.word()?);
                ensure!(matches!(bits, 8 | 16 | 32), "{DAMAGED}: a tile has {bits} bits");
                let masks = TileMasks {
                    id: chunk.dword()?,
                    flip_x: chunk.dword()?,
                    flip_y: chunk.dword()?,
                    transpose: chunk.dword()?,
                };
                chunk.bytes(10)?;
                let grid =
                    Grid { width, height, item_bytes: bits / 8, data: chunk.0, is_packed: true };
                Content::Tiles(grid, masks)
            }
            _ => {
                let what = format!("a cel of the layer `{}`", layer.name);
                self.leave_out(|| what);
                return Ok(None);
            }
        };
        Ok(Some((index, Cel { corner, opacity, z_index, content })))
    }

    fn external_files(&mut self, mut chunk: Fields<'a>) -> Result<()> {
        let count = chunk.dword()?;
        chunk.bytes(8)?;
        for _ in 0..count {
            let id = chunk.dword()?;
            chunk.bytes(8)?;
            self.external_files.insert(id, chunk.string()?);
        }
        Ok(())
    }

    fn tags(&mut self, mut chunk: Fields<'a>) -> Result<()> {
        let count = chunk.word()?;
        chunk.bytes(8)?;
        for _ in 0..count {
            let (first, last) = (chunk.word()? as i32, chunk.word()? as i32);
            let (mut direction, passes) = (chunk.byte()?.into(), chunk.word()? as i32);
            chunk.bytes(10)?;
            let name = chunk.string()?.into_owned();
            if direction > 3 {
                self.leave_out(|| format!("the direction of the tag `{name}`"));
                direction = 0;
            }
            self.tags.push(Tag { name, first, count: last + 1 - first, direction, passes });
        }
        Ok(())
    }

    fn tileset(&mut self, mut chunk: Fields<'a>) -> Result<()> {
        let (id, flags, count) = (chunk.dword()?, chunk.dword()?, chunk.dword()?);
        let tile_size @ (width, height) = (chunk.word()?, chunk.word()?);
        chunk.bytes(16)?;
        chunk.string()?;
        let mut tileset =
            Tileset { tile_size, is_zero_empty: flags & 4 != 0, pixels: None, external: None };
        if flags & 1 != 0 {
            tileset.external = Some((chunk.dword()?, chunk.dword()?));
        }
        if flags & 2 != 0 {
            chunk.dword()?;
            let (height, item_bytes) = (height * count, self.pixel_bytes);
            tileset.pixels =
                Some(Grid { width, height, item_bytes, data: chunk.0, is_packed: true });
        }
        self.tilesets.insert(id, tileset);
        Ok(())
    }
}

fn profile(mut chunk: Fields<'_>) -> Result<Option<Profile>> {
    let (kind, flags, gamma) = (chunk.word()?, chunk.word()?, chunk.dword()?);
    if kind != 2 {
        return Ok((flags & 1 != 0).then_some(Profile::Gamma(gamma as f32 / 65536.0)));
    }
    chunk.bytes(8)?;
    let length = chunk.dword()?;
    Ok(Some(Profile::Icc(chunk.bytes(length)?.into())))
}

fn palette(mut chunk: Fields<'_>, palette: &mut Palette) -> Result<()> {
    let (size, first, last) = (chunk.dword()?, chunk.dword()?, chunk.dword()?);
    chunk.bytes(8)?;
    palette.resize(size.min(256), [0; 4]);
    for index in (first..=last).take_while(|&index| index < size.min(256)) {
        let flags = chunk.word()?;
        palette[index].copy_from_slice(chunk.bytes(4)?);
        if flags & 1 != 0 {
            chunk.string()?;
        }
    }
    Ok(())
}

/// Its levels go from 0 to `full`.
fn old_palette(mut chunk: Fields<'_>, full: u32, palette: &mut Palette) -> Result<()> {
    let mut next = 0;
    for _ in 0..chunk.word()? {
        next += usize::from(chunk.byte()?);
        let count = usize::from(chunk.byte()?.wrapping_sub(1)) + 1;
        let colors = chunk.bytes(3 * count)?.as_chunks::<3>().0;
        palette.resize(palette.len().max(next + count).min(256), [0; 4]);
        for (entry, color) in palette.iter_mut().skip(next).zip(colors) {
            let widen = |level: u8| ((u32::from(level).min(full) * 255 + full / 2) / full) as u8;
            let [red, green, blue] = color.map(widen);
            *entry = [red, green, blue, 255];
        }
        next += count;
    }
    Ok(())
}
