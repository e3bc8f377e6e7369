//! Bodies on platforms that move.

use ferrids::assets::CollisionData;
use ferrids::collision::{Body, Collider, World};
use ferrids::math::Random;
use ferrids::prelude::*;

use crate::contacts::{any_body, go};

const RAFT: CollisionData = ferrids_assets::include_collision!("raft.obj");
const SLAB: Collider = Collider::cuboid(vec3!(-6, -0.2, -6), vec3!(6, 0, 6));
const HERO: Body = Body::capsule(fx!(0.3), fx!(1.4));
const GRAVITY: Vec3 = vec3!(0, -0.008, 0);

/// A slab, a mesh, or a slab that is moved by its corners.
fn platform(kind: usize, place: Vec3) -> Collider<'static> {
    match kind % 3 {
        0 => SLAB.at(place),
        1 => Collider::mesh(RAFT).at(place),
        _ => Collider::cuboid(vec3!(-6, -0.2, -6) + place, vec3!(6, 0, 6) + place),
    }
}

/// Up, down or neither, with or without going sideways.
fn any_step(random: &mut Random, most: F32) -> Vec3 {
    let most = most / *random.choose(&[1, 1, 8, 100]).unwrap();
    Vec3::from([(); 3].map(|()| random.fixed(-most..most) * random.int(0..3).min(1)))
}

#[test]
fn a_rider_that_adds_the_motion_of_a_rising_platform_is_never_in_the_air() {
    let (mut hero, step) = (HERO, vec3!(0.03, 0.03, 0));
    hero.walk(&World::new(&[SLAB]), GRAVITY);
    for frame in 1..=120 {
        assert!(hero.walk(&World::new(&[SLAB.at(step * frame)]), GRAVITY + step).ground.is_some());
        assert_eq!(hero.position, step * frame);
    }
}

#[test]
fn a_rider_moves_on_its_platform_as_it_would_on_one_that_stood_still() {
    let mut random = Random::new(1);
    for round in 0..600 {
        let (shape, walks, rides) = (any_body(&mut random), !random.one_in(4), random.one_in(2));
        let start = Vec3::new(random.fixed(fx!(-3)..fx!(3)), fx!(2), random.fixed(fx!(-3)..fx!(3)));
        let mut twin = shape.at(start);
        twin.walk(&World::new(&[platform(round, Vec3::ZERO)]), vec3!(0, -3, 0));
        let mut body = if rides { twin.riding() } else { twin };
        let pace = Vec3 { y: F32::ZERO, ..any_step(&mut random, fx!(0.06)) };
        let (mut place, mut step) = (Vec3::ZERO, Vec3::ZERO);
        for frame in 0..40 {
            if frame % 10 == 0 {
                step = any_step(&mut random, shape.radius() * 3);
            }
            place += step;
            let added = if rides { Vec3::ZERO } else { step };
            let contacts = go(&mut body, walks, &[platform(round, place)], pace + GRAVITY + added);
            let still = go(&mut twin, walks, &[platform(round, Vec3::ZERO)], pace + GRAVITY);
            if still.ground.is_none() {
                // A ball has rolled off the slope.
                assert!(!walks);
                break;
            }
            assert!(contacts.ground.is_some(), "round {round}, frame {frame}: by {step}");
            assert_eq!((contacts.wall, contacts.ceiling, contacts.crush), (None, None, None));
            let drift = body.position - place - twin.position;
            assert!(drift.length() < fx!(0.002), "round {round}, frame {frame}: {drift}");
        }
    }
}

