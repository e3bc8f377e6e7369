//! One picture as tiles. Below, the pond is copied cell by cell and the grass recoloured.
//!
//! - D-pad: scroll the top one
//! - Hold A: swap the screens

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Side;
use ferrids_assets::include_tiles;

const MEADOW: TileData = include_tiles!("assets/meadow.png");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.main.backgrounds.add_bank(ds.vram.e);
    ds.sub.backgrounds.add_bank(ds.vram.c);
    let _caption = common::caption!().show_in_band(&mut ds.sub);
    let mut top = TileMap::new(&mut ds.main.backgrounds, Layer::L0, &MEADOW).unwrap();
    let mut bottom = TileMap::new(&mut ds.sub.backgrounds, Layer::L0, &MEADOW).unwrap();
    for (column, row) in (0..256).map(|cell| (cell % 16, cell / 16)) {
        bottom.set(31 - column as i32, row as i32, MEADOW.tile(column, row).flipped(true, false));
    }
    for (index, color) in MEADOW.palette().iter().enumerate() {
        if color.green() > 2 * color.red() && color.green() > color.blue() {
            bottom.set_color(index, Rgb15::gray(color.green() + 8));
        }
    }
    let (mut x, mut y) = (0, 0);
    loop {
        wait_for_vblank();
        ds.input.update();
        let (right, up) = ds.input.dpad();
        (x, y) = (x + 4 * right, y - 4 * up);
        top.scroll_to(x, y);
        ds.main.move_to(if ds.input.held(Keys::A) { Side::Bottom } else { Side::Top });
    }
}
