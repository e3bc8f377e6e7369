//! Fetching a texel, in each of the seven formats. The hardware does not filter.

use super::color::OPAQUE;
use super::{Frame, Pixel};
use crate::gx::{PaletteBase, TexImageParam, TextureFormat, Wrap};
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

struct Axis {
    size: i32,
    wrap: Wrap,
}

impl Axis {
    fn new(size: u32, repeat: bool, flip: bool) -> Self {
        let wrap = match (repeat, flip) {
            (false, _) => Wrap::Clamp,
            (true, false) => Wrap::Repeat,
            (true, true) => Wrap::Mirror,
        };
        Self { size: size as i32, wrap }
    }

    /// The texel at a coordinate in 16ths.
    #[inline]
    fn texel(&self, coordinate: i32) -> usize {
        let (texel, last) = (coordinate >> 4, self.size - 1);
        (match self.wrap {
            Wrap::Clamp => texel.max(0).min(last),
            Wrap::Mirror if texel & self.size != 0 => !texel & last,
            _ => texel & last,
        }) as usize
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
    color0_transparent: bool,
}

impl<'a> Texture<'a> {
    /// `None` if the polygon has no texture, or textures are switched off.
    pub(super) fn new(frame: &'a Frame, image: TexImageParam, base: PaletteBase) -> Option<Self> {
        let format = image.format();
        let palette_unit = if format == TextureFormat::Palette4 { 8 } else { 16 };
        (frame.registers.control.textures() && format != TextureFormat::None).then(|| Self {
            texels: &frame.textures().as_chunks().0[0],
            palettes: &frame.palettes().as_chunks().0[0],
            start: 8 * usize::from(image.offset()),
            palette: palette_unit * usize::from(base.offset()),
            format,
            s: Axis::new(image.width(), image.repeat_s(), image.flip_s()),
            t: Axis::new(image.height(), image.repeat_t(), image.flip_t()),
            color0_transparent: image.color0_transparent(),
        })
    }

    #[inline(always)]
    pub(super) fn sample(&self, [s, t]: [i32; 2]) -> Pixel {
        let (column, row) = (self.s.texel(s), self.t.texel(t));
        let texel = row * self.s.size as usize + column;
        let keyed =
            |index: u8| (index, if index == 0 && self.color0_transparent { 0 } else { OPAQUE });
        let (index, alpha) = match self.format {
            TextureFormat::Palette4 => keyed(self.byte(texel / 4) >> (texel % 4 * 2) & 3),
            TextureFormat::Palette16 => keyed(self.byte(texel / 2) >> (texel % 2 * 4) & 15),
            TextureFormat::Palette256 => keyed(self.byte(texel)),
            TextureFormat::A3I5 => {
                let byte = self.byte(texel);
                (byte & 31, (byte >> 5) * 4 + (byte >> 6))
            }
            TextureFormat::A5I3 => (self.byte(texel) & 7, self.byte(texel) >> 3),
            TextureFormat::Compressed4x4 => return self.compressed(column, row),
            TextureFormat::Direct | TextureFormat::None => {
                return direct_color(halfword(self.texels, self.start + 2 * texel));
            }
        };
        Pixel::widened(self.color(index as usize), alpha)
    }

    #[inline]
    fn byte(&self, offset: usize) -> u8 {
        self.texels[(self.start + offset) % Frame::TEXTURE_BYTES]
    }

    #[inline]
    fn color(&self, index: usize) -> Rgb15 {
        Rgb15::from_bits(halfword(self.palettes, self.palette + 2 * index))
    }

    /// A block of 4 by 4 texels has a byte to each row. Slot 1 holds a halfword for each block, which
    /// says where its colours are and how to make four of them.
    #[inline]
    fn compressed(&self, column: usize, row: usize) -> Pixel {
        let block = row / 4 * (self.s.size as usize / 4) + column / 4;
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
