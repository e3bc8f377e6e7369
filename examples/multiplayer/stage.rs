//! The picture of a world, and its scores.

use ferrids::math::Vec2;
use ferrids::prelude::*;
use ferrids::text::{Align, Ink, TextColors};
use ferrids::video::{Backgrounds, Main, Renderer};

use super::rules::{COLUMNS, PLAYERS, POP, RADIUS, ROWS, World, middle};
use super::{Link, common};

const COLORS: [Rgb15; PLAYERS] =
    [rgb!(31, 9, 12), rgb!(6, 21, 31), rgb!(31, 24, 4), rgb!(9, 28, 12)];
const BARE: [Rgb15; 2] = [rgb!(10, 10, 16), rgb!(8, 8, 14)];
const NIGHT: Rgb15 = rgb!(2, 2, 6);

pub struct Stage {
    gl: Gl<Gpu>,
    text: TextLayer,
}

fn on_floor(at: Vec2, height: F32) -> Vec3 {
    Vec3::new(at.x, height, at.y)
}

impl Stage {
    pub fn new(
        gpu: Gpu,
        renderer: &mut Renderer,
        layers: &mut Backgrounds<Main>,
    ) -> ferrids::Result<Self> {
        let mut gl = Gl::new(gpu);
        renderer.set_clear_color(NIGHT);
        renderer.set_antialiasing(true);
        gl.perspective(deg!(36), fx!(4.0 / 3.0), fx!(4)..fx!(40));
        gl.light(LightId::L0, Rgb15::WHITE, normal!(0.4, -0.7, -0.6));
        gl.look_at(vec3!(6, 14, 15.6), vec3!(6, 0, 4.7), Vec3::Y);

        let mut text = TextLayer::new(layers, Layer::L1)?;
        let inks = Ink::ALL[1..].iter().zip(COLORS);
        let white = TextColors::new(Rgb15::WHITE);
        text.set_colors(&inks.fold(white, |colors, (&ink, color)| colors.with_ink(ink, color)));
        Ok(Self { gl, text })
    }

    pub fn draw(&mut self, world: &World, me: usize) {
        let gl = &mut self.gl;
        gl.poly_fmt(PolygonAttr::new().with_cull(Cull::Back));
        common::place(gl, vec3!(6, -2, 3), fx!(12), glow);
        // A vertex reaches only 8, so the floor is drawn at half its size.
        common::place(gl, Vec3::ZERO, fx!(2), |gl| floor(gl, world));

        let spin = deg!(4) * world.time as i32;
        gl.poly_fmt(common::LIT.with_cull(Cull::Back).with_id(1));
        gl.material(&Material { emission: rgb!(21, 19, 22), ..Material::matte(Rgb15::WHITE) });
        let gem = on_floor(middle(world.gem), fx!(0.8) + spin.sin() / 8);
        common::place(gl, gem, fx!(0.5), |gl| {
            gl.rotate_y(spin);
            gl.scale(vec3!(0.8, 1.4, 0.8));
            common::sphere(gl, 2);
        });
        let balls = || world.balls.iter().zip(COLORS).filter(|(ball, _)| ball.is_in);
        for (ball, color) in balls() {
            let flare = if ball.rest > 48 { Rgb15::gray(ball.rest - 48) } else { Rgb15::BLACK };
            let (ambient, specular) = (color * fx!(0.3), Rgb15::gray(16));
            gl.material(&Material { ambient, specular, emission: flare, ..Material::matte(color) });
            common::place(gl, on_floor(ball.at, RADIUS), RADIUS, |gl| common::sphere(gl, 6));
        }

        gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None).with_id(2));
        gl.color(Rgb15::WHITE);
        common::place(gl, on_floor(world.balls[me].at, fx!(1.4)), fx!(0.25), |gl| {
            gl.begin(Primitive::Triangles, |p| {
                p.vertices([vertex!(0, 0, 0), vertex!(1, 1.2, -1), vertex!(-1, 1.2, -1)]);
            });
        });
        gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None).with_alpha(18).with_id(3));
        gl.color(NIGHT);
        for at in balls().map(|(ball, _)| ball.at).chain([middle(world.gem)]) {
            common::place(gl, on_floor(at, fx!(0.03)) + vec3!(0.1, 0, 0.1), RADIUS, disc);
        }
        gl.flush();
    }

    /// `link` is `None` in practice.
    pub fn show_scores(&mut self, world: &World, link: Option<&Link>) {
        let name = |player| link.map(|link| link.name(player)).unwrap_or_default();
        let playing = || (0..PLAYERS).filter(|&player| world.balls[player].is_in);
        for (player, ink) in Ink::ALL[1..].iter().enumerate() {
            let (x, align) = [(6, Align::Left), (250, Align::Right)][player % 2];
            let mut label =
                self.text.at((x, [5, 179][player / 2])).with_align(align).with_ink(*ink);
            match world.balls[player].is_in && link.is_some() {
                true => write!(label, "{}: {}", name(player), world.score(player)),
                false => write!(label, ""),
            }
        }
        let mut label = self.text.at((128, 16)).with_align(Align::Center);
        match playing().max_by_key(|&player| world.score(player)) {
            _ if link.is_none() => write!(label, "Practise until somebody comes"),
            Some(best) if world.is_over() => write!(label, "{} wins!", name(best)),
            _ => write!(label, "{}", world.seconds_left()),
        }
    }
}

