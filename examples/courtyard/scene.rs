//! What happens in the courtyard, and how it is drawn. It runs on the host too.

use ferrids::assets::{CollisionData, TextureRegion};
use ferrids::billboard::{Billboard, Facing};
use ferrids::camera::FollowCamera;
use ferrids::collision::{Body, Collider, World};
use ferrids::math::{Easing, Ray};
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;

use super::common;

pub const SKY: Rgb15 = rgb!(2, 3, 8);
const PACE: F32 = fx!(0.07);
const BRAZIERS: [Vec3; 3] = [vec3!(-1.2, 2.15, -4.5), vec3!(1.8, 2.15, -4.5), vec3!(-1, 1.15, 0)];

/// The whole texture: a white spot whose alpha falls off toward its rim.
const GLOW: TextureRegion = TextureRegion::new(0, 0, 32, 32);
const FLAME: Emitter = Emitter::new(GLOW)
    .with_life(22, 34)
    .with_radius(fx!(0.13))
    .with_gravity(vec3!(0, 0.002, 0))
    .with_size(fx!(0.7), fx!(0.15))
    .with_color(rgb!(31, 28, 10), rgb!(30, 5, 0))
    .with_alpha(31, 12);
const SPARKS: Emitter = Emitter::new(GLOW)
    .with_life(20, 40)
    .with_spread(fx!(0.06))
    .with_gravity(vec3!(0, -0.003, 0))
    .with_drag(fx!(0.03))
    .with_size(fx!(0.3), fx!(0.1))
    .with_color(Rgb15::WHITE, rgb!(6, 24, 31))
    .with_easing(Easing::QuadIn);

pub struct Scene<'a> {
    solid: CollisionData<'a>,
    model: Model<'a>,
    glow: Texture,
    wisp: Body,
    rise: F32,
    goal: Option<Vec3>,
    view: FollowCamera,
    particles: Particles<'static, 96>,
    frame: u32,
    pub underfoot: &'a str,
}

impl<'a> Scene<'a> {
    pub fn new(
        solid: CollisionData<'a>,
        look: &ModelData<'a>,
        textures: &mut TextureMemory,
    ) -> Self {
        let texels: [u8; 1024] = core::array::from_fn(|at| {
            let [x, y] = [at % 32, at / 32].map(|axis| 2 * axis as i32 - 31);
            let inside = (961 - x * x - y * y).max(0);
            ((31 * inside * inside / (961 * 961)) << 3) as u8
        });
        let glow = TextureData::new(TextureFormat::A5I3, 32, 32, &texels);
        let mut view = FollowCamera::new(fx!(7.5), deg!(27));
        (view.yaw, view.height) = (deg!(12), fx!(1.3));
        Self {
            solid,
            model: textures.load_model(look).unwrap(),
            glow: textures.load(&glow.with_palette(&[Rgb15::WHITE])).unwrap(),
            wisp: Body::sphere(fx!(0.35)).at(vec3!(0.6, 0.3, 0.6)),
            rise: F32::ZERO,
            goal: None,
            view,
            particles: Particles::new(1),
            frame: 0,
            underfoot: "",
        }
    }

    /// The middle of the block that slides to and fro.
    fn block(&self) -> Vec3 {
        let phase = (self.frame % 360).abs_diff(180);
        vec3!(-4.5, 0.4, 0.9).lerp(vec3!(-2.5, 0.4, 0.9), Easing::SineInOut.at(phase, 180))
    }

    fn colliders(&self) -> [Collider<'a>; 2] {
        let block = Collider::cuboid(Vec3::splat(fx!(-0.4)), Vec3::splat(fx!(0.4)));
        [Collider::mesh(self.solid), block.at(self.block())]
    }

