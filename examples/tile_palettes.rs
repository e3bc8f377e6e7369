//! A picture in 16-colour tiles, and a reflection that shares them. The fish are one sprite sheet
//! in four palettes.
//!
//! - Hold B: the reflection

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::PaletteKind;
use ferrids_assets::{include_sprite, include_tiles};

const MEADOW: TileData = include_tiles!("assets/meadow.png", palettes = 12);
const FISH: SpriteData =
    include_sprite!("assets/fish.png", size = "32x32", palette = "assets/fish.png");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let layers = &mut ds.main.backgrounds;
    layers.add_bank(ds.vram.a);
    let palette = layers.load_palette(MEADOW.palette(), PaletteKind::Bpp4).unwrap();
    let meadow = TileMap::with_palette(layers, Layer::L1, &MEADOW, &palette).unwrap();
    let mirrored = |column, row| MEADOW.tile(column, 23 - row).flipped(false, true);
    let reflection = TileMap::sharing(layers, Layer::L0, &meadow, (32, 24), mirrored).unwrap();

    let sprites = &mut ds.sub.sprites;
    sprites.add_bank(ds.vram.i);
    let colors: [_; 60] = core::array::from_fn(|index| {
        let [r, g, b] = FISH.palette().get(index % 15).map_or([0; 3], |color| color.channels());
        [Rgb15::new(r, g, b), Rgb15::new(g, b, r), Rgb15::new(b, r, g), Rgb15::new(g, r, b)]
            [index / 15]
    });
    let palette = sprites.load_palette(&colors, PaletteKind::Bpp4).unwrap();
    let fish = sprites.load_with_palette(&FISH, &palette).unwrap();
    for index in 0..4 {
        sprites.draw(fish.sprite(0, 28 + 56 * index as i32, 120).with_palette(index)).unwrap();
    }
    sprites.commit();
    loop {
        ds.input.update();
        reflection.set_visible(ds.input.held(Keys::B));
        wait_for_vblank();
    }
}
