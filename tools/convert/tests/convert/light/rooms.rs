//! Whole levels, drawn as the console would and compared with Cycles.

use std::path::Path;

use ferrids::math::Rgb15;
use ferrids::render::Simulator;
use ferrids_convert::Sources;
use ferrids_convert::level::{Level, Options};

/// The mean difference over every channel of every pixel, of 255, is under 3.
fn check(room: &str, kind: &str, bounces: u32) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rooms");
    let (path, mut options) = (folder.join(format!("{room}.glb")), Options::default());
    options.bounces = Some(bounces);
    let level = Level::read(&path, options, &mut Sources::default(), &|_, _| ()).unwrap().leak();
    let mut ds = Simulator::new();
    let mut scenery = ds.textures.load_scenery(&level.scenery()).unwrap();
    ds.renderer.set_clear_color(Rgb15::BLACK);
    ds.gl.look_through(level.camera_named("view"));
    ds.gl.draw_scenery(&mut scenery, &[]);
    ds.gl.flush();
    let picture = ds.picture();
    assert!(picture.diagnostics().is_empty());

    let cycles = image::open(folder.join(format!("{room}_{kind}.png"))).unwrap().into_rgb8();
    let difference = |(x, y, pixel): (u32, u32, &image::Rgb<u8>)| {
        let own = picture.pixel(x as usize, y as usize).to_rgb8();
        own.iter().zip(pixel.0).map(|(a, b)| f64::from(a.abs_diff(b))).sum::<f64>()
    };
    let score = cycles.enumerate_pixels().map(difference).sum::<f64>() / cycles.len() as f64;
    assert!(score < 3.0, "{room}_{kind} scores {score:.2}");
}

#[test]
fn the_cellar_looks_as_in_cycles() {
    check("cellar", "direct", 0);
    check("cellar", "bounced", 4);
}

#[test]
fn the_hall_looks_as_in_cycles() {
    check("hall", "direct", 0);
    check("hall", "bounced", 4);
}
