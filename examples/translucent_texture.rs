//! This texture has an alpha for each texel, from none at the left to full at the right.
//!
//! - Hold B: no blending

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
    ds.renderer.set_clear_color(rgb!(0, 0, 16));
    let texture = common::fading(&mut ds.textures);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_blending(frame.on);
        gl.bind_texture(&texture);
        common::square(gl, Vec3::ZERO, fx!(2), 32);
    })
}
