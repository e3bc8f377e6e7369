//! The 3D engine can draw 2D, with no limit of 128 sprites. Here are a thousand stars from an
//! atlas, sprites that are turned, scaled and tinted, and lines and boxes.
//!
//! - Hold B: the first frame

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;
mod scene;

use ferrids::assets::AtlasData;
use ferrids::prelude::*;
use ferrids_assets::include_atlas;

const ATLAS: AtlasData = include_atlas!("sprites");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let texture = ds.textures.load(&ATLAS.texture()).unwrap();
    let mut time = 0;
    loop {
        ds.input.update();
        time = if ds.input.held(Keys::B) { 0 } else { (time + 1) % (1 << 16) };
        scene::draw(&mut gl, &ATLAS, &texture, time);
        gl.flush_with(SwapBuffers::new().with_manual_sort(true));
        wait_for_vblank();
    }
}
