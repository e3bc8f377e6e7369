//! A texture can change as the game runs. This one starts blank and gets a row of texels in each
//! frame, while the colours of its palette take turns.
//!
//! - Hold B: stop changing it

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
    ds.renderer.set_clear_color(Rgb15::gray(8));
    let blank =
        TextureData::blank(TextureFormat::Palette256, 32, 32).with_palette(&[Rgb15::BLACK; 5]);
    let texture = ds.textures.load(&blank).unwrap();
    ferrids::println!("{}x{}", texture.width(), texture.height());
    common::run(gl, ds.input, |gl, frame| {
        let row = frame.count as usize % 32;
        let texels: [u8; 32] = core::array::from_fn(|x| 1 + ((x + row) / 4 % 4) as u8);
        let mut colors = common::QUARTERS;
        colors.rotate_left(frame.count as usize / 10 % 4);
        if frame.on {
            let edit = ds.textures.edit(|editor| {
                editor.write_texels(&texture, 32 * row, &texels);
                editor.write_colors(texture.palette().unwrap(), 1, &colors);
            });
            edit.unwrap();
        }
        gl.bind_texture(&texture);
        common::square(gl, Vec3::ZERO, fx!(2), 32);
    })
}