fn floor(gl: &mut Gl<Gpu>, world: &World) {
    let half = |value: F32| V16::saturating_from(value / 2);
    gl.begin(Primitive::Quads, |p| {
        for (tile, (&paint, &pop)) in world.paint.iter().zip(&world.pops).enumerate() {
            let flash = F32::from_int(pop.into()) / i32::from(POP);
            let color = match usize::from(paint).checked_sub(1) {
                Some(player) => (COLORS[player] * fx!(0.72)).lerp(Rgb15::WHITE, flash / 2),
                None => BARE[(tile + tile / COLUMNS) % 2],
            };
            let at = middle(tile);
            let (left, right) = (half(at.x - fx!(0.46)), half(at.x + fx!(0.46)));
            let (back, front) = (half(at.y - fx!(0.46)), half(at.y + fx!(0.46)));
            let top = half(flash / 6);
            let bottom = if tile / COLUMNS == ROWS - 1 { v16!(-0.4) } else { v16!(-0.1) };
            p.color(color.lerp(Rgb15::WHITE, fx!(0.12)));
            p.vertices([right, left].map(|x| Vertex::new(x, top, back)));
            p.color(color);
            p.vertices([left, right].map(|x| Vertex::new(x, top, front)));
            p.color(color * fx!(0.55));
            p.vertices([right, left].map(|x| Vertex::new(x, top, front)));
            p.color(NIGHT);
            p.vertices([left, right].map(|x| Vertex::new(x, bottom, front)));
        }
    });
}

/// Light from beneath the floor, which fades into the night.
fn glow(gl: &mut Gl<Gpu>) {
    let rim = |step: i32| {
        let [x, z] = [(deg!(30) * step).sin(), (deg!(30) * step).cos()].map(V16::saturating_from);
        Vertex::new(x, V16::ZERO, z)
    };
    gl.begin(Primitive::Triangles, |p| {
        for step in 0..12 {
            p.color(rgb!(20, 9, 31));
            p.vertex(vertex!(0, 0, 0));
            p.color(NIGHT);
            p.vertices([rim(step), rim(step + 1)]);
        }
    });
}

fn disc(gl: &mut Gl<Gpu>) {
    gl.begin(Primitive::QuadStrip, |p| {
        for angle in [deg!(15), deg!(45), deg!(75), deg!(105), deg!(135), deg!(165)] {
            let [x, z] = [angle.cos(), angle.sin()].map(V16::saturating_from);
            p.vertices([z, -z].map(|z| Vertex::new(x, V16::ZERO, z)));
        }
    });
}
