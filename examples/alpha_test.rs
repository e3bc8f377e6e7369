//! A white texture fades in from left to right. The alpha test cuts away each texel whose alpha is
//! 15 or less, of 31.
//!
//! - Hold B: no alpha test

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
        ds.renderer.set_alpha_test(if frame.on { 15 } else { 0 });
        gl.bind_texture(&texture);
        common::square(gl, Vec3::ZERO, fx!(2), 32);
    })
}
