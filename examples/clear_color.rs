//! The clear colour fills the screen before anything is drawn. The viewport then keeps a white
//! square to the bottom left quarter.
//!
//! - Hold B: black, and the whole screen

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = Gl::new(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_clear_color(if frame.on { rgb!(4, 12, 24) } else { Rgb15::BLACK });
        gl.viewport(if frame.on { Viewport::new(0, 0, 127, 95) } else { Viewport::FULL });
        // With no projection, the view spans -1 to 1.
        common::square(gl, Vec3::ZERO, fx!(0.9), 0);
    })
}
