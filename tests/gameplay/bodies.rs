//! Bodies that walk, and bodies that are thrown about.

use ferrids::collision::{Body, Collider, Contacts, World};
use ferrids::math::Random;
use ferrids::prelude::*;

use crate::casts::COURSE;
use crate::reference::*;
use crate::replay::CAVE;

const HERO: Body = Body::capsule(fx!(0.3), fx!(1.4));
const LEVEL: Collider = Collider::mesh(COURSE);

/// Where it is after each frame of walking under gravity, and what it touches.
fn walk(
    colliders: &[Collider],
    mut body: Body,
    pace: Vec3,
    frames: usize,
) -> Vec<(Vec3, Contacts)> {
    let mut fall = F32::ZERO;
    let frame = |_| {
        fall = if body.is_grounded() { fx!(0.01) } else { fall + fx!(0.01) };
        let contacts = body.walk(&World::new(colliders), pace - Vec3::Y * fall);
        (body.position, contacts)
    };
    (0..frames).map(frame).collect()
}

fn end(path: &[(Vec3, Contacts)]) -> Vec3 {
    path.last().unwrap().0
}

fn is_near(a: Vec3, b: Vec3) -> bool {
    (a - b).length() < fx!(0.003)
}

fn is_at_rest(path: &[(Vec3, Contacts)]) -> bool {
    path[path.len() - 20..].iter().all(|frame| frame.0 == end(path) && frame.1.ground.is_some())
}

#[test]
fn it_keeps_its_pace_and_its_footing_up_and_down_ramps() {
    for (z, pace) in [(0, fx!(0.07)), (10, fx!(0.07)), (0, fx!(0.7)), (10, fx!(0.01))] {
        let (low, frames) = (vec3!(-1, 0, 0.1) + Vec3::Z * z, (fx!(7) / pace).round());
        let high = low + Vec3::new(pace * frames, fx!(2), F32::ZERO);
        for (from, to, way) in [(low, high, pace), (high, low, -pace)] {
            let path = walk(&[LEVEL], HERO.at(from), Vec3::X * way, frames as usize);
            assert!(is_near(end(&path), to), "{} for {to}", end(&path));
            assert!(
                path.iter()
                    .all(|(_, contacts)| contacts.ground.is_some() && contacts.wall.is_none())
            );
        }
    }
}

#[test]
fn it_stands_on_a_gentle_slope_and_neither_stands_on_nor_climbs_a_steep_one() {
    for (z, name) in [(0, "ramp30"), (10, "ramp45")] {
        let path = walk(&[LEVEL], HERO.at(vec3!(1, 2, 0) + Vec3::Z * z), Vec3::ZERO, 60);
        assert!(is_at_rest(&path) && end(&path).x == fx!(1));
        assert_eq!(path[59].1.ground.map(|hit| hit.surface), COURSE.find_surface(name));
    }
    for z in [20, 30] {
        let path = walk(&[LEVEL], HERO.at(vec3!(0.3, 2.5, 0) + Vec3::Z * z), Vec3::ZERO, 80);
        assert!(
            is_at_rest(&path)
                && path.iter().all(|(at, on)| on.ground.is_none() || at.y < fx!(0.002))
        );
        let path =
            walk(&[LEVEL], HERO.at(vec3!(-1, 0, -1) + Vec3::Z * z), vec3!(0.07, 0, 0.02), 100);
        assert!(path.iter().all(|(at, _)| at.y < fx!(0.002)) && path[99].1.wall.is_some());
        assert!((end(&path).z - F32::from_int(z + 1)).abs() < fx!(0.01));
    }
    let climber = HERO.with_max_slope(deg!(75)).at(vec3!(-1, 0, 30));
    assert_eq!(end(&walk(&[LEVEL], climber, vec3!(0.07, 0, 0), 100)).y, fx!(2));
    // Both sides of the groove are steep, but it could not jump out unless they counted.
    assert!(is_at_rest(&walk(&[LEVEL], HERO.at(vec3!(4, 4, -40.3)), Vec3::ZERO, 80)));
}

