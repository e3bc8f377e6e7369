//! Antialiasing smooths the steps along the edges of a tilted square. It is one setting for the
//! whole frame.
//!
//! - Hold B: jagged edges

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::flat(ds.gpu);
    gl.rotate_z(deg!(8));
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_antialiasing(frame.on);
        common::square(gl, Vec3::ZERO, fx!(2), 0);
    })
}
