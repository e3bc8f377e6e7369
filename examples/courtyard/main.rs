//! A wisp collides with a courtyard's own mesh. The camera follows it, and its sparks are
//! particles.
//!
//! - Touch: send it there
//! - D-pad: walk
//! - A: jump
//! - L, R: turn the camera

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;
mod scene;

use ferrids::assets::CollisionData;
use ferrids::prelude::*;
use ferrids::video::Side;
use ferrids_assets::{include_collision, include_model};
use scene::Scene;

// One file gives both what is seen and what is solid.
const LOOK: ModelData =
    include_model!("../assets/courtyard.obj", bake = "../assets/courtyard.toml");
const SOLID: CollisionData = include_collision!("../assets/courtyard.obj", without = "water");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.main.move_to(Side::Bottom);
    ds.renderer.set_clear_color(scene::SKY);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);

    let mut scene = Scene::new(SOLID, &LOOK, &mut ds.textures);
    loop {
        ds.input.update();
        scene.update(&ds.input);
        scene.draw(&mut gl);
        gl.flush_with(SwapBuffers::new().with_manual_sort(true));
        wait_for_vblank();
        console.move_to(0, 0);
        write!(console, "It is on: {:<8}", scene.underfoot);
    }
}
