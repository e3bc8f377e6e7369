//! A line of colours: as a layer draws it, and as it goes to the screen.

use super::WIDTH;
use super::banks::Palette;
use crate::register_value::display::MasterBrightness;

/// Five bits a channel, with [`OPAQUE`] wherever there is a pixel.
pub(super) type Row = [u16; WIDTH];

pub(super) const OPAQUE: u16 = 0x8000;

/// The pixel for an index, counted from the palette's entry `first`. Index 0 is transparent.
#[inline(always)]
pub(super) fn look_up(palette: &Palette, first: u8, index: u8) -> u16 {
    let color = u16::from_le_bytes(palette[usize::from(first | index)]);
    color & !OPAQUE | u16::from(index != 0) << 15
}

/// A row of a tile of 16 colours, which are those of one 16th of the palette.
#[inline(always)]
pub(super) fn row_of_4bpp(bytes: [u8; 4], palette: &Palette, part: u8, flip: bool) -> [u16; 8] {
    let mut indices = u32::from_le_bytes(bytes);
    let mut pixels = [0; 8];
    if indices != 0 {
        if flip {
            indices = (indices >> 4 & 0x0F0F_0F0F | (indices & 0x0F0F_0F0F) << 4).swap_bytes();
        }
        for pixel in &mut pixels {
            *pixel = look_up(palette, part << 4, indices as u8 & 15);
            indices >>= 4;
        }
    }
    pixels
}

/// A row of a tile of 256 colours.
#[inline(always)]
pub(super) fn row_of_8bpp(bytes: [u8; 8], palette: &Palette, flip: bool) -> [u16; 8] {
    let mut indices = if flip { u64::from_be_bytes(bytes) } else { u64::from_le_bytes(bytes) };
    let mut pixels = [0; 8];
    if indices != 0 {
        for pixel in &mut pixels {
            *pixel = look_up(palette, 0, indices as u8);
            indices >>= 8;
        }
    }
    pixels
}

/// Red, green and blue apart, at six bits each.
#[derive(Clone)]
pub(super) struct Channels(pub [[u16; WIDTH]; 3]);

impl Channels {
    pub const BLACK: Self = Self([[0; WIDTH]; 3]);
    pub const WHITE: Self = Self([[63; WIDTH]; 3]);

    /// A 2D colour gains a low bit of zero, so its white is a level darker than the 3D layer's.
    pub fn widen(&mut self, row: &Row) {
        let [red, green, blue] = &mut self.0;
        for (x, color) in row.iter().enumerate() {
            (red[x], green[x], blue[x]) = (color << 1 & 62, color >> 4 & 62, color >> 9 & 62);
        }
    }

    /// Without the low bits, and opaque.
    pub fn narrowed(&self) -> Row {
        let [red, green, blue] = &self.0;
        core::array::from_fn(|x| OPAQUE | red[x] >> 1 | green[x] >> 1 << 5 | blue[x] >> 1 << 10)
    }

    /// Unlike a fade, it rounds down.
    pub fn apply(&mut self, brightness: MasterBrightness) {
        let amount = u16::from(brightness.amount().min(16));
        let levels = self.0.as_flattened_mut().iter_mut();
        match brightness.mode() {
            1 => levels.for_each(|level| *level += (63 - *level) * amount / 16),
            2 => levels.for_each(|level| *level = *level * (16 - amount) / 16),
            _ => {}
        }
    }

    /// In eight bits a channel.
    pub fn show(&self, screen: &mut [[u8; 3]; WIDTH]) {
        let [red, green, blue] = &self.0;
        let mut pixels = [0; WIDTH];
        for (x, pixel) in pixels.iter_mut().enumerate() {
            let levels = u32::from(red[x] | green[x] << 8) | u32::from(blue[x]) << 16;
            *pixel = levels << 2 | levels >> 4 & 0x03_0303;
        }
        let fours = screen.as_flattened_mut().as_chunks_mut::<12>().0;
        for (bytes, &[a, b, c, d]) in fours.iter_mut().zip(pixels.as_chunks().0) {
            let first = u64::from(a) | u64::from(b) << 24 | u64::from(c) << 48;
            bytes[..8].copy_from_slice(&first.to_le_bytes());
            bytes[8..].copy_from_slice(&(c >> 16 | d << 8).to_le_bytes());
        }
    }
}