#[test]
fn a_rider_jumps_from_any_platform_and_lands_again() {
    let mut random = Random::new(2);
    for round in 0..300 {
        let rides = random.one_in(2);
        let mut hero = if rides { HERO.riding() } else { HERO }.at(vec3!(-3, 0, 0));
        let step = Vec3::new(fx!(0.01), random.fixed(fx!(-0.25)..fx!(0.2)), F32::ZERO);
        let (leap, mut velocity) = (random.fixed(fx!(0.02)..fx!(0.2)), Vec3::ZERO);
        for frame in 0..160 {
            velocity = if frame == 5 { Vec3::Y * leap } else { velocity + GRAVITY };
            let added = if hero.is_grounded() && !rides { step } else { Vec3::ZERO };
            let ground =
                go(&mut hero, true, &[platform(round, step * frame)], velocity + added).ground;
            let height = hero.position.y - step.y * frame;
            if ground.is_some() {
                velocity = Vec3::ZERO;
            }
            match frame {
                ..5 | 159 => assert!(ground.is_some(), "round {round}, frame {frame}"),
                5 => assert!(ground.is_none() && height == leap, "round {round}: {height}"),
                _ => assert!(height > fx!(-0.002), "round {round}, frame {frame}: {height}"),
            }
        }
    }
}

#[test]
fn a_body_that_adds_nothing_goes_up_and_down_with_a_platform_but_not_along() {
    let mut random = Random::new(3);
    for round in 0..200 {
        let (mut hero, step) = (HERO.at(vec3!(-3, 0, 0)), any_step(&mut random, fx!(0.25)));
        let fall = *random.choose(&[Vec3::ZERO, GRAVITY, vec3!(0, -0.1, 0)]).unwrap();
        for frame in 0..10 {
            assert!(go(&mut hero, true, &[platform(round, step * frame)], fall).ground.is_some());
            let error = hero.position - vec3!(-3, 0, 0) - Vec3::Y * step.y * frame;
            assert!(error.length() < fx!(0.001), "round {round}: {error}");
        }
    }
}

#[test]
fn a_game_may_move_its_rider_itself() {
    for step in [vec3!(0.1, 0.2, 0), vec3!(0, -0.2, 0.1)] {
        let mut hero = HERO;
        for frame in 0..20 {
            hero.position = step * frame;
            assert!(go(&mut hero, true, &[SLAB.at(step * frame)], GRAVITY).ground.is_some());
            assert_eq!(hero.position, step * frame);
        }
    }
}

#[test]
fn a_turntable_takes_a_rider_round() {
    let mut hero = HERO.riding().at(vec3!(13, 0, 0));
    for frame in 0..=720 {
        let table = SLAB.at(vec3!(10, 0, 0) + vec3!(0, 0.01, 0.02) * frame).turned(deg!(1) * frame);
        assert!(go(&mut hero, true, &[table], GRAVITY).ground.is_some());
        let (sin, cos) = ((deg!(1) * frame).sin(), (deg!(1) * frame).cos());
        let spot =
            vec3!(10, 0, 0) + vec3!(0, 0.01, 0.02) * frame + Vec3::new(cos, F32::ZERO, -sin) * 3;
        assert!((hero.position - spot).length() < fx!(0.01), "{frame}: {}", hero.position);
    }
}

#[test]
fn a_wall_stops_a_rider_and_the_platform_goes_on() {
    for (mut hero, added) in [(HERO.riding(), 0), (HERO, 1)] {
        let step = vec3!(0.2, 0.1, 0.05);
        for frame in 0..25 {
            let wall = Collider::cuboid(vec3!(1, -9, -9), vec3!(1, 9, 9));
            let motion = GRAVITY + step * added * frame.min(1);
            let contacts = go(&mut hero, true, &[SLAB.at(step * frame), wall], motion);
            let spot = Vec3 { x: (step.x * frame).min(fx!(0.7)), ..step * frame };
            assert!((hero.position - spot).length() < fx!(0.003), "{frame}: {}", hero.position);
            assert!(contacts.ground.is_some() && contacts.crush.is_none());
            assert_eq!(contacts.wall.is_some(), frame > 3);
        }
    }
}

#[test]
fn a_platform_that_is_put_elsewhere_leaves_its_rider() {
    for after in [&[SLAB.at(vec3!(0, 20, 0))][..], &[Collider::NONE], &[]] {
        for mut hero in [HERO, HERO.riding()] {
            go(&mut hero, true, &[SLAB], GRAVITY);
            assert_eq!(go(&mut hero, true, after, GRAVITY).ground, None);
            assert_eq!(hero.position, GRAVITY);
        }
    }
}
