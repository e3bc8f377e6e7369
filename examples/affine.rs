//! A map of tiles, turned and scaled. Below, it repeats.
//!
//! - L, R: turn it

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::{AffineMap, Transform};
use ferrids_assets::include_tiles;

const QUARTERS: TileData = include_tiles!("assets/quarters.png");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.main.backgrounds.add_bank(ds.vram.e);
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let _caption = common::caption!().show_in_band(&mut ds.sub);
    let mut top = AffineMap::new(&mut ds.main.backgrounds, Layer::L2, &QUARTERS).unwrap();
    let mut bottom = AffineMap::new(&mut ds.sub.backgrounds, Layer::L3, &QUARTERS).unwrap();
    bottom.set_repeat(true);
    let mut angle = deg!(45);
    loop {
        wait_for_vblank();
        ds.input.update();
        angle += deg!(2) * (i32::from(ds.input.held(Keys::R)) - i32::from(ds.input.held(Keys::L)));
        let (pivot, position) = ((fx!(64), fx!(64)), (128, 96));
        top.set_transform(&Transform { angle, scale: (fx!(1), fx!(1)), pivot, position });
        bottom.set_transform(&Transform { angle, scale: (fx!(0.5), fx!(0.5)), pivot, position });
    }
}
