//! The game. It draws to any `Sink`, so `cargo test` can check it without a console.

#![no_std]

use ferrids::prelude::*;
use ferrids_assets::include_model;

pub const CRATE: ModelData = include_model!("assets/crate.obj");
pub const SKY: Rgb15 = rgb!(4, 8, 14);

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
fn the_crate_looks_right() {
    let mut ds = ferrids::render::Simulator::new();
    ds.renderer.set_clear_color(SKY);
    let model = ds.textures.load_model(&CRATE).unwrap();
    draw(&mut ds.gl, &model, deg!(30));
    ds.picture().assert_matches("tests/pictures/crate.png");
}
