#![no_std]
#![no_main]

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(game::SKY);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let model = ds.textures.load_model(&game::CRATE).unwrap();

    let mut turn = deg!(30);
    loop {
        game::draw(&mut gl, &model, turn);
        gl.flush();
        wait_for_vblank();
        turn += deg!(0.5);
    }
}
