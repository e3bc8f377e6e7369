//! Fog with no colour of its own. It makes the road transparent with distance, so that the road
//! fades into the 2D layer behind it.
//!
//! - Hold B: no fog

#![no_std]
#![no_main]

mod common;

use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::video::Canvas;

const FOG: Fog = Fog::linear(None, Depth::from_w(fx!(2))..Depth::from_w(fx!(14)));

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    common::camera(&mut gl, fx!(5));
    gl.poly_fmt(PolygonAttr::new().with_fog(true));
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut sky = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    for (x, y) in (0..192).flat_map(|y| (0..256).map(move |x| (x, y))) {
        sky.set_pixel(x, y, if (x ^ y) & 16 == 0 { rgb!(0, 8, 24) } else { rgb!(0, 12, 31) });
    }
    sky.set_priority(3);
    ds.renderer.set_clear_color(ClearColor::TRANSPARENT);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_fog(frame.on.then_some(&FOG));
        common::road(gl);
        // W-buffering makes depth even over distance.
        frame.swap = SwapBuffers::new().with_w_buffering(true);
    })
}
