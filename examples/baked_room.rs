//! The light and shadows of two lamps were worked out as the game was built, and stored in a
//! texture: a lightmap.
//!
//! - Hold A: the same light in vertex colours
//! - Hold B: no baked light

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids_assets::include_model;

const ROOMS: [ModelData; 3] = [
    include_model!(
        "assets/room.obj",
        bake = "assets/room.toml",
        lightmap = "256x256",
        texture_format = "direct"
    ),
    include_model!("assets/room.obj", bake = "assets/room.toml"),
    include_model!("assets/room.obj"),
];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(30));
    gl.look_at(vec3!(4.5, 5, 6.5), vec3!(0, 0.5, 0), Vec3::Y);
    gl.light(LightId::L0, Rgb15::WHITE, normal!(-0.3, -1, -0.6));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    ds.textures.add_bank(ds.vram.a);
    let [mapped, colored, plain] = ROOMS.map(|room| ds.textures.load_model(&room).unwrap());
    loop {
        ds.input.update();
        gl.draw_model(match (ds.input.held(Keys::A), ds.input.held(Keys::B)) {
            (true, _) => &colored,
            (_, true) => &plain,
            _ => &mapped,
        });
        gl.flush();
        wait_for_vblank();
    }
}
