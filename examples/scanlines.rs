//! A 2D setting can differ on each line of the screen. That makes a floor in perspective under a
//! shaded sky, or a rippling picture in a round window. The picture has an extended palette.
//!
//! - A: floor or ripples
//! - Hold B: mosaic

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::{AffineLine, AffineMap, PaletteKind, Region, Scanlines, Window};
use ferrids_assets::include_tiles;

const MEADOW: TileData = include_tiles!("assets/meadow.png");
const QUARTERS: TileData = include_tiles!("assets/quarters.png");
const HORIZON: i32 = 64;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let (layers, windows) = (&mut ds.main.backgrounds, &mut ds.main.windows);
    layers.add_bank(ds.vram.a);
    layers.add_palette_bank(ds.vram.f);
    layers.set_mosaic_size(6, 6);
    let palette = layers.load_palette(MEADOW.palette(), PaletteKind::Extended).unwrap();
    // Whether to go on to the next frame.
    let mut next = |layer: &ferrids::video::Background| {
        wait_for_vblank();
        ds.input.update();
        layer.set_mosaic(ds.input.held(Keys::B));
        !ds.input.pressed(Keys::A)
    };
    loop {
        let mut floor = AffineMap::new(layers, Layer::L3, &QUARTERS).unwrap();
        floor.set_repeat(true);
        windows.set_outside(Region::EMPTY);
        windows.open(Window::W0, 0..256, HORIZON..192, Layer::L3);
        let mut sky = Scanlines::backdrop(layers).unwrap();
        sky.set(|line| Rgb15::new(line.min(62) as u8 / 2, 8 + line.min(63) as u8 / 3, 31));
        let mut lines = Scanlines::affine(layers, Layer::L3).unwrap();
        for time in (0..128).cycle().take_while(|_| next(&floor)) {
            lines.set(|line| {
                let step = fx!(48) / (line - HORIZON + 8).max(1);
                AffineLine::new((step * -128, step * -160 - F32::from_int(time)), (step, F32::ZERO))
            });
        }
        drop((floor, sky, lines));

        layers.set_backdrop(Rgb15::BLACK);
        let meadow = TileMap::with_palette(layers, Layer::L1, &MEADOW, &palette).unwrap();
        let mut ripples = Scanlines::scroll(layers, Layer::L1).unwrap();
        let mut circle = Scanlines::window(windows, Window::W0, Layer::L1).unwrap();
        circle.set(|line| {
            let half = (90 * 90 - (line - 96).pow(2)).max(0).isqrt();
            128 - half..128 + half
        });
        for time in (0..60).cycle().take_while(|_| next(&meadow)) {
            ripples.set(|line| (((deg!(6) * (line + time)).sin() * 6).to_bits() >> 12, 0));
        }
    }
}
