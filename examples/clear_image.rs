//! A picture can take the clear colour's place. Each of its pixels has a depth, so the yellow bars
//! stand in front of the block.
//!
//! - Hold B: no picture

#![no_std]
#![no_main]

mod common;

use ferrids::gx::Depth;
use ferrids::prelude::*;
use ferrids::video::{ClearImage, ClearPixel};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    let pixel = |x: usize, y: usize| match x % 32 {
        ..8 => ClearPixel { color: Some(Rgb15::YELLOW), depth: Depth::NEAREST, fog: false },
        _ => ClearPixel {
            color: Some(Rgb15::new(0, y as u8 / 8, 20)),
            depth: Depth::FARTHEST,
            fog: false,
        },
    };
    let mut image = ClearImage::new(&mut ds.textures, ds.vram.c, ds.vram.d, pixel).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        image.set_visible(frame.on);
        common::block(gl, Vec3::ZERO, F32::ONE, Rgb15::RED);
    })
}
