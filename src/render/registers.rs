//! The rendering engine's registers, which hold for a whole frame.

use core::array::from_fn;

use crate::gx::{ClearColor, Depth, RenderControl};
use crate::math::Rgb15;

/// The settings that a [`Frame`](super::Frame) is drawn with. Bits that the hardware lacks are
/// ignored.
///
/// ```
/// use ferrids::gx::ClearColor;
/// use ferrids::prelude::*;
///
/// let mut frame = ferrids::render::Frame::new();
/// frame.registers.clear_color = ClearColor::new(Rgb15::BLUE);
/// assert_eq!(frame.render().pixel(0, 0).blue, 63);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// `DISP3DCNT`
    pub control: RenderControl,
    /// `EDGE_COLOR`: one for each eight polygon IDs.
    pub edge_colors: [Rgb15; 8],
    /// `ALPHA_TEST_REF`, 0 to 31.
    pub alpha_test: u8,
    /// `CLEAR_COLOR`
    pub clear_color: ClearColor,
    /// `CLEAR_DEPTH`
    pub clear_depth: Depth,
    /// `CLRIMAGE_OFFSET`: x, then y.
    pub clear_image_offset: [u8; 2],
    /// `FOG_COLOR`'s colour.
    pub fog_color: Rgb15,
    /// `FOG_COLOR`'s alpha, 0 to 31.
    pub fog_alpha: u8,
    /// `FOG_OFFSET`
    pub fog_offset: Depth,
    /// `FOG_TABLE`, each 0 to 127.
    pub fog_table: [u8; 32],
    /// `TOON_TABLE`
    pub toon_table: [Rgb15; 32],
}

/// Every switch is off, and the rear plane is solid black and behind everything.
impl Default for Registers {
    fn default() -> Self {
        Self {
            clear_color: ClearColor::new(Rgb15::BLACK),
            clear_depth: Depth::FARTHEST,
            ..Self::from_block(RenderControl::from_bits(0), &[0; Self::BLOCK_BYTES])
        }
    }
}

// Offsets from 0x4000330.
const EDGE_COLOR: usize = 0x00;
const ALPHA_TEST_REF: usize = 0x10;
const CLEAR_COLOR: usize = 0x20;
const CLEAR_DEPTH: usize = 0x24;
const CLRIMAGE_OFFSET: usize = 0x26;
const FOG_COLOR: usize = 0x28;
const FOG_OFFSET: usize = 0x2C;
const FOG_TABLE: usize = 0x30;
const TOON_TABLE: usize = 0x50;

impl Registers {
    /// All but `DISP3DCNT` lie together, from 0x4000330 to 0x40003BF.
    pub(crate) const BLOCK_BYTES: usize = 144;

    pub(crate) fn from_block(control: RenderControl, block: &[u8; Self::BLOCK_BYTES]) -> Self {
        let low_15 = |at: usize| u16::from_le_bytes([block[at], block[at + 1]]) & 0x7FFF;
        let color = |at: usize| Rgb15::from_bits(low_15(at));
        let clear_color = u32::from_le_bytes(from_fn(|byte| block[CLEAR_COLOR + byte]));
        Self {
            control,
            edge_colors: from_fn(|entry| color(EDGE_COLOR + 2 * entry)),
            alpha_test: block[ALPHA_TEST_REF],
            clear_color: ClearColor::from_bits(clear_color),
            clear_depth: Depth::from_bits(low_15(CLEAR_DEPTH)),
            clear_image_offset: from_fn(|axis| block[CLRIMAGE_OFFSET + axis]),
            fog_color: color(FOG_COLOR),
            fog_alpha: block[FOG_COLOR + 2],
            fog_offset: Depth::from_bits(low_15(FOG_OFFSET)),
            fog_table: from_fn(|entry| block[FOG_TABLE + entry]),
            toon_table: from_fn(|entry| color(TOON_TABLE + 2 * entry)),
        }
    }

    pub(super) fn to_block(&self) -> [u8; Self::BLOCK_BYTES] {
        let mut block = [0; Self::BLOCK_BYTES];
        let mut put = |at: usize, bytes: &[u8]| block[at..][..bytes.len()].copy_from_slice(bytes);
        let color = |color: Rgb15| color.to_bits().to_le_bytes();
        put(EDGE_COLOR, self.edge_colors.map(color).as_flattened());
        put(ALPHA_TEST_REF, &[self.alpha_test]);
        put(CLEAR_COLOR, &self.clear_color.to_bits().to_le_bytes());
        put(CLEAR_DEPTH, &self.clear_depth.to_bits().to_le_bytes());
        put(CLRIMAGE_OFFSET, &self.clear_image_offset);
        put(FOG_COLOR, &color(self.fog_color));
        put(FOG_COLOR + 2, &[self.fog_alpha]);
        put(FOG_OFFSET, &self.fog_offset.to_bits().to_le_bytes());
        put(FOG_TABLE, &self.fog_table);
        put(TOON_TABLE, self.toon_table.map(color).as_flattened());
        block
    }
}
