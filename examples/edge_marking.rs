//! Edge marking outlines each block where it meets something with another polygon ID. The ID also
//! picks the outline's colour.
//!
//! - Hold B: no outlines

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        let mut colors = [Rgb15::RED; 8];
        colors[1] = Rgb15::GREEN;
        ds.renderer.set_edge_marking(frame.on.then_some(colors));
        for (id, at) in [(0, vec3!(-0.8, 0, 0.5)), (8, vec3!(0.9, 0.2, -0.8))] {
            gl.poly_fmt(common::LIT.with_id(id));
            common::block(gl, at, fx!(0.8), Rgb15::gray(20));
        }
    })
}
