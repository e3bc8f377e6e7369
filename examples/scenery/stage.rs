//! The hamlet, its day and its lantern. The tests and the benchmark draw this too.

use ferrids::assets::SceneryData;
use ferrids::gl::PointLight;
use ferrids::prelude::*;
use ferrids::storage::AssetFile;
use ferrids::video::{Scenery, SceneryStats};

pub const HAMLET: AssetFile<SceneryData> = ferrids_assets::scenery_file!(
    "hamlet.obj",
    bake = "hamlet.toml",
    chunk_size = 6,
    no_shadow = "flame, window",
    compress = true
);
/// In frames.
pub const HOUR: i32 = 42;
const DAY: i32 = 24 * HOUR;

/// From 0 at noon to 1 at midnight.
pub fn darkness(frame: i32) -> F32 {
    let hour = Angle::from_bits(Angle::HALF_TURN.to_bits() * 2 * ((frame + 5 * HOUR) % DAY) / DAY);
    (fx!(0.5) - hour.cos() * fx!(0.7)).clamp(F32::ZERO, F32::ONE)
}

pub fn sky_color(darkness: F32) -> Rgb15 {
    through([rgb!(16, 24, 31), rgb!(17, 10, 14), rgb!(1, 2, 7)], darkness)
}

fn through([day, dusk, night]: [Rgb15; 3], darkness: F32) -> Rgb15 {
    match darkness * 2 {
        part if part < F32::ONE => day.lerp(dusk, part),
        part => dusk.lerp(night, part - F32::ONE),
    }
}

pub fn set_daylight(hamlet: &mut Scenery, darkness: F32) {
    for (name, colors) in [
        ("sky", [rgb!(26, 28, 31), rgb!(16, 14, 24), rgb!(5, 6, 14)]),
        ("sun", [rgb!(31, 29, 24), rgb!(24, 11, 4), Rgb15::BLACK]),
        ("moon", [Rgb15::BLACK, rgb!(6, 6, 6), Rgb15::WHITE]),
        ("windows", [rgb!(8, 8, 8), Rgb15::WHITE, Rgb15::WHITE]),
    ] {
        hamlet.set_light(hamlet.light_group(name).unwrap(), through(colors, darkness));
    }
}

/// Each fire changes every fourth frame.
pub fn flicker(hamlet: &mut Scenery, frame: i32) {
    for (offset, name) in (0..).zip(["fire0", "fire1", "fire2", "fire3"]) {
        let level = [31, 28, 30, 27, 29][((frame + offset) / 4 % 5) as usize];
        hamlet.set_light(hamlet.light_group(name).unwrap(), Rgb15::gray(level));
    }
}

/// The point on the road that the lantern has reached.
pub fn walker(frame: i32) -> Vec3 {
    let angle = Angle::from_bits(12 * (frame % 0x8000) - 1500);
    Vec3::new(angle.cos() * 11, F32::ZERO, angle.sin() * 11)
}

pub fn lantern(frame: i32) -> PointLight {
    PointLight::new(walker(frame) + vec3!(0, 1.3, 0), fx!(5), rgb!(31, 26, 14))
}

/// A diamond where the lantern is.
pub fn draw_globe(gl: &mut Gl<impl Sink>, frame: i32, color: Rgb15) {
    let ring = [vertex!(0.2, 0, 0), vertex!(0, 0, -0.2), vertex!(-0.2, 0, 0), vertex!(0, 0, 0.2)];
    gl.with_matrix(|gl| {
        gl.translate(lantern(frame).position);
        gl.begin(Primitive::Triangles, |p| {
            for side in 0..4 {
                let (left, right) = (ring[side], ring[(side + 1) % 4]);
                p.color(color * if side % 2 == 0 { F32::ONE } else { fx!(0.8) });
                p.vertices([left, right, vertex!(0, 0.3, 0), right, left, vertex!(0, -0.3, 0)]);
            }
        });
    });
}

/// Where the camera is, behind the lantern, and what it looks at.
pub fn view(frame: i32) -> [Vec3; 2] {
    [walker(frame - 300) + vec3!(0, 4, 0), walker(frame) * fx!(0.9) + vec3!(0, 1.8, 0)]
}

pub fn draw(
    gl: &mut Gl<impl Engine>,
    hamlet: &mut Scenery,
    [eye, target]: [Vec3; 2],
    lights: &[PointLight],
) -> SceneryStats {
    gl.perspective(deg!(50), fx!(4.0 / 3.0), fx!(1)..fx!(28));
    gl.load_identity();
    gl.look_at(eye, target, Vec3::Y);
    gl.poly_fmt(PolygonAttr::new().with_fog(true).with_far_clipping(true));
    gl.draw_scenery(hamlet, lights)
}
