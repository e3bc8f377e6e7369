//! Levels from Blender, through their own cameras.

use ferrids::assets::{LevelData, Thing};
use ferrids::prelude::*;
use ferrids::video::Scenery;
use ferrids_assets::{include_level, level_file};

fn show(gpu: Gpu, mut scenery: Scenery, camera: Thing<'_>) {
    let mut gl = Gl::new(gpu);
    gl.look_through(camera);
    gl.draw_scenery(&mut scenery, &[]);
    gl.flush();
    super::wait(2);
    core::mem::forget((gl, scenery));
}

pub fn cellar(mut ds: Ds) {
    let file = level_file!("../host/level/cellar.glb", bounces = 1, polygons = 500);
    let level = ds.files.load(file).unwrap();
    let scenery = ds.textures.keep_scenery(level.scenery()).unwrap();
    show(ds.gpu, scenery, level.get().camera_named("view"));
}

/// Half a second on.
pub fn workshop(mut ds: Ds) {
    static LEVEL: LevelData = include_level!("../host/level/workshop.glb");
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let mut scenery = ds.textures.load_scenery(&LEVEL.scenery()).unwrap();
    (0..30).for_each(|_| scenery.tick());
    show(ds.gpu, scenery, LEVEL.camera_named("top"));
}
