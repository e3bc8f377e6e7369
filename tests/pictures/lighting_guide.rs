//! The pictures in docs/3d.md and docs/lighting.md. `FERRIDS_ACCEPT=1` draws them again.

use ferrids::gl::{PointLight, Vertices};
use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::render::{Canvas, Simulator};
use ferrids::video::Shading;
use ferrids_assets::include_model;

use crate::common::{self, LIT, cube, place, sphere};

const MATTE: Material = Material::matte(rgb!(24, 11, 3));
const CLAY: Material = Material { ambient: rgb!(7, 4, 2), ..MATTE };
const SHINY: Material = Material { specular: Rgb15::WHITE, ..CLAY };
const KEY: Normal = normal!(0.7, -0.6, -0.6);

/// Draws under a camera and one white light, and compares that with the guide's picture.
#[track_caller]
fn picture(name: &str, draw: impl FnOnce(&mut Simulator)) {
    let mut ds = Simulator::new();
    ds.renderer.set_clear_color(rgb!(4, 6, 10));
    ds.renderer.set_antialiasing(true);
    ds.gl.perspective(deg!(20), fx!(4.0 / 3.0), fx!(1)..fx!(60));
    ds.gl.translate(vec3!(0, 0, -12));
    ds.gl.light(LightId::L0, Rgb15::WHITE, KEY);
    ds.gl.poly_fmt(LIT);
    draw(&mut ds);
    let picture = ds.picture();
    assert_eq!(picture.diagnostics(), [], "{name}");
    picture.assert_matches(format!("docs/pictures/{name}.png"));
}

fn at_ball(gl: &mut Gl<Canvas>, draw: impl FnOnce(&mut Gl<Canvas>)) {
    place(gl, vec3!(-1.05, 0, 0), fx!(1.45), draw);
}

fn at_cube(gl: &mut Gl<Canvas>, draw: impl FnOnce(&mut Gl<Canvas>)) {
    place(gl, vec3!(1.6, -0.3, 0), fx!(0.7), |gl| {
        gl.rotate_x(deg!(28));
        gl.rotate_y(deg!(38));
        draw(gl);
    });
}

fn ball_and_cube(gl: &mut Gl<Canvas>, material: Material) {
    gl.material(&material);
    at_ball(gl, |gl| sphere(gl, 28));
    at_cube(gl, cube);
}

#[test]
fn colours_without_light() {
    picture("triangle", |Simulator { gl, renderer, .. }| {
        renderer.set_clear_color(rgb!(4, 8, 14));
        gl.projection(&Mat4::IDENTITY);
        gl.load_identity();
        let corners = [vertex!(0, 0.8, 0), vertex!(-0.8, -0.8, 0), vertex!(0.8, -0.8, 0)];
        gl.begin(Primitive::Triangles, |p| {
            for (corner, color) in corners.into_iter().zip(common::QUARTERS) {
                p.color(color);
                p.vertex(corner);
            }
        });
    });
    picture("unlit", |ds| {
        ball_and_cube(&mut ds.gl, Material { emission: MATTE.diffuse, ..Material::BLACK });
    });
    picture("vertex_colors", |ds| {
        let paint = |p: &mut Vertices<'_, Canvas>, at: Vec3| {
            let [r, g, b] = [-at.x, at.y, at.x].map(|it| (it * 14 + fx!(16)).round() as u8);
            p.color(Rgb15::new(r, g, b));
        };
        at_ball(&mut ds.gl, |gl| common::sphere_with(gl, 28, |p, it| paint(p, it.to_vec3())));
        at_cube(&mut ds.gl, |gl| {
            gl.begin(Primitive::Quads, |p| {
                // The three faces that show. Bits 0, 1 and 2 of a corner are its x, y and z.
                for bits in [4, 5, 7, 6, 0, 4, 6, 2, 6, 7, 3, 2] {
                    let at = Vec3::from([0, 1, 2].map(|bit| fx!(2) * (bits >> bit & 1) - F32::ONE));
                    paint(p, at);
                    p.vertex(at.try_into().unwrap());
                }
            });
        });
    });
}

