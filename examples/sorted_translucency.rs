//! Panes of glass must be drawn from far to near, each with its own polygon ID. The position test
//! puts these three in order. Red is nearest.
//!
//! - Hold B: leave them unsorted

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    common::camera(&mut gl, fx!(5));
    common::run(gl, ds.input, |gl, frame| {
        let mut panes = [
            (vertex!(-0.5, -0.3, 1), Rgb15::RED),
            (vertex!(0.7, -0.4, -1), Rgb15::BLUE),
            (vertex!(0, 0.6, 0), Rgb15::GREEN),
        ];
        if frame.on {
            panes.sort_unstable_by_key(|&(centre, _)| -gl.position_test(centre).w);
        }
        for (id, (centre, color)) in (0..).zip(panes) {
            gl.poly_fmt(PolygonAttr::new().with_alpha(15).with_id(id));
            gl.color(color);
            common::square(gl, centre.to_vec3(), F32::ONE, 0);
        }
        frame.swap = SwapBuffers::new().with_manual_sort(true);
    })
}
