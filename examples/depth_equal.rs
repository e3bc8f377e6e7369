//! Green stripes are drawn on a red square, at the very same depth. They show because their depth
//! test asks for equal, and not for nearer.
//!
//! - Hold B: the usual test

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    let stripes = common::painted(&mut ds.textures, |x, _| (x % 8 < 4).then_some(Rgb15::WHITE));
    common::run(gl, ds.input, |gl, frame| {
        gl.poly_fmt(PolygonAttr::new());
        gl.unbind_texture();
        gl.color(Rgb15::RED);
        common::square(gl, Vec3::ZERO, fx!(2), 0);
        gl.poly_fmt(PolygonAttr::new().with_depth_equal(frame.on));
        gl.bind_texture(&stripes);
        gl.color(Rgb15::GREEN);
        common::square(gl, Vec3::ZERO, fx!(2), 16);
    })
}
