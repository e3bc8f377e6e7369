//! A green square is just in front of a red one, and both are far from a camera whose near plane is
//! very close. W-buffering can tell which is nearer. Z-buffering cannot.
//!
//! - Hold B: z-buffering

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.01)..fx!(400));
    common::run(gl, ds.input, |gl, frame| {
        gl.color(Rgb15::RED);
        common::square(gl, vec3!(-20, 20, -201), fx!(45), 0);
        gl.color(Rgb15::GREEN);
        common::square(gl, vec3!(20, -20, -200), fx!(45), 0);
        frame.swap = SwapBuffers::new().with_w_buffering(frame.on);
    })
}
