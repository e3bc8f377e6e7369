//! Highlight shading adds a colour from a table to each pixel, chosen by how bright the pixel is.
//! Here it adds gold where the light is strongest.
//!
//! - Hold B: plain shading

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Shading;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    gl.diffuse(Rgb15::gray(16));
    ds.renderer.set_clear_color(rgb!(3, 5, 10));
    ds.renderer.set_toon_table(Shading::Highlight, |level| {
        rgb!(4, 3, 0) * F32::from_int(level.saturating_sub(10).into())
    });
    common::run(gl, ds.input, |gl, frame| {
        gl.poly_fmt(common::LIT.with_mode(if frame.on {
            PolygonMode::Toon
        } else {
            PolygonMode::Modulation
        }));
        common::place(gl, Vec3::ZERO, fx!(1.5), |gl| common::sphere(gl, 12));
    })
}
