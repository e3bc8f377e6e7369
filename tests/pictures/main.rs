//! Pictures drawn on the host, through the API that a game has.

extern crate alloc;

#[path = "../../examples/common/mod.rs"]
mod common;
mod lighting_guide;
#[allow(dead_code, reason = "the rest is the game's")]
#[path = "../../examples/crab_court/rules.rs"]
mod rules;
#[path = "../../examples/conformance/scenes.rs"]
mod scenes;
mod simulator;
#[path = "../../examples/crab_court/stage.rs"]
mod stage;
mod stored;

use std::{env, fs};

use ferrids::prelude::*;
use ferrids::render::{EdgeOverlap, Simulator};
use rules::{Controls, Court, Phase};

/// As `Picture::assert_matches`, for other files.
#[track_caller]
fn assert_stored(path: &str, bytes: &[u8]) {
    if env::var_os("FERRIDS_ACCEPT").is_some_and(|value| !value.is_empty() && value != "0") {
        fs::write(path, bytes).unwrap();
    }
    assert!(fs::read(path).unwrap() == bytes, "{path} is stale; FERRIDS_ACCEPT=1 writes it");
}

#[test]
fn crab_court_in_play() {
    let mut ds = Simulator::new();
    let stage = stage::Stage::new(&mut ds.textures, &mut ds.renderer).unwrap();
    let mut court = Court::new(Phase::Playing);
    for _ in 0..20 {
        court.update(&Controls { walk: Vec3::X, jump: false, start: false });
    }
    stage.draw(&mut ds.gl, &court);
    let picture = ds.picture();
    picture.assert_matches("tests/pictures/crab_court.png");
    assert_eq!(picture.diagnostics(), []);
    assert_stored("benches/crab_court.dsframe", &ds.frame().to_bytes());
}

/// The emulator's tests run the template's own test, but take minutes.
#[test]
fn the_template_has_the_picture_that_it_draws() {
    let data = ferrids_assets::include_model!("tools/cargo-ferrids/template/assets/crate.obj");
    let mut ds = Simulator::new();
    let (model, gl) = (ds.textures.load_model(&data).unwrap(), &mut ds.gl);
    ds.renderer.set_clear_color(rgb!(4, 8, 14));
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(40));
    gl.look_at(vec3!(0, 3, 5), Vec3::ZERO, Vec3::Y);
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0.4, -1, -0.6));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
    gl.rotate_y(deg!(30));
    gl.draw_model(&model);
    ds.picture().assert_matches("tools/cargo-ferrids/template/tests/pictures/crate.png");
}

#[test]
fn the_readme_shows_the_templates_test() {
    let readme = include_str!("../../README.md");
    let shown = readme.split("```rust\n").nth(1).unwrap().split("```").next().unwrap();
    assert!(include_str!("../../tools/cargo-ferrids/template/src/lib.rs").contains(shown));
}

#[test]
fn conformance_holds_the_renderers_predictions() {
    let mut ds = Simulator::new();
    let textures = scenes::Textures::new(&mut ds.textures);
    let digests = scenes::SCENES.map(|scene| {
        scene.prepare(&mut ds.gl, &mut ds.renderer);
        scene.draw(&mut ds.gl, &textures);
        let mut frame = ds.frame();
        frame.edge_overlap = EdgeOverlap::GiveWay;
        let picture = frame.render();
        assert_eq!(picture.diagnostics(), [], "{scene:?}");
        let drawn = picture.pixels().iter().filter(|&&pixel| pixel != picture.pixel(0, 0)).count();
        assert!(drawn > 2000, "{scene:?} has {drawn} pixels");
        scenes::digest(|x, y| {
            let pixel = picture.pixel(x, y);
            Rgb15::new(pixel.red / 2, pixel.green / 2, pixel.blue / 2)
        })
    });
    assert_stored("examples/conformance/predicted.bin", digests.as_flattened().as_flattened());
}
