//! The sky and the sea, which go wherever the camera does.

use ferrids::billboard::Billboard;
use ferrids::camera::Camera;
use ferrids::math::Random;
use ferrids::prelude::*;

use super::effects::{DISC, GLOW, PUFF, SPARKLE};
use super::mood::Mood;

/// Towards the sun as it sets or rises, and towards the moon.
const SUN: Angle = deg!(-9);
const MOON: Vec3 = vec3!(0.36, 0.27, -0.89);

fn degrees(angle: Angle) -> F32 {
    F32::from_int(angle.to_signed_bits()) * 45 / 4096
}

fn sees_sky(camera: &Camera) -> bool {
    degrees(camera.pitch) < degrees(camera.field_of_view) / 2
}

/// A gradient across the back of the view.
pub fn sky(gl: &mut Gl<impl Sink>, camera: &Camera, mood: &Mood) {
    if !sees_sky(camera) {
        return;
    }
    gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None));
    gl.with_matrix(|gl| {
        gl.load_identity();
        gl.scale(Vec3::splat(camera.far * fx!(0.99)));
        gl.begin(Primitive::QuadStrip, |p| {
            for (height, color) in [
                (0, mood.horizon),
                (2, mood.horizon),
                (11, mood.band),
                (26, mood.zenith),
                (40, mood.zenith),
            ] {
                let y = V16::saturating_from(
                    (Angle::from_degrees(height) + camera.pitch).tan().unwrap_or(F32::ONE),
                );
                p.color(color);
                p.vertices([v16!(-0.6), v16!(0.6)].map(|x| Vertex::new(x, y, v16!(-1))));
            }
        });
    });
}

/// Stars, the moon, the sun and clouds. The texture of effects must be bound.
pub fn heavens(gl: &mut Gl<impl Sink>, camera: &Camera, mood: &Mood, frame: u32) {
    if !sees_sky(camera) {
        return;
    }
    let (forward, depth) = (camera.forward(), camera.far * fx!(0.96));
    // Each lies just before the gradient, at a size that is an angle.
    let body = |way: Vec3, size: F32, region| {
        let ahead = way.dot(forward);
        (ahead > fx!(0.7))
            .then(|| Billboard::new(camera.position + way * (depth / ahead), size * depth, region))
    };
    let bearing = |turn: Angle, height: F32| Vec3::new(turn.sin(), height, -turn.cos());
    let starlight = ((mood.night - fx!(0.5)) * 62).floor().clamp(0, 31) as u8;
    let sun = bearing(SUN, mood.sun_height / 57);
    gl.poly_fmt(PolygonAttr::new());
    gl.billboards(camera, |b| {
        let mut random = Random::new(7);
        for index in 0..if starlight > 0 { 70 } else { 0 } {
            let way = bearing(
                Angle::from_degrees(random.int(-90..90)),
                random.fixed(fx!(0.08)..fx!(0.5)),
            );
            let size = fx!(0.022)
                + Angle::from_bits((frame * 200 + index * 5000) as i32).sin() * fx!(0.006);
            if let Some(star) = body(way, size, SPARKLE) {
                b.draw(&star.with_alpha(starlight));
            }
        }
        let lights = [
            (MOON, fx!(0.3), GLOW, rgb!(16, 20, 31), starlight / 2),
            (MOON, fx!(0.09), DISC, rgb!(29, 30, 31), starlight),
            (sun, fx!(0.75), GLOW, rgb!(31, 22, 10), 26 - starlight * 3 / 4),
            (sun, fx!(0.14), DISC, rgb!(31, 30, 22), 31 - starlight),
        ];
        for (way, size, region, color, alpha) in lights {
            if let Some(light) = body(way, size, region).filter(|_| alpha > 0) {
                b.draw(&light.with_color(color).with_alpha(alpha));
            }
        }
        for (index, height) in (0..).zip([
            fx!(0.1),
            fx!(0.22),
            fx!(0.14),
            fx!(0.3),
            fx!(0.08),
            fx!(0.18),
            fx!(0.26),
            fx!(0.12),
        ]) {
            let turn = Angle::from_bits((index * 2300 + frame as i32 / 2) % 18400 - 9200);
            if let Some(cloud) = body(bearing(turn, height), F32::ONE, PUFF) {
                let color = mood.horizon.lerp(mood.band, height * 2) + rgb!(3, 3, 3);
                b.draw(
                    &cloud
                        .with_size(depth * fx!(0.55), depth * fx!(0.09))
                        .with_color(color)
                        .with_alpha(18),
                );
            }
        }
    });
}

/// Water at height zero. Its normals wander, so the hardware's specular light glitters on it.
pub fn sea(gl: &mut Gl<impl Sink>, camera: &Camera, mood: &Mood, texture: &Texture, frame: u32) {
    // A cell's side, and how many there are each way from the middle of what the camera sees.
    let (cell, half) = match camera.far.round() {
        ..=32 => (4, 4),
        33..=48 => (8, 4),
        _ => (8, 5),
    };
    let middle = camera.position + camera.heading() * (camera.far * fx!(0.6));
    let [column, row] = [middle.x, middle.z].map(|place| (place / cell).round());
    let ripples: [Normal; 8] = core::array::from_fn(|index| {
        let turn = Angle::from_bits(frame as i32 * 110 + index as i32 * 4096);
        Normal::toward(Vec3::new(turn.sin() * fx!(0.22), F32::ONE, turn.cos() * fx!(0.22)))
    });
    let drift = |speed: u32| T16::from_bits((frame * speed % 1024) as i16);

    gl.light(LightId::L0, Rgb15::WHITE, normal!(-0.2, -0.55, 0.8));
    gl.material(&Material {
        diffuse: mood.sea * fx!(0.6),
        ambient: mood.sea * fx!(0.65),
        specular: (mood.sun + mood.moon) * fx!(0.45),
        emission: Rgb15::BLACK,
        shininess_table: true,
    });
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0).with_fog(true));
    gl.bind_texture(texture);
    gl.with_matrix(|gl| {
        gl.translate(Vec3::new(F32::from_int(column * cell), F32::ZERO, F32::from_int(row * cell)));
        gl.scale(Vec3::splat(F32::from_int(cell)));
        for near in -half..half {
            gl.begin(Primitive::QuadStrip, |p| {
                for x in -half..=half {
                    for z in [near, near + 1] {
                        let [s, t] = [x, z].map(|step| T16::from_int(step * cell * 16));
                        p.tex_coord(TexCoord::new(s + drift(1), t + drift(2)));
                        p.normal(ripples[((column + x) * 3 + (row + z) * 5) as usize % 8]);
                        p.vertex(Vertex::new(V16::from_int(x), V16::ZERO, V16::from_int(z)));
                    }
                }
            });
        }
    });
    gl.unbind_texture();
}
