//! A 2D layer in front of the 3D picture, as for a score or a menu. Each has a priority, and the
//! lower number is in front.
//!
//! - Hold B: 3D in front

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.main.backgrounds.add_bank(ds.vram.g);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L1).unwrap();
    console.move_to(11, 11);
    write!(console, "2D over 3D");
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_priority(if frame.on { 1 } else { 0 });
        common::block(gl, Vec3::ZERO, fx!(1.1), Rgb15::BLUE);
    })
}
