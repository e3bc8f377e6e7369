//! Light can be baked into a 2D picture too. Two torches, and the shadows of two walls, were added
//! to this floor as the game was built.
//!
//! - Hold B: the plain floor

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Canvas;
use ferrids_assets::include_image;

const PLAIN: ImageData = include_image!("assets/dungeon.png");
const LIT: ImageData =
    include_image!("assets/dungeon.png", bake = "assets/dungeon.toml", dither = true);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut floor = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    floor.draw_image(&LIT, 0, 0);
    loop {
        wait_for_vblank();
        ds.input.update();
        if ds.input.pressed(Keys::B) || ds.input.released(Keys::B) {
            floor.draw_image(if ds.input.held(Keys::B) { &PLAIN } else { &LIT }, 0, 0);
        }
    }
}
