//! `look_at` aims the camera from above and to the right. The blue block is placed relative to the
//! red one that carries it.
//!
//! - Hold B: look from the front

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        gl.load_identity();
        gl.look_at(if frame.on { vec3!(4, 4, 6) } else { vec3!(0, 0, 9) }, Vec3::ZERO, Vec3::Y);
        gl.material(&common::paint(Rgb15::GREEN));
        common::place(gl, vec3!(0, 0, 2), fx!(0.5), common::cube);
        common::place(gl, vec3!(2, 0, 0), fx!(0.5), |gl| {
            gl.material(&common::paint(Rgb15::RED));
            common::cube(gl);
            gl.material(&common::paint(Rgb15::BLUE));
            common::place(gl, vec3!(0, 1.6, 0), fx!(0.6), common::cube);
        });
    })
}
