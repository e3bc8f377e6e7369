//! The game. It is a library, so that `cargo test` can play it without a console or an emulator.

#![no_std]

use ferrids::prelude::*;
use ferrids_assets::include_model;

pub const CRATE: ModelData = include_model!("assets/crate.obj");
pub const SKY: Rgb15 = rgb!(4, 8, 14);

pub fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(SKY);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let model = ds.textures.load_model(&CRATE).unwrap();

    let mut turn = deg!(30);
    loop {
        draw(&mut gl, &model, turn);
        gl.flush();
        wait_for_vblank();
        ds.input.update();
        if !ds.input.held(Keys::A) {
            turn += deg!(0.5);
        }
    }
}

pub fn draw(gl: &mut Gl<impl Sink>, model: &Model, turn: Angle) {
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(40));
    gl.load_identity();
    gl.look_at(vec3!(0, 3, 5), Vec3::ZERO, Vec3::Y);
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0.4, -1, -0.6));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    gl.rotate_y(turn);
    gl.draw_model(model);
}

/// When you change the picture on purpose, store the new one: `FERRIDS_ACCEPT=1 cargo test`.
#[test]
fn holding_a_keeps_the_crate_still() {
    let mut ds = ferrids::host::Machine::start(main);
    ds.hold(Keys::A).run(10);
    ds.top().assert_matches("tests/pictures/crate.png");
    let still = ds.top();
    assert_ne!(ds.release(Keys::A).run(10).top(), still);
}
