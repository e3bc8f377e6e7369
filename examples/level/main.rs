//! A vault from one Blender file: its walls, light, water and fire, the wizard's start, a plate that
//! wakes the crystals, and a wisp's path. The fire is heard from where it burns.
//!
//! - D-pad: walk
//! - L, R: turn the camera

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;

use ferrids::animation::{Animator, Pose};
use ferrids::assets::{LevelData, Thing};
use ferrids::camera::FollowCamera;
use ferrids::collision::{Body, Collider, World};
use ferrids::gl::PointLight;
use ferrids::math::Random;
use ferrids::prelude::*;
use ferrids_assets::{include_level, include_rig};

// With Blender installed, this could be the .blend itself.
static VAULT: LevelData = include_level!("vault.glb", polygons = 1200);
// A misspelt name fails the build.
const START: Thing = VAULT.thing_named("start");
const PLATE: Thing = VAULT.thing_named("plate");
const FIRE: Thing = VAULT.thing_named("fire");
const ROUTE: Thing = VAULT.thing_named("route");
const WIZARD: RigData = include_rig!("../assets/wizard.glb", clips = "Idle, Walk");
const PACE: F32 = fx!(0.05);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let mut vault = ds.textures.load_scenery(&VAULT.scenery()).unwrap();
    let [fire, crystals] = ["fire", "crystals"].map(|name| vault.light_group(name).unwrap());
    let colliders = [Collider::mesh(VAULT.collision())];

    let wizard = ds.textures.load_rig(&WIZARD).unwrap();
    let (mut animator, mut pose) = (Animator::new(), Pose::<{ WIZARD.node_count() }>::new());
    let mut hero = Body::capsule(fx!(0.35), fx!(1.6)).at(START.place());
    let mut facing = START.forward();
    let mut view = FollowCamera::new(fx!(8), deg!(35));
    view.yaw = START.yaw();

    let mut corners = ROUTE.points().cycle();
    let mut wisp = corners.next().unwrap();
    let (mut goal, speed) = (wisp, ROUTE.properties().float("speed").unwrap());
    let (mut random, mut blaze, mut glow) = (Random::new(1), F32::ONE, F32::ZERO);
    let roar = ds.sound.play_noise(2500, Mix::new(0, Mix::CENTER)).unwrap();

    loop {
        ds.input.update();
        let (right, up) = ds.input.dpad();
        let step = view.movement(PACE * right, PACE * up);
        hero.walk(&World::new(&colliders), step - Vec3::Y * PACE);
        facing = (facing + step * 6).normalize();
        let gait = if step == Vec3::ZERO { "Idle" } else { "Walk" };
        animator.cross_fade(WIZARD.clip(gait), fx!(0.2));
        animator.tick();
        view.yaw +=
            deg!(2) * (i32::from(ds.input.held(Keys::L)) - i32::from(ds.input.held(Keys::R)));
        view.follow(hero.position);

        wisp = wisp.approach(goal, speed);
        if wisp == goal {
            goal = corners.next().unwrap();
        }

        let is_pressed = PLATE.contains(hero.position);
        glow = glow.lerp(if is_pressed { F32::ONE } else { F32::ZERO }, fx!(0.06));
        blaze = blaze.lerp(fx!(0.75) + fx!(0.01) * random.int(0..30), fx!(0.3));
        vault.set_light_levels(crystals, [glow; 3]);
        vault.set_light_levels(fire, [blaze; 3]);
        vault.tick();

        // He listens from where he stands, turned as the camera is.
        let mut ears = view.camera;
        ears.position = hero.position;
        let volume = (blaze * 24).round() as u8;
        ds.sound.set_mix(roar, ears.hear(FIRE.place(), volume, fx!(1.5)..fx!(10))).ok();

        view.camera.apply(&mut gl);
        gl.poly_fmt(PolygonAttr::new());
        gl.draw_scenery(&mut vault, &[PointLight::new(wisp, fx!(2.5), rgb!(16, 6, 20))]);
        gl.color(rgb!(31, 22, 31));
        common::place(&mut gl, wisp, fx!(0.14), |gl| common::sphere_with(gl, 3, |_, _| ()));

        // Each group of the level's light is one of the hardware's lights.
        let mut lit = PolygonAttr::new();
        for (id, name) in
            [(LightId::L0, "default"), (LightId::L1, "fire"), (LightId::L2, "crystals")]
        {
            let color = vault.group_light_at(vault.light_group(name).unwrap(), hero.position);
            gl.light(id, color, VAULT.light_direction(name, hero.position + Vec3::Y));
            lit = lit.with_light(id);
        }
        gl.poly_fmt(lit);
        pose.animate(&wizard, &animator);
        gl.with_matrix(|gl| {
            gl.translate(hero.position);
            gl.rotate_y(Angle::atan2(facing.x, facing.z));
            gl.draw_rig(&wizard, &pose);
        });

        gl.flush();
        wait_for_vblank();
        console.move_to(0, 0);
        let says = PLATE.properties().text("says").filter(|_| is_pressed);
        write!(console, "{:24}", says.unwrap_or("Find the brass plate."));
    }
}