#[test]
fn it_slides_along_a_wall_without_feeling_its_seams() {
    // The wall runs along (0.8, 0.6), so 0.05 along x is 0.04 along it.
    let path = walk(&[LEVEL], HERO.at(vec3!(0.3, 0, -19.4)), vec3!(0.05, 0, 0), 120);
    for pair in path[2..].windows(2) {
        assert!((pair[1].0 - pair[0].0 - vec3!(0.032, 0, 0.024)).length() < fx!(0.001), "{pair:?}");
        assert!(is_near(pair[1].1.wall.unwrap().normal, vec3!(-0.6, 0, 0.8)));
    }
}

#[test]
fn it_comes_to_rest_in_any_corner() {
    let wall = Collider::cuboid(vec3!(-9, -9, 0), vec3!(9, 9, 0));
    for (half, corner) in [8, 20, 45, 70, 85]
        .into_iter()
        .flat_map(|half| [(half, vec3!(-20, 0, 0)), (half, vec3!(3, 0, 0))])
    {
        let turn = Angle::from_degrees(half);
        let colliders = [LEVEL, wall.at(corner).turned(turn), wall.at(corner).turned(-turn)];
        let path =
            walk(&colliders, HERO.at(corner + vec3!(-2.5, 1, 0)), vec3!(0.07, 0, 0.004), 200);
        assert!(is_at_rest(&path), "{half} at {corner}");
        assert!(
            (end(&path).x - corner.x + fx!(0.3) / turn.sin()).abs() < fx!(0.01),
            "{half} at {corner}"
        );
    }
}

#[test]
fn it_takes_stairs_up_to_its_step_height_and_falls_from_higher() {
    let hero = HERO.with_step_height(fx!(0.4));
    for rise in [fx!(0.05), fx!(0.2), fx!(0.3), fx!(0.4), fx!(0.42)] {
        let stair = |n: i32| {
            Collider::cuboid(
                vec3!(-20, 0, -50) + Vec3::X * n / 2,
                vec3!(-5, 0, 50) + Vec3::Y * rise * (n + 1),
            )
        };
        let colliders = [LEVEL, stair(0), stair(1), stair(2)];
        for pace in [vec3!(0.07, 0, 0), vec3!(0.01, 0, 0.06), vec3!(0.4, 0, 0.1)] {
            let frames = (fx!(3) / pace.x).round() as usize;
            let up = walk(&colliders, hero.at(vec3!(-21, 0, 0)), pace, frames);
            let down = walk(
                &colliders,
                hero.at(vec3!(-18, 0, 0) + Vec3::Y * rise * 3),
                -pace,
                frames + 20,
            );
            let keeps_footing =
                |path: &[(Vec3, Contacts)]| path.iter().all(|frame| frame.1.ground.is_some());
            let is_low = rise <= fx!(0.4);
            assert!(
                is_near(Vec3::Y * end(&up).y, Vec3::Y * rise * 3 * i32::from(is_low)),
                "{rise} at {pace}: {}",
                end(&up)
            );
            assert!(keeps_footing(&up) && (keeps_footing(&down) || !is_low), "{rise} at {pace}");
            assert!(end(&down).y.abs() < fx!(0.001));
        }
    }
    let path = walk(&[LEVEL], hero.at(vec3!(10, 2, 1)), vec3!(0, 0, 0.07), 60);
    assert!(
        path.iter().filter(|frame| frame.1.ground.is_none()).count() > 10
            && end(&path).y == F32::ZERO
    );
}

#[test]
fn it_jumps_bumps_its_head_and_is_pushed() {
    let beam = [LEVEL, Collider::cuboid(vec3!(-30, 2, -9), vec3!(-10, 3, 9))];
    let (mut hero, world) = (HERO.at(vec3!(-20, 0, 0)), World::new(&beam));
    assert!(hero.walk(&world, Vec3::ZERO).ground.is_some());
    assert_eq!(hero.walk(&world, vec3!(0, 0.01, 0)), Contacts::default());
    let ceiling = hero.walk(&world, vec3!(0, 50, 0)).ceiling.unwrap();
    assert!(is_near(hero.position, vec3!(-20, 0.6, 0)) && is_near(ceiling.point, vec3!(-20, 2, 0)));

    // A block shoves it up to a wall that has no thickness, and then presses on.
    hero.teleport(vec3!(-20, -0.4, 0));
    for frame in 0..44 {
        let block =
            Collider::cuboid(vec3!(-25, 0, -1), vec3!(-20.3, 2, 1)).at(vec3!(0.05, 0, 0) * frame);
        let colliders = [LEVEL, block, Collider::cuboid(vec3!(-18, 0, -9), vec3!(-18, 9, 9))];
        hero.walk(&World::new(&colliders), vec3!(0, -0.01, 0));
        let x = (fx!(-20) + fx!(0.05) * frame).min(fx!(-18.3));
        assert!(frame >= 40 || is_near(hero.position, Vec3::X * x), "{frame}: {}", hero.position);
        assert!(hero.position.x < fx!(-18.29) && hero.is_grounded());
    }
}