    pub fn update(&mut self, input: &Input) {
        self.frame += 1;
        let colliders = self.colliders();
        let world = World::new(&colliders);
        if let Some(pixel) = input.touch()
            && let Some(hit) = world.ray_cast(self.view.camera.ray(pixel), fx!(40))
        {
            self.goal = Some(hit.point);
            self.particles.emit_moving(&SPARKS, hit.point, hit.normal * fx!(0.07), 1);
        }

        let (right, up) = input.dpad();
        let mut motion = self.view.movement(PACE * right, PACE * up);
        self.goal = self.goal.filter(|_| motion == Vec3::ZERO);
        if let Some(goal) = self.goal {
            motion = Vec3::ZERO.approach(Vec3 { y: F32::ZERO, ..goal - self.wisp.position }, PACE);
        }
        if self.wisp.is_grounded() {
            self.rise = if input.pressed(Keys::A) { fx!(0.14) } else { F32::ZERO };
        }
        self.rise -= fx!(0.008);
        let ground = self.wisp.walk(&world, Vec3 { y: self.rise, ..motion }).ground;
        self.underfoot = match ground {
            Some(hit) if hit.collider == 0 => self.solid.surface_name(hit.surface),
            Some(_) => "a block",
            None => "nothing",
        };
        if let Some(hit) = ground.filter(|_| self.rise < fx!(-0.06)) {
            self.particles.emit_moving(&SPARKS, hit.point, hit.normal * fx!(0.06), 16);
        }
        if self.wisp.position.y < fx!(-8) {
            self.wisp.teleport(vec3!(0.6, 3, 0.6));
            (self.rise, self.goal) = (F32::ZERO, None);
            self.view.cut();
        }

        self.view.yaw +=
            deg!(2) * (i32::from(input.held(Keys::L)) - i32::from(input.held(Keys::R)));
        self.view.follow_in(&world, self.wisp.position);
        self.particles.emit(&FLAME, BRAZIERS[self.frame as usize % 3], 1);
        self.particles.tick();
    }

    pub fn draw(&self, gl: &mut Gl<impl Sink>) {
        let (camera, centre) = (&self.view.camera, self.wisp.center());
        camera.apply(gl);
        gl.draw_model(&self.model);
        common::place(gl, self.block(), fx!(0.4), |gl| {
            // A square for the top, and one for each side.
            for (yaw, pitch, shade) in
                [(0, -90, 9), (0, 0, 5), (90, 0, 8), (180, 0, 4), (270, 0, 3)]
            {
                gl.color(rgb!(3, 2, 1) * F32::from_int(shade));
                gl.with_matrix(|gl| {
                    gl.rotate_y(Angle::from_degrees(yaw));
                    gl.rotate_x(Angle::from_degrees(pitch));
                    common::square(gl, Vec3::Z, F32::ONE, 0);
                });
            }
        });
        common::place(gl, centre, self.wisp.radius(), |gl| {
            common::sphere_with(gl, 6, |p, normal| {
                p.color(rgb!(3, 15, 28).lerp(
                    Rgb15::WHITE,
                    normal.to_vec3().dot(camera.up() - camera.forward()) * fx!(0.7),
                ));
            });
        });

        gl.bind_texture(&self.glow);
        if let Some(below) =
            World::new(&self.colliders()).ray_cast(Ray::new(centre, -Vec3::Y), fx!(9))
        {
            // A pool of light shows where a jump will land.
            gl.poly_fmt(PolygonAttr::new().with_alpha(20).with_id(1));
            gl.color(rgb!(10, 26, 31));
            gl.with_matrix(|gl| {
                gl.translate(below.point + below.normal / 32);
                gl.rotate_x(Angle::atan2(below.normal.z, below.normal.y) - deg!(90));
                common::square(gl, Vec3::ZERO, fx!(0.8), 32);
            });
            gl.poly_fmt(PolygonAttr::new());
        }
        gl.billboards(camera, |b| {
            for brazier in BRAZIERS {
                let halo = Billboard::new(brazier + Vec3::Y / 4, fx!(2), GLOW)
                    .with_facing(Facing::Upright);
                b.draw(&halo.with_color(rgb!(31, 16, 4)).with_alpha(11));
            }
            b.draw(
                &Billboard::new(centre, fx!(1.7), GLOW).with_color(rgb!(12, 27, 31)).with_alpha(22),
            );
            self.particles.draw(b);
        });
        gl.unbind_texture();
    }
}
