//! A 2D layer in front of the 3D picture.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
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
