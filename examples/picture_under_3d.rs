//! The 3D picture is one of the 2D engine's layers. With a transparent clear colour, a 2D layer
//! shows behind the block.
//!
//! - Hold B: clear to black

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Canvas;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut sky = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    for (x, y) in (0..192).flat_map(|y| (0..256).map(move |x| (x, y))) {
        sky.set_pixel(x, y, if (x ^ y) & 16 == 0 { rgb!(0, 8, 24) } else { rgb!(0, 12, 31) });
    }
    sky.set_priority(3);
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_clear_color(if frame.on {
            ClearColor::TRANSPARENT
        } else {
            Rgb15::BLACK.into()
        });
        common::block(gl, Vec3::ZERO, F32::ONE, Rgb15::RED);
    })
}
