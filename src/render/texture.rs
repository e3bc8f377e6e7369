//! Fetching a texel, in each of the seven formats. The hardware does not filter.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::block::{BLOCK, Block, Colors, Columns, block_at, each};
use super::color::OPAQUE;
use super::geometry::{Polygon, TEX_COORD_BIAS};
use super::{Frame, Pixel, WIDTH};
use crate::gx::{PaletteBase, TexImageParam, TextureFormat};
use crate::math::Rgb15;

/// Texture memory has four slots of this size.
pub(super) const SLOT: usize = 0x2_0000;

/// The halfword at an even address. Addresses wrap round `memory`, whose size is a power of two.
#[inline]
pub(super) fn halfword(memory: &[u8], address: usize) -> u16 {
    let address = address & (memory.len() - 2);
    memory[address] as u16 | (memory[address + 1] as u16) << 8
}

/// A colour whose top bit says whether it is there at all.
#[inline]
pub(super) fn direct_color(bits: u16) -> Pixel {
    Pixel::widened(Rgb15::from_bits(bits), if bits >> 15 != 0 { OPAQUE } else { 0 })
}

/// How a coordinate is clamped, repeated or mirrored, in a form that needs no branch.
struct Axis {
    /// In texels. Each is the same throughout its block.
    least: Block<i16>,
    most: Block<i16>,
    /// The bit that is set in a mirrored copy, if any.
    mirrored: Block<i16>,
    last: Block<i16>,
}

impl Axis {
    fn new(size: u32, repeat: bool, flip: bool) -> Self {
        let last = size as i16 - 1;
        let (least, most) = if repeat { (i16::MIN, i16::MAX) } else { (0, last) };
        let mirrored = if repeat && flip { size as i16 } else { 0 };
        let [least, most, mirrored, last] = [least, most, mirrored, last].map(|all| [all; BLOCK]);
        Self { least, most, mirrored, last }
    }

    /// The texels at coordinates in 16ths, plus [`TEX_COORD_BIAS`].
    #[inline(always)]
    fn texels(&self, coordinates: &Block<u16>) -> Block<u16> {
        each(|i| {
            let texel = coordinates[i].wrapping_sub(TEX_COORD_BIAS as u16) as i16 >> 4;
            let texel = texel.max(self.least[i]).min(self.most[i]);
            ((if texel & self.mirrored[i] != 0 { !texel } else { texel }) & self.last[i]) as u16
        })
    }
}

/// A texel for each column of the screen: its column in the texture, and its row.
pub(super) type Places = [Columns<u16>; 2];

/// A frame's textures, each prepared once however many polygons have it.
pub(super) struct Textures<'a> {
    distinct: Vec<Texture<'a>>,
    /// Each polygon's place among those.
    places: Vec<Option<u16>>,
}

impl<'a> Textures<'a> {
    pub(super) fn new(frame: &'a Frame, polygons: &[Polygon]) -> Self {
        let (mut distinct, mut known, mut last) = (Vec::new(), BTreeMap::new(), None);
        let place = |&Polygon { texture, palette, .. }: &Polygon| {
            if !frame.registers.control.textures() || texture.format() == TextureFormat::None {
                return None;
            }
            let key = (texture.to_bits(), palette.offset());
            let place = match last {
                Some((same, place)) if same == key => place,
                _ => *known.entry(key).or_insert_with(|| {
                    distinct.push(Texture::new(frame, texture, palette));
                    distinct.len() as u16 - 1
                }),
            };
            last = Some((key, place));
            Some(place)
        };
        let places = polygons.iter().map(place).collect();
        Self { distinct, places }
    }

    /// `None` if the polygon with this index has no texture, or textures are switched off.
    #[inline]
    pub(super) fn of(&self, polygon: usize) -> Option<&Texture<'a>> {
        self.places[polygon].map(|place| &self.distinct[usize::from(place)])
    }
}

pub(super) struct Texture<'a> {
    texels: &'a [u8; Frame::TEXTURE_BYTES],
    palettes: &'a [u8; Frame::PALETTE_BYTES],
    /// In bytes, in each of those.
    start: usize,
    palette: usize,
    format: TextureFormat,
    s: Axis,
    t: Axis,
    width: usize,
    /// In five formats a texel has eight bits or fewer, and each value has a colour and an alpha.
    /// Those are [words](Pixel::to_word).
    bits: usize,
    looks: [u32; 256],
}

