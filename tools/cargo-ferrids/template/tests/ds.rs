//! `cargo ferrids test` runs these on an emulated console.

#![no_std]
#![no_main]

use ferrids::prelude::*;

ferrids::test_main!();

#[ferrids::test]
fn three_faces_of_the_crate_are_seen(mut ds: Ds) {
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let model = ds.textures.load_model(&game::CRATE).unwrap();
    let mut gl = Gl::new(ds.gpu);
    game::draw(&mut gl, &model, deg!(30));
    assert_eq!(gl.ram_count().polygons(), 3);
}
