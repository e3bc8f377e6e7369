//! A road fades into blue fog. The clear colour is the same blue, so the far end of the road cannot
//! be seen.
//!
//! - Hold B: no fog

#![no_std]
#![no_main]

mod common;

use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;

const HAZE: Rgb15 = rgb!(6, 14, 28);
const FOG: Fog = Fog::linear(Some(HAZE), Depth::from_w(fx!(2))..Depth::from_w(fx!(14)));

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    common::camera(&mut gl, fx!(5));
    gl.poly_fmt(PolygonAttr::new().with_fog(true));
    ds.renderer.set_clear_color(HAZE);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_fog(frame.on.then_some(&FOG));
        common::road(gl);
        // W-buffering makes depth even over distance.
        frame.swap = SwapBuffers::new().with_w_buffering(true);
    })
}
