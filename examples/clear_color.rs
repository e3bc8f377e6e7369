//! The least that 3D needs: a clear colour, and a viewport in the bottom left quarter.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let gl = Gl::new(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_clear_color(if frame.on { rgb!(4, 12, 24) } else { Rgb15::BLACK });
        gl.viewport(if frame.on { Viewport::new(0, 0, 127, 95) } else { Viewport::FULL });
        // With no projection, the view spans -1 to 1.
        common::square(gl, Vec3::ZERO, fx!(0.9), 0);
    })
}
