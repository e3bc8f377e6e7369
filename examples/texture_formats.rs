//! One picture in all seven formats. Top row: A3I5, and palettes of 4, 16 and 256 colours. Bottom
//! row: compressed, A5I3, direct colour, and 16 colours with the first transparent.
//!
//! - Hold B: no textures

#![no_std]
#![no_main]

mod common;

use TextureFormat::*;
use ferrids::prelude::*;

/// Packs 8x8 texels, lowest bits first.
fn load(memory: &mut TextureMemory, format: TextureFormat) -> Texture {
    let (mut texels, bits) = ([0; 128], format.texel_bits());
    for index in 0..64 {
        // The 4x4 format stores block after block, and the rest row after row.
        let quarter =
            if format == Compressed4x4 { index / 16 } else { index / 32 * 2 + index % 8 / 4 };
        let value = match format {
            A3I5 => 0xE0 | quarter,
            A5I3 => 0xF8 | quarter,
            Direct => 0x8000 | usize::from(common::QUARTERS[quarter].to_bits()),
            _ => quarter,
        };
        for bit in 0..bits {
            let at = index * bits + bit;
            texels[at / 8] |= (value >> bit & 1) as u8 * (1 << (at % 8));
        }
    }
    let data = TextureData::new(format, 8, 8, &texels[..8 * bits]).with_palette(&common::QUARTERS);
    // Mode 2 gives a block four colours of its own.
    let blocks = [[0x00, 0x80]; 4];
    memory
        .load(&if format == Compressed4x4 { data.with_blocks(blocks.as_flattened()) } else { data })
        .unwrap()
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_bank(ds.vram.b);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.renderer.set_clear_color(Rgb15::gray(8));
    let formats = [A3I5, Palette4, Palette16, Palette256, Compressed4x4, A5I3, Direct, Palette16];
    let mut textures = formats.map(|format| load(&mut ds.textures, format));
    textures[7].set_color0_transparent(true);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_textures(frame.on);
        for (cell, texture) in (0..).zip(&textures) {
            gl.bind_texture(texture);
            let at = Vec3::new(
                F32::from_int(cell % 4 * 2 - 3),
                F32::from_int(1 - cell / 4 * 2),
                F32::ZERO,
            );
            common::square(gl, at, fx!(0.875), 8);
        }
    })
}
