//! One quad, with a colour at each corner. The hardware blends the colours across it.
//!
//! - Hold B: all white

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        let corners = [vertex!(-2, -2, 0), vertex!(2, -2, 0), vertex!(2, 2, 0), vertex!(-2, 2, 0)];
        gl.begin(Primitive::Quads, |p| {
            for (corner, color) in corners.into_iter().zip(common::QUARTERS) {
                p.color(if frame.on { color } else { Rgb15::WHITE });
                p.vertex(corner);
            }
        });
    })
}
