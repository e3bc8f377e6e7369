//! A texture is a picture laid over a polygon. On the left it is as it was drawn. On the right it
//! is multiplied by a vertex colour.
//!
//! - Hold B: no texture

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    let texture = common::quartered(&mut ds.textures);
    common::run(gl, ds.input, |gl, frame| {
        if frame.on {
            gl.bind_texture(&texture)
        } else {
            gl.unbind_texture()
        }
        for (x, tint) in [(-2, Rgb15::WHITE), (2, rgb!(15, 31, 0))] {
            gl.color(tint);
            common::square(gl, Vec3::X * x, fx!(1.5), 16);
        }
    })
}
