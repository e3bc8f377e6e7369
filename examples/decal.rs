//! One texture, a white spot with a transparent surround, on two green squares. Modulation, on the
//! left, tints the spot and leaves a hole around it. A decal, on the right, lies on top.
//!
//! - Hold B: modulate both

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.renderer.set_clear_color(Rgb15::gray(8));
    let inside =
        |x: usize, y: usize| (2 * x).abs_diff(15).pow(2) + (2 * y).abs_diff(15).pow(2) < 150;
    let spot = common::painted(&mut ds.textures, |x, y| inside(x, y).then_some(Rgb15::WHITE));
    common::run(gl, ds.input, |gl, frame| {
        gl.bind_texture(&spot);
        gl.color(Rgb15::GREEN);
        for (x, decal) in [(-2, false), (2, frame.on)] {
            gl.poly_fmt(PolygonAttr::new().with_mode(if decal {
                PolygonMode::Decal
            } else {
                PolygonMode::Modulation
            }));
            common::square(gl, Vec3::X * x, fx!(1.5), 16);
        }
    })
}