#[test]
fn a_long_move_is_exact_in_the_open_and_slides_on_past_what_it_meets() {
    let mut ball = Body::sphere(fx!(0.3));
    ball.slide(&World::new(&[]), vec3!(1234.567, -0.001, 77));
    assert_eq!(ball.position, vec3!(1234.567, -0.001, 77));
    ball.teleport(vec3!(-1900, 100, 500));
    assert!(ball.slide(&World::new(&[LEVEL]), vec3!(1000, -1000, 0)).ground.is_some());
    assert!(is_near(ball.position, vec3!(-900, 0, 500)), "{}", ball.position);
    ball.walk(&World::new(&[LEVEL]), Vec3::new(F32::MAX, F32::MIN, F32::ZERO));
    assert!(ball.position.x > F32::ZERO && ball.position.y.abs() < fx!(0.001));
}

#[test]
fn a_body_that_is_thrown_about_a_cave_never_leaves_it_or_sinks_in() {
    let bodies =
        [HERO, Body::sphere(fx!(0.5)), Body::sphere(fx!(0.04)), HERO.with_step_height(fx!(1))];
    let rounds = std::env::var("FERRIDS_ROUNDS").map_or(8, |rounds| rounds.parse().unwrap());
    for (seed, body) in (0..rounds).zip(bodies.into_iter().cycle()) {
        let (yaw, offset) = (deg!(23) * (seed / 4), vec3!(5000, -70, 0) * (seed / 4 % 2));
        let (colliders, faces) = (
            [Collider::mesh(CAVE).turned(yaw).at(offset)],
            faces(include_str!("cave.obj"), yaw, offset),
        );
        let (radius, span) = (body.radius().to_f64(), (body.height() - body.radius() * 2).to_f64());
        let core = |body: &Body| along(point(body.position), [0.0, 1.0, 0.0], radius);
        let depth = |body: &Body| radius - clearance(&faces, core(body), [0.0, span, 0.0], radius);
        let mut random = Random::new(seed as u64);
        let mut places = std::iter::repeat_with(|| {
            body.at(offset + vec3!(0, 2, 0) + random.in_sphere(fx!(1.5)))
        });
        let mut body = places.find(|body| depth(body) <= 0.0).unwrap();
        let (mut motion, mut walks, mut travelled) = (Vec3::ZERO, true, F32::ZERO);
        for step in 0..1500 {
            if step % 15 == 0 {
                let speed =
                    *random.choose(&[fx!(0.01), fx!(0.1), fx!(0.3), fx!(2), fx!(900)]).unwrap();
                (motion, walks) = ((random.direction() - Vec3::Y / 2) * speed, random.one_in(2));
            }
            let (before, world) = (body.position, World::new(&colliders));
            let contacts =
                if walks { body.walk(&world, motion) } else { body.slide(&world, motion) };
            assert_eq!(contacts.crush, None, "seed {seed}, step {step}");
            for hit in [contacts.ground, contacts.wall, contacts.ceiling].iter().flatten() {
                let to_hit = between(core(&body), point(hit.point));
                let gap =
                    length(along(to_hit, [0.0, 1.0, 0.0], -to_hit[1].clamp(0.0, span))) - radius;
                assert!(
                    gap < radius / 4.0,
                    "seed {seed}, step {step}: {gap} from {hit:?} of {contacts:?}"
                );
            }
            travelled += (body.position - before).length();
            assert!(
                depth(&body) < 0.005,
                "seed {seed}, step {step}: {} deep, {body:?} by {motion}",
                depth(&body)
            );
            let shell = faces.iter().filter(|face| matches!(face.material, "floor" | "shell"));
            let crossings =
                shell.filter_map(|face| face.ray(core(&body), [0.31, 0.9, 0.27])).count();
            assert!(crossings % 2 == 1, "seed {seed}, step {step}: it is outside");
        }
        assert!(travelled > fx!(150), "seed {seed}: it is stuck");
    }
}
