//! A texture in direct colour: as it is, and times a vertex colour.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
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
