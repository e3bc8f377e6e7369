//! The first two textures share a palette, and the third has its own. So one edit turns both of the
//! first two from red to green.
//!
//! - Hold B: undo the edit

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let stripes = |texels: &'static [u8]| TextureData::new(TextureFormat::Palette4, 8, 8, texels);
    let colors = [Rgb15::RED, Rgb15::WHITE];
    let first = ds.textures.load(&stripes(&[0x50; 16]).with_palette(&colors)).unwrap();
    let mut second = ds.textures.load(&stripes(&[0x44; 16])).unwrap();
    let third = ds.textures.load(&stripes(&[0x50; 16]).with_palette(&colors)).unwrap();
    let shared = first.palette().unwrap();
    second.set_palette(shared.clone());
    wait_for_vblank();
    common::run(gl, ds.input, |gl, frame| {
        let color = if frame.on { Rgb15::GREEN } else { Rgb15::RED };
        ds.textures.edit(|editor| editor.write_colors(shared, 0, &[color])).unwrap();
        for (column, texture) in (-1..).zip([&first, &second, &third]) {
            gl.bind_texture(texture);
            common::square(gl, Vec3::X * fx!(2.5) * column, F32::ONE, 8);
        }
    })
}
