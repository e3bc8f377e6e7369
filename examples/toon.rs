//! Toon shading looks up each pixel's brightness in a table of colours. This table has three
//! shades, for the look of a cartoon.
//!
//! - Hold B: smooth shading

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Shading;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(10, 18, 28));
    ds.renderer.set_toon_table(Shading::Toon, |level| match level {
        ..10 => rgb!(10, 3, 2),
        10..24 => rgb!(24, 10, 3),
        _ => rgb!(31, 24, 10),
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
