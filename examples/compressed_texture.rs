//! A compressed texture is made of blocks of 4x4 texels. Here are a block's four modes, each
//! showing its texel values 0 to 3. Modes 1 and 3 mix two colours. Modes 0 and 1 end in a
//! transparent texel.
//!
//! - Hold B: no texture

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

const MODES: TextureData = TextureData::new(TextureFormat::Compressed4x4, 8, 8, &[0b1110_0100; 16])
    .with_blocks(&[0, 0x00, 0, 0x40, 0, 0x80, 0, 0xC0])
    .with_palette(&common::QUARTERS);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_bank(ds.vram.b);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.renderer.set_clear_color(Rgb15::gray(8));
    let texture = ds.textures.load(&MODES).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        if frame.on {
            gl.bind_texture(&texture)
        } else {
            gl.unbind_texture()
        }
        common::square(gl, Vec3::ZERO, fx!(2), 8);
    })
}
