//! Culling skips the polygons that face one way. Red squares face you, and blue ones face away. The
//! left column culls backs, the middle one fronts, and the right one neither.
//!
//! - Hold B: cull nothing

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        for (column, cull) in (-1..).zip([Cull::Back, Cull::Front, Cull::None]) {
            gl.poly_fmt(PolygonAttr::new().with_cull(if frame.on { cull } else { Cull::None }));
            common::place(gl, Vec3::X * fx!(2.5) * column, F32::ONE, |gl| {
                gl.color(Rgb15::RED);
                common::square(gl, vec3!(0, 1.25, 0), F32::ONE, 0);
                gl.rotate_y(deg!(180));
                gl.color(Rgb15::BLUE);
                common::square(gl, vec3!(0, -1.25, 0), F32::ONE, 0);
            });
        }
    })
}