#[test]
fn normals() {
    // A point of a ball of 7 rings, in half steps down and around.
    let point = |down: i32, around: i32| {
        let [down, around] = [down, around].map(|it| Angle::from_bits(16384 * it / 14));
        Vec3::new(down.sin() * around.sin(), down.cos(), down.sin() * around.cos())
    };
    for (name, spread) in [("flat", 0), ("smooth", 1)] {
        picture(name, |Simulator { gl, .. }| {
            gl.material(&CLAY);
            gl.scale(Vec3::splat(fx!(1.8)));
            gl.rotate_x(deg!(20));
            gl.begin(Primitive::Quads, |p| {
                for (down, around) in (0..7 * 14).map(|at| (at / 14 * 2 + 1, at % 14 * 2 + 1)) {
                    for (y, x) in [(-1, -1), (1, -1), (1, 1), (-1, 1)] {
                        p.normal(Normal::toward(point(down + spread * y, around + spread * x)));
                        p.vertex(point(down + y, around + x).try_into().unwrap());
                    }
                }
            });
        });
    }
}

#[test]
fn the_terms_of_a_material() {
    for (name, material) in [
        ("diffuse", MATTE),
        ("ambient", Material { ambient: CLAY.ambient, ..Material::BLACK }),
        ("diffuse_ambient", CLAY),
        ("specular", Material { specular: Rgb15::WHITE, ..Material::BLACK }),
        ("shiny", SHINY),
    ] {
        picture(name, |ds| ball_and_cube(&mut ds.gl, material));
    }
    picture("shiny_coarse", |ds| {
        ds.gl.material(&SHINY);
        at_ball(&mut ds.gl, |gl| sphere(gl, 5));
        at_cube(&mut ds.gl, cube);
    });
    for power in [1, 4, 16] {
        picture(&format!("shininess_{power}"), |ds| {
            ds.gl.shininess(&ShininessTable::power(power));
            ball_and_cube(&mut ds.gl, Material { shininess_table: true, ..SHINY });
        });
    }
    for (name, emission) in [("dim", Rgb15::BLACK), ("emission", rgb!(23, 18, 4))] {
        picture(name, |Simulator { gl, .. }| {
            gl.light_color(LightId::L0, Rgb15::gray(12));
            gl.material(&Material { emission, ..CLAY });
            at_ball(gl, |gl| sphere(gl, 28));
            gl.material(&CLAY);
            at_cube(gl, cube);
        });
    }
}

#[test]
fn several_lights() {
    for count in [1, 2, 4] {
        picture(&format!("lights_{count}"), |Simulator { gl, .. }| {
            gl.light(LightId::L0, rgb!(28, 23, 15), KEY);
            gl.light(LightId::L1, rgb!(5, 9, 19), normal!(-1, 0, -0.5));
            gl.light(LightId::L2, rgb!(26, 26, 31), normal!(-0.6, -0.6, 0.8));
            gl.light(LightId::L3, rgb!(5, 11, 3), normal!(0, 1, -0.2));
            gl.poly_fmt(PolygonAttr::new().with_lights((1 << count) - 1));
            ball_and_cube(gl, Material::default());
        });
    }
    picture("point_lights", |Simulator { gl, renderer, .. }| {
        renderer.set_clear_color(rgb!(1, 2, 4));
        gl.translate(vec3!(0, 0, -6));
        gl.rotate_x(deg!(55));
        let lamps = [
            PointLight::new(vec3!(-1.5, 1, 0.7), fx!(4.5), rgb!(31, 22, 8)),
            PointLight::new(vec3!(3, 1, -0.7), fx!(3.5), rgb!(6, 14, 31)),
        ];
        gl.material(&Material {
            ambient: Rgb15::gray(8),
            emission: rgb!(2, 2, 4),
            ..Material::default()
        });
        for cell in 0..24 {
            let at = vec3!(-3.1, 0, -2.1)
                + vec3!(1.25, 0, 0) * (cell % 6)
                + vec3!(0, 0, 1.4) * (cell / 6);
            let lights = gl.point_lights(&LightId::ALL, &lamps, at);
            gl.poly_fmt(PolygonAttr::new().with_lights(lights));
            place(gl, at, fx!(0.48), |gl| sphere(gl, 7));
        }
        for lamp in lamps {
            gl.material(&Material { emission: lamp.color + Rgb15::gray(10), ..Material::BLACK });
            place(gl, lamp.position, fx!(0.14), |gl| sphere(gl, 4));
        }
    });
}

