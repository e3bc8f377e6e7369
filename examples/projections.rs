//! A near red block and a far blue one, of the same size. On the left, perspective shrinks the far
//! one. On the right, a parallel projection does not.
//!
//! - Hold B: perspective for both

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        for left in [true, false] {
            gl.viewport(if left {
                Viewport::new(0, 0, 127, 191)
            } else {
                Viewport::new(128, 0, 255, 191)
            });
            if left || !frame.on {
                gl.frustum(fx!(-0.375)..fx!(0.375), fx!(-0.5625)..fx!(0.5625), fx!(1)..fx!(20));
            } else {
                gl.ortho(fx!(-2)..fx!(2), fx!(-3)..fx!(3), fx!(1)..fx!(20));
            }
            common::block(gl, vec3!(0, -1.2, 0), fx!(0.7), Rgb15::RED);
            common::block(gl, vec3!(0, 1.5, -6), fx!(0.7), Rgb15::BLUE);
        }
    })
}