impl<'a> Texture<'a> {
    fn new(frame: &'a Frame, image: TexImageParam, base: PaletteBase) -> Self {
        let format = image.format();
        let (bits, palette_unit) = match format {
            TextureFormat::Palette4 => (2, 8),
            TextureFormat::Palette16 => (4, 16),
            TextureFormat::Palette256 | TextureFormat::A3I5 | TextureFormat::A5I3 => (8, 16),
            TextureFormat::Compressed4x4 | TextureFormat::Direct | TextureFormat::None => (0, 16),
        };
        let mut texture = Self {
            texels: &frame.textures().as_chunks().0[0],
            palettes: &frame.palettes().as_chunks().0[0],
            start: 8 * usize::from(image.offset()),
            palette: palette_unit * usize::from(base.offset()),
            format,
            s: Axis::new(image.width(), image.repeat_s(), image.flip_s()),
            t: Axis::new(image.height(), image.repeat_t(), image.flip_t()),
            width: image.width() as usize,
            bits,
            looks: [0; 256],
        };
        for value in 0..=((1 << bits) - 1) as u8 {
            let (index, alpha) = match format {
                TextureFormat::A3I5 => (value & 31, (value >> 5) * 4 + (value >> 6)),
                TextureFormat::A5I3 => (value & 7, value >> 3),
                _ => (value, if value == 0 && image.color0_transparent() { 0 } else { OPAQUE }),
            };
            texture.looks[usize::from(value)] =
                Pixel::widened(texture.color(index.into()), alpha).to_word();
        }
        texture
    }

    /// Notes the texels that the block at column `x` has, from its biased coordinates.
    #[inline(always)]
    pub(super) fn place(&self, s: &Block<u16>, t: &Block<u16>, x: usize, places: &mut Places) {
        *block_at(&mut places[0], x) = self.s.texels(s);
        *block_at(&mut places[1], x) = self.t.texels(t);
    }

    /// Looks up the texels that were noted.
    #[inline(always)]
    pub(super) fn fetch(&self, columns: &Range<usize>, places: &Places, colors: &mut Colors) {
        let columns = columns.clone();
        match self.bits {
            2 => self.fetch_indexed::<2>(columns, places, colors),
            4 => self.fetch_indexed::<4>(columns, places, colors),
            8 => self.fetch_indexed::<8>(columns, places, colors),
            _ => self.fetch_unindexed(columns, places, colors),
        }
    }

    #[inline(never)]
    fn fetch_indexed<const BITS: usize>(
        &self,
        columns: Range<usize>,
        places: &Places,
        colors: &mut Colors,
    ) {
        let (per_byte, [s, t]) = (8 / BITS, places);
        for x in columns.start..columns.end.min(WIDTH) {
            let number = t[x] as usize * self.width + s[x] as usize;
            let byte =
                self.texels[(self.start + number / per_byte) % Frame::TEXTURE_BYTES] as usize;
            colors.set(x, self.looks[byte >> (number % per_byte * BITS) & ((1 << BITS) - 1)]);
        }
    }

    #[inline(never)]
    fn fetch_unindexed(&self, columns: Range<usize>, places: &Places, colors: &mut Colors) {
        let mut last = None;
        for x in columns {
            let place @ (column, row) = (places[0][x] as usize, places[1][x] as usize);
            // Neighbours often show the same texel.
            let texel = match (last, self.format) {
                (Some((same, texel)), _) if same == place => texel,
                (_, TextureFormat::Compressed4x4) => self.compressed(column, row).to_word(),
                _ => direct_color(halfword(
                    self.texels,
                    self.start + 2 * (row * self.width + column),
                ))
                .to_word(),
            };
            last = Some((place, texel));
            colors.set(x, texel);
        }
    }

    #[inline]
    fn color(&self, index: usize) -> Rgb15 {
        Rgb15::from_bits(halfword(self.palettes, self.palette + 2 * index))
    }

    /// A block of 4 by 4 texels has a byte to each row. Slot 1 holds a halfword for each block, which
    /// says where its colours are and how to make four of them.
    #[inline]
    fn compressed(&self, column: usize, row: usize) -> Pixel {
        let block = row / 4 * (self.width / 4) + column / 4;
        let address = (self.start + 4 * block) % Frame::TEXTURE_BYTES;
        let code = match address / SLOT {
            1 => 0,
            _ => self.texels[address + row % 4] >> (column % 4 * 2) & 3,
        };
        let half_of_slot = address / (2 * SLOT) * (SLOT / 2);
        let descriptor = halfword(self.texels, SLOT + half_of_slot + address % SLOT / 2);
        let color = |index: u8| self.color(2 * usize::from(descriptor & 0x3FFF) + index as usize);
        let mixed = |eighths: u8| {
            let (first, second) = (color(0), color(1));
            let mix = |first: u8, second: u8| (first * eighths + second * (8 - eighths)) / 8;
            Rgb15::new(
                mix(first.red(), second.red()),
                mix(first.green(), second.green()),
                mix(first.blue(), second.blue()),
            )
        };
        let color = match (descriptor >> 14, code) {
            (0 | 1, 3) => return Pixel::default(),
            (1, 2) => mixed(4),
            (3, 2) => mixed(5),
            (3, 3) => mixed(3),
            _ => color(code),
        };
        Pixel::widened(color, OPAQUE)
    }
}
