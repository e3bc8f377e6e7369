//! Draws a list that obj2dl made, under a red light from the left and a blue one from the right.

#![no_std]
#![no_main]

use ferrids::prelude::*;

const TEAPOT: DisplayList = include_list!("../../../../../shared/models/teapot_obj2dl.bin");

#[ferrids::entry]
fn main(ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    gl.ortho(fx!(-2)..fx!(2), fx!(-1.5)..fx!(1.5), fx!(-4)..fx!(4));
    gl.light(LightId::L0, Rgb15::RED, normal!(1, 0, -0.4));
    gl.light(LightId::L1, Rgb15::BLUE, normal!(-1, 0, -0.4));
    gl.poly_fmt(PolygonAttr::new().with_lights(0b11));
    loop {
        gl.call_list(TEAPOT);
        gl.flush();
        wait_for_vblank();
    }
}
