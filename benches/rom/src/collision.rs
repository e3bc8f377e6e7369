//! A hero against a wall on a slope, in levels of three sizes; boxes in maps of tiles; and particles.

use core::hint::black_box;

use ferrids::assets::{CollisionData, MapData, TextureRegion};
use ferrids::camera::{Camera, Camera2d, FollowCamera};
use ferrids::collision::{Body, Collider, TileBody, World};
use ferrids::math::{Random, Rect};
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::{Stopwatch, TICKS_PER_FRAME};

static LEVELS: [CollisionData; 3] = include!(concat!(env!("OUT_DIR"), "/levels.rs"));
static MAPS: [MapData; 2] = include!(concat!(env!("OUT_DIR"), "/maps.rs"));
const HERO: Body = Body::capsule(fx!(0.3), fx!(1.4));
const FRAMES: u32 = 60;

/// Prints the mean and the worst of so many frames.
fn time(name: &str, size: usize, watch: &Stopwatch, mut frame: impl FnMut(i32)) {
    let (mut sum, mut worst) = (0, 0);
    for number in 0..FRAMES {
        let start = watch.ticks();
        frame(number as i32);
        let ticks = watch.ticks() - start;
        (sum, worst) = (sum + ticks, worst.max(ticks));
    }
    let share = worst * 1000 / (TICKS_PER_FRAME / 10);
    println!(
        "{name:<10}{size:>6}{:>8}  at worst {worst}, {}.{:02}% of a frame",
        sum / FRAMES,
        share / 100,
        share % 100
    );
}

/// They run, turn at walls and now and then jump, as a game's enemies do.
#[inline(never)] // Or its bodies stay on the stack through the other workloads.
fn boxes(map: &MapData, watch: &Stopwatch) {
    let (ground, bounds) = (map.layer("Ground").unwrap(), Rect::<i32>::from(map.bounds()));
    let (side, mut random) = (map.tile_size().0 as usize, Random::new(1));
    let mut bodies = [(); 50].map(|()| {
        loop {
            let mut body = TileBody::new(bounds.size.map(|it| random.int(0..it - 16)), (12, 16));
            body.velocity.x = random.fixed(fx!(1)..fx!(2)) * (random.int(0..2) * 2 - 1);
            if body.fits(&ground) {
                break body;
            }
        }
    });
    let mut jumps = 0;
    let mut step = |frame: i32| {
        for (number, body) in (frame..).zip(&mut bodies) {
            let speed = body.velocity.x;
            body.velocity.y += fx!(0.25);
            body.walk(&ground);
            if body.hit_wall() {
                body.velocity.x = -speed;
            }
            if body.is_grounded() && number & 63 == 0 {
                (body.velocity.y, jumps) = (fx!(-4.5), jumps + 1);
            }
        }
    };
    (0..64).for_each(&mut step);
    time("50_boxes", side, watch, step);
    assert!(jumps > 40);
    assert!(bodies.iter().all(|it| it.fits(&ground) && bounds.contains(it.rect.position)));

    let mut camera = Camera2d::new(bounds);
    time("camera_2d", side, watch, |frame| {
        camera.follow(bodies[0].rect.translate((frame * 2, 0)));
        black_box(camera.position());
    });
}

pub fn measure_2d(watch: &Stopwatch) {
    MAPS.iter().for_each(|map| boxes(map, watch));
}

#[inline(never)] // Likewise.
pub fn measure(watch: &Stopwatch) {
    for level in LEVELS {
        let (colliders, size) = ([Collider::mesh(level)], level.triangle_count());
        let world = World::new(&colliders);
        let landed = |at: Vec3| {
            let mut hero = HERO.at(at);
            hero.walk(&world, vec3!(0, -3, 0));
            hero
        };
        let mut hero = landed(vec3!(-1.5, 1, 0.5));
        time("walk_wall", size, watch, |_| {
            _ = black_box(hero.walk(&world, vec3!(0.05, -0.01, -0.05)))
        });
        assert!(hero.is_grounded() && hero.position.x > F32::ONE && hero.position.z < fx!(0.5));
        let mut hero = landed(vec3!(-1.9, 1, 1.3));
        time("walk_open", size, watch, |_| {
            _ = black_box(hero.walk(&world, vec3!(0.068, -0.01, 0.007)))
        });
        assert!(hero.is_grounded() && hero.position.x > fx!(2));

        let camera = Camera::looking_at(vec3!(0, 5, 5), vec3!(0, 0, 1));
        time("ray_cast", size, watch, |frame| {
            assert!(world.ray_cast(camera.ray((68 + 2 * frame, 96)), fx!(100)).is_some());
        });
        let mut view = FollowCamera::new(fx!(6), deg!(25));
        time("follow_in", size, watch, |frame| {
            view.yaw = deg!(6) * frame;
            view.follow_in(&world, hero.position);
        });
    }

    let stair = |n: i32| {
        Collider::cuboid(
            Vec3::new(fx!(0.5) * n, fx!(-1), fx!(-2)),
            Vec3::new(fx!(9), fx!(0.25) * n, fx!(2)),
        )
    };
    let (stairs, mut hero) = ([0, 1, 2, 3, 4, 5].map(stair), HERO);
    time("walk_step", 72, watch, |_| {
        _ = black_box(hero.walk(&World::new(&stairs), vec3!(0.05, -0.01, 0)))
    });
    assert!(hero.position.y > F32::ONE);
}

#[inline(never)] // Likewise.
pub fn measure_particles(gl: &mut Gl<Gpu>, watch: &Stopwatch) {
    const SPARKS: Emitter = Emitter::new(TextureRegion::new(0, 0, 8, 8))
        .with_life(200, 200)
        .with_spread(fx!(0.02))
        .with_drag(fx!(0.01));
    let (camera, mut particles) =
        (Camera::looking_at(vec3!(0, 3, 6), Vec3::ZERO), Particles::<150>::new(1));
    particles.emit(&SPARKS, Vec3::ZERO, 150);
    time("particles", 150, watch, |_| particles.tick());
    camera.apply(gl);
    // The polygons overflow the engine's memory, which takes it no longer.
    time("billboards", 150, watch, |_| {
        gl.billboards(&camera, |b| particles.draw(b));
        gl.finish();
    });
    gl.projection(&Mat4::IDENTITY);
    gl.load_identity();
    gl.flush();
    gl.finish_frame();
}
