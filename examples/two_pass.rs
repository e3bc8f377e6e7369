//! A glass cube is drawn twice, first its far faces and then its near ones, so that both can be
//! seen.
//!
//! - Hold B: one pass

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    // A second light for the far faces.
    gl.light(LightId::L1, rgb!(20, 20, 20), normal!(-1, 0.4, 1));
    common::run(gl, ds.input, |gl, frame| {
        let glass = common::LIT.with_light(LightId::L1).with_alpha(12);
        let cube = |gl: &mut Gl<Gpu>| common::block(gl, Vec3::ZERO, F32::ONE, rgb!(16, 31, 31));
        if frame.on {
            gl.two_pass(glass, cube);
        } else {
            gl.poly_fmt(glass);
            cube(gl);
        }
        frame.swap = SwapBuffers::new().with_manual_sort(true);
    })
}
