//! Setting up and drawing the level of the `scenery` example.

#[allow(dead_code, reason = "the rest is the example's")]
#[path = "../../../examples/scenery/stage.rs"]
pub mod stage;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::{Budget, Files};
use ferrids::system::{Stopwatch, heap};
use ferrids::video::{Scenery, ScenerySetup};

const FRAMES: i32 = 16;

/// What changes in each frame, besides the camera.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Changes {
    Nothing,
    Lantern,
    Fires,
    Daylight,
    /// Between noon and midnight.
    Everything,
}

/// `textures` has banks already.
pub fn measure(gl: &mut Gl<Gpu>, textures: &mut TextureMemory, files: &Files, watch: &Stopwatch) {
    let before = heap::used_bytes();
    let mut setup = ScenerySetup::new(files.load(stage::HAMLET).unwrap());
    let (mut total, mut most, mut is_ready) = (0, 0, false);
    while !is_ready {
        let start = watch.ticks();
        is_ready = setup.advance(textures, &mut Budget::percent_of_frame(0)).unwrap();
        let ticks = watch.ticks() - start;
        (total, most) = (total + ticks, ticks.max(most));
    }
    let mut hamlet = setup.finish(textures).unwrap();
    let bytes = heap::used_bytes() - before;
    println!("{:<16}{total:>8}  {most} in a step at most; {bytes} bytes of heap", "scenery_setup");

    for (name, changes) in [
        ("scenery_still", Changes::Nothing),
        ("scenery_lantern", Changes::Lantern),
        ("scenery_fires", Changes::Fires),
        ("scenery_dusk", Changes::Daylight),
        ("scenery_cut", Changes::Everything),
    ] {
        run(name, changes, stage::view, gl, &mut hamlet, watch);
        run("  wide", changes, across_the_hamlet, gl, &mut hamlet, watch);
    }
    let start = watch.ticks();
    core::hint::black_box(hamlet.light_at(core::hint::black_box(vec3!(11, 0, 2))));
    println!("{:<16}{:>8}", "light_at", watch.ticks() - start);
    drop(hamlet);
    assert_eq!(heap::used_bytes(), before);
    gl.projection(&Mat4::IDENTITY);
    gl.load_identity();
}

fn across_the_hamlet(frame: i32) -> [Vec3; 2] {
    [stage::walker(frame) * fx!(1.8) + vec3!(0, 8, 0), Vec3::ZERO]
}

/// Times each frame but the first, until the engine is idle.
fn run(
    name: &str,
    changes: Changes,
    view: fn(i32) -> [Vec3; 2],
    gl: &mut Gl<Gpu>,
    hamlet: &mut Scenery,
    watch: &Stopwatch,
) {
    let (mut total, mut most, mut sent, mut stored) = (0, 0, 0, 0);
    for frame in 0..=FRAMES {
        gl.flush();
        gl.finish_frame();
        let start = watch.ticks();
        match changes {
            Changes::Everything => stage::set_daylight(hamlet, F32::ONE * (frame % 2)),
            Changes::Daylight => stage::set_daylight(hamlet, fx!(0.4) + F32::ONE * frame / 128),
            _ => {}
        }
        if changes >= Changes::Fires {
            stage::flicker(hamlet, frame);
        }
        let lantern = (changes >= Changes::Lantern).then(|| stage::lantern(4 * frame));
        let stats = stage::draw(gl, hamlet, view(4 * frame), lantern.as_slice());
        let count = gl.ram_count();
        let ticks = watch.ticks() - start;
        if frame > 0 {
            (total, most) = (total + ticks, ticks.max(most));
            (sent, stored) = (sent + stats.polygons, stored + count.polygons());
        }
    }
    let [mean, sent, stored] = [total, sent, stored].map(|sum| sum / FRAMES as u32);
    println!("{name:<16}{mean:>8}  {most} at most; {sent} polygons sent, {stored} stored");
}
