//! 2D on the 3D engine: a thousand stars from an atlas, sprites that are turned, scaled and tinted,
//! and lines and boxes. B shows the first frame.

#![no_std]
#![no_main]

mod scene;

use ferrids::assets::AtlasData;
use ferrids::prelude::*;
use ferrids_assets::include_atlas;

const ATLAS: AtlasData = include_atlas!("sprites");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
    writeln!(console, "2D on the 3D engine\n\n1,000 stars from an atlas.");
    writeln!(
        console,
        "Turned, scaled, tinted sprites.\nLines and boxes.\n\nB  show the first frame"
    );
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
