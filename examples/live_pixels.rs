//! Above, a picture shown straight from main RAM, with no video memory. Below, endless hills, whose
//! tiles are drawn as they scroll into view.
//!
//! - Hold B: keep still

#![no_std]
#![no_main]

extern crate alloc;

mod common;

use alloc::vec;
use core::array::from_fn;

use ferrids::assets::Tile;
use ferrids::prelude::*;
use ferrids::video::{PaletteKind, RamFrameBuffer};

/// The rows of tiles that the hills reach.
const ROWS: core::ops::Range<i32> = 12..24;

/// Draws a column of tiles, in those of the one that has left the screen.
fn load_column(hills: &mut TileMap, column: i32) {
    let tops: [i32; 8] = from_fn(|x| {
        let wave =
            |period: i32| Angle::from_bits((8 * column + x as i32) % period * 32768 / period);
        136 + (wave(331).sin() * 26 + wave(89).sin() * 9).floor()
    });
    for row in ROWS {
        let tile = Tile::new((1 + column % 33 * 12 + row - ROWS.start) as u16);
        let depth = |at: usize| 8 * row + at as i32 / 8 - tops[at % 8];
        hills.set_tile(tile, &from_fn(|at| ((depth(at) + 4) / 4).clamp(0, 15) as u8));
        hills.set(column, row, tile);
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let layers = &mut ds.sub.backgrounds;
    layers.add_bank(ds.vram.c);
    let _caption = common::caption!().show(layers);
    let greens: [_; 15] = from_fn(|at| Rgb15::new(14 - at as u8 * 5 / 6, 27 - at as u8 * 4 / 3, 7));
    let palette = layers.load_palette(&greens, PaletteKind::Bpp4).unwrap();
    let mut hills =
        TileMap::with_capacity(layers, Layer::L0, (64, 32), 1 + 33 * 12, &palette).unwrap();
    (0..32).for_each(|column| load_column(&mut hills, column));

    let [mut front, mut back] = from_fn(|_| vec![Rgb15::BLACK; 256 * 192]);
    let mut screen = RamFrameBuffer::new(&mut ds.capture, &mut front, Some(&mut back)).unwrap();
    let stripes: [_; 384] = from_fn(|x| {
        let level = (x as i32 % 128 - 64).unsigned_abs().min(63) as u8 / 2;
        Rgb15::new(level, level * (level / 4) / 9, 22 - level / 2)
    });
    let mut time = 0;
    loop {
        for (y, row) in (0..).zip(screen.pixels_mut().chunks_mut(256)) {
            let shift = 64 + ((deg!(2) * (y + time % 180)).sin() * 48).floor();
            row.copy_from_slice(&stripes[shift as usize..][..256]);
        }
        wait_for_vblank();
        screen.flip();
        load_column(&mut hills, time / 8 + 32);
        hills.scroll_to(time, 0);
        ds.input.update();
        time += i32::from(!ds.input.held(Keys::B));
    }
}
