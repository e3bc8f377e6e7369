//! A polygon has an alpha, up to 31 for solid. The blue square's is 15, so the red one shows
//! through it.
//!
//! - Hold B: solid

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        gl.poly_fmt(PolygonAttr::new());
        gl.color(Rgb15::RED);
        common::square(gl, vec3!(-0.75, 0.5, 0), fx!(1.5), 0);
        gl.poly_fmt(PolygonAttr::new().with_alpha(if frame.on { 15 } else { 31 }));
        gl.color(Rgb15::BLUE);
        common::square(gl, vec3!(0.75, -0.5, 1), fx!(1.5), 0);
    })
}