#[test]
fn baked_light() {
    for (name, room) in [
        ("room", include_model!("examples/assets/room.obj")),
        (
            "room_vertices",
            include_model!("examples/assets/room.obj", bake = "examples/assets/room.toml"),
        ),
        (
            "room_lightmap",
            include_model!(
                "examples/assets/room.obj",
                bake = "examples/assets/room.toml",
                lightmap = "256x256"
            ),
        ),
    ] {
        picture(name, |Simulator { gl, textures, .. }| {
            gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(30));
            gl.load_identity();
            gl.look_at(vec3!(4.5, 5, 6.5), vec3!(0, 0.5, 0), Vec3::Y);
            gl.light(LightId::L0, Rgb15::WHITE, normal!(-0.3, -1, -0.6));
            gl.draw_model(&textures.load_model(&room).unwrap());
        });
    }
}

#[test]
fn toon_and_highlight() {
    let gray = Material { ambient: Rgb15::gray(4), ..Material::matte(Rgb15::gray(23)) };
    picture("gray", |ds| ball_and_cube(&mut ds.gl, gray));
    picture("toon", |ds| {
        ds.renderer.set_toon_table(Shading::Toon, |brightness| match brightness {
            ..10 => rgb!(10, 3, 2),
            10..24 => rgb!(24, 10, 3),
            _ => rgb!(31, 24, 10),
        });
        ds.gl.poly_fmt(LIT.with_mode(PolygonMode::Toon));
        ball_and_cube(&mut ds.gl, gray);
    });
    picture("highlight", |ds| {
        let gold =
            |brightness: u8| rgb!(2, 1, 0) * F32::from_int(brightness.saturating_sub(13).into());
        ds.renderer.set_toon_table(Shading::Highlight, gold);
        ds.gl.poly_fmt(LIT.with_mode(PolygonMode::Toon));
        ball_and_cube(&mut ds.gl, gray);
    });
}

#[test]
fn fog() {
    const HAZE: Rgb15 = rgb!(17, 21, 27);
    const FOG: Fog = Fog::linear(Some(HAZE), Depth::from_w(fx!(4))..Depth::from_w(fx!(20)));
    for (name, fog) in [("no_fog", None), ("fog", Some(&FOG))] {
        picture(name, |Simulator { gl, renderer, .. }| {
            renderer.set_clear_color(HAZE);
            renderer.set_fog(fog);
            gl.flush_with(SwapBuffers::new().with_w_buffering(true));
            common::camera(gl, fx!(5));
            gl.poly_fmt(LIT.with_fog(true));
            let mut block = |at: Vec3, size: Vec3, material: Material| {
                gl.material(&material);
                place(gl, at, F32::ONE, |gl| {
                    gl.scale(size);
                    cube(gl);
                });
            };
            for row in 0..9 {
                let ahead = Vec3::Z * (2 - 3 * row);
                let grass = common::paint([rgb!(12, 24, 8), rgb!(9, 19, 7)][row as usize % 2]);
                block(ahead + vec3!(0, -1.3, 0), vec3!(20, 0.1, 1.5), grass);
                for side in [vec3!(-1.8, 0, 0), vec3!(1.8, 0, 0)] {
                    block(ahead + side, vec3!(0.3, 1.3, 0.3), common::paint(rgb!(31, 18, 8)));
                }
            }
        });
    }
}
