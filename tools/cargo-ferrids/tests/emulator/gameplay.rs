//! The courtyard on the melonDS core, against the same scene played and drawn on the host.

#[path = "../../../../examples/courtyard/scene.rs"]
#[allow(clippy::duplicate_mod, reason = "the example brings its own")]
mod scene;

use ferrids::assets::ModelPart;
use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids_convert::{Sources, bake, collision};

use crate::common;
use crate::harness::*;
use crate::picture::near;

#[test]
fn the_stylus_sends_the_wisp_where_it_does_on_the_host() {
    const FRAMES: u32 = 90;
    const TOUCH: (i32, i32) = (215, 135);
    let script = format!("1-: touch {},{}", TOUCH.0, TOUCH.1);
    let theirs = example("courtyard").frames(FRAMES).input(&script).go().bottom;

    let (path, sources) =
        (repository().join("examples/assets/courtyard.obj"), &mut Sources::default());
    let lights = bake::Scene::read(&path.with_extension("toml"), sources).unwrap();
    let baked =
        bake::convert(&path, &lights, None, &Default::default(), sources, &|_, _| ()).unwrap();
    let parts: Vec<_> = (baked.parts.iter())
        .map(|part| ModelPart::new(DisplayList::new(&part.list).unwrap(), None, part.alpha, false))
        .collect();
    let mut options = collision::Options::default();
    options.without.push("water".into());
    let solid = collision::convert(&path, &options, sources).unwrap();

    let (mut ds, mut input) = (Simulator::new(), Input::new());
    ds.renderer.set_clear_color(scene::SKY);
    let look = ModelData::new(&parts, &[], F32::from_f64(1.0 / baked.scale), None);
    let mut scene = scene::Scene::new(solid.data(), &look, &mut ds.textures);
    // The ROM takes a few frames to start, so its picture is of one of the last.
    let mut wrong = Vec::new();
    for frame in 0..FRAMES {
        input.feed(Keys::empty(), Some(TOUCH));
        scene.update(&input);
        if frame + 14 >= FRAMES {
            ds.gl.flush_with(SwapBuffers::new().with_manual_sort(true));
            scene.draw(&mut ds.gl);
            let ours = ds.picture();
            let differs = |&(x, y): &(usize, usize)| {
                !near(
                    ours.pixel(x, y).to_rgb8().map(|channel| i32::from(channel >> 3)),
                    theirs.at(x, y),
                    1,
                )
            };
            wrong.push((0..256 * 192).map(|at| (at % 256, at / 256)).filter(differs).count());
        }
    }
    // This core differs from the renderer in 19 pixels, on polygons' edges. Any other frame is far off.
    wrong.sort_unstable();
    assert!(wrong[0] <= 19 && wrong[1] > 700, "{wrong:?} pixels differ");
    assert!(theirs.colors().len() > 200 && scene.underfoot != "nothing");
}
