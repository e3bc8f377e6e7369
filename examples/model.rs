//! A textured, lit model. `include_model!` converts its OBJ, MTL and PNG files as the game is
//! built.
//!
//! - Hold B: no texture

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids_assets::include_model;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(12, 20, 30));
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let lighthouse = ds.textures.load_model(&include_model!("assets/lighthouse.obj")).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        ds.renderer.set_textures(frame.on);
        // The model is 28.5 units tall, far more than a vertex can hold.
        common::place(gl, vec3!(0, -1.7, 0), fx!(0.125), |gl| {
            gl.rotate_y(deg!(0.5) * frame.count);
            if gl.model_in_view(&lighthouse) {
                gl.draw_model(&lighthouse);
            }
        });
    })
}
