//! The court in 3D.

use ferrids::gl::PointLight;
use ferrids::prelude::*;
use ferrids::video::{Renderer, VideoError};
use ferrids_assets::include_model;

use super::rules::{Court, Phase, around};

const fn torch(position: Vec3) -> PointLight {
    PointLight::new(position, fx!(7), rgb!(31, 20, 8))
}

/// The same lights that court.toml bakes into the walls, for what moves. The pool is first.
const LIGHTS: [PointLight; 6] = [
    PointLight::new(vec3!(0, 1.5, 0), fx!(7), rgb!(8, 24, 31)),
    torch(vec3!(-6.6, 1.6, -3.5)),
    torch(vec3!(-6.6, 1.6, 3.5)),
    torch(vec3!(6.6, 1.6, -3.5)),
    torch(vec3!(6.6, 1.6, 3.5)),
    torch(vec3!(0, 1.6, -6.6)),
];

pub struct Stage {
    court: Model<'static>,
    crab: Model<'static>,
    gem: Model<'static>,
    urchin: Model<'static>,
}

impl Stage {
    pub fn new(textures: &mut TextureMemory, renderer: &mut Renderer) -> Result<Self, VideoError> {
        renderer.set_clear_color(rgb!(2, 2, 7));
        renderer.set_antialiasing(true);
        Ok(Self {
            court: textures
                .load_model(&include_model!("assets/court.obj", bake = "assets/court.toml"))?,
            crab: textures.load_model(&include_model!("assets/crab.obj"))?,
            gem: textures.load_model(&include_model!("assets/gem.obj"))?,
            urchin: textures.load_model(&include_model!("assets/urchin.obj"))?,
        })
    }

    pub fn draw(&self, gl: &mut Gl<impl Sink>, court: &Court) {
        let (ground, turn) = (Vec3 { y: F32::ZERO, ..court.crab }, deg!(1) * court.time);
        let (target, offset) = match court.phase {
            Phase::Playing => (ground * fx!(0.8), vec3!(0, 7, 7.5)),
            _ => (ground + vec3!(0, 0.9, 0), vec3!(0, 2, 4.2) + Vec3::X * turn.sin()),
        };
        gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(30));
        gl.load_identity();
        gl.look_at(target + offset, target, Vec3::Y);
        gl.light(LightId::L0, rgb!(20, 20, 24), normal!(0.4, -1, -0.6));
        gl.poly_fmt(PolygonAttr::new());
        gl.draw_model(&self.court);

        if court.safe_for % 8 < 4 {
            actor(gl, &self.crab, court.crab, |gl| {
                gl.rotate_y(court.heading);
                gl.rotate_z(Angle::from_bits(court.stride.sin().to_bits() / 6));
            });
        }
        for &gem in &court.gems {
            let height = fx!(0.7) + (turn * 3).sin() / 8;
            actor(gl, &self.gem, gem + Vec3::Y * height, |gl| gl.rotate_y(turn * 2));
        }
        for urchin in court.urchins() {
            actor(gl, &self.urchin, urchin, |gl| gl.rotate(turn * 6, urchin));
        }

        gl.poly_fmt(PolygonAttr::new());
        for (index, torch) in (1..).zip(&LIGHTS[1..]) {
            let flicker = (turn * 17 + deg!(70) * index).sin() / 24;
            spindle(gl, torch.position, fx!(0.24) + flicker, rgb!(31, 10, 0), Rgb15::YELLOW);
        }
        for drop in 0..12 {
            let along = F32::from_int((court.time + 5 * drop) % 60) / 60;
            let arc = Vec3::Y * (fx!(0.3) + along * (F32::ONE - along) * 6);
            let at = around(deg!(150) * drop, along * fx!(0.8)) + arc;
            spindle(gl, at, fx!(0.07), rgb!(6, 20, 31), Rgb15::WHITE);
        }
        for spark in &court.sparks {
            spindle(gl, spark.position, fx!(0.1), spark.color, Rgb15::WHITE);
        }
    }
}

/// Draws a model under the nearest lights, with a shadow on the floor.
fn actor<S: Sink>(gl: &mut Gl<S>, model: &Model, at: Vec3, pose: impl FnOnce(&mut Gl<S>)) {
    let near = gl.point_lights(&[LightId::L1, LightId::L2], &LIGHTS, at);
    gl.with_matrix(|gl| {
        gl.translate(Vec3 { y: fx!(0.03), ..at });
        gl.poly_fmt(PolygonAttr::new().with_alpha(11).with_id(1));
        gl.color(Rgb15::BLACK);
        gl.begin(Primitive::QuadStrip, |p| {
            p.vertices([vertex!(-0.2, 0, -0.45), vertex!(-0.45, 0, -0.2)]);
            p.vertices([vertex!(0.2, 0, -0.45), vertex!(-0.45, 0, 0.2)]);
            p.vertices([vertex!(0.45, 0, -0.2), vertex!(-0.2, 0, 0.45)]);
            p.vertices([vertex!(0.45, 0, 0.2), vertex!(0.2, 0, 0.45)]);
        });
        gl.translate(Vec3::Y * at.y);
        pose(gl);
        gl.poly_fmt(PolygonAttr::new().with_lights(near).with_light(LightId::L0));
        gl.draw_model(model);
    });
}

/// A flame, a drop or a spark: a kite that faces the camera's side of the court.
fn spindle(gl: &mut Gl<impl Sink>, at: Vec3, size: F32, top: Rgb15, bottom: Rgb15) {
    gl.with_matrix(|gl| {
        gl.translate(at);
        gl.scale(Vec3::splat(size));
        gl.begin(Primitive::Quads, |p| {
            p.color(top);
            p.vertex(vertex!(0, 2.4, 0));
            p.color(bottom);
            p.vertices([vertex!(-0.8, -0.2, 0), vertex!(0, -1.2, 0), vertex!(0.8, -0.2, 0)]);
        });
    });
}
