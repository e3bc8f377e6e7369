//! Bodies with no room to give way.

use ferrids::assets::CollisionData;
use ferrids::collision::{Body, Collider};
use ferrids::math::Random;
use ferrids::prelude::*;

use crate::contacts::{any_body, go};

const RAFT: CollisionData = ferrids_assets::include_collision!("raft.obj");
const FLOOR: Collider = Collider::cuboid(vec3!(-9, -1, -9), vec3!(9, 0, 9));
const HERO: Body = Body::capsule(fx!(0.3), fx!(1.4));
const GRAVITY: Vec3 = vec3!(0, -0.008, 0);

/// A slab whose face looks along the axis `out`, and is `at` along it.
fn slab(out: Vec3, at: F32, thickness: F32) -> Collider<'static> {
    let half = Vec3::from(
        out.to_array().map(|axis| if axis == F32::ZERO { fx!(9) } else { thickness / 2 }),
    );
    Collider::cuboid(-half, half).at(out * (at - thickness / 2))
}

#[test]
fn a_lift_and_a_block_that_never_stop_leave_the_body_where_it_was_caught() {
    let lift = Collider::cuboid(vec3!(-2, -0.2, -2), vec3!(2, 0, 2));
    let block = Collider::cuboid(vec3!(-3, 0, -2), vec3!(-1, 3, 2));
    let ceiling = Collider::cuboid(vec3!(-9, 2, -9), vec3!(9, 3, 9));
    let wall = Collider::cuboid(vec3!(1, 0, -9), vec3!(2, 3, 9));
    for (fixed, mover, step, end) in [
        ([ceiling, Collider::NONE], lift, vec3!(0, 0.018, 0), vec3!(0, 0.6, 0)),
        ([ceiling, Collider::NONE], Collider::mesh(RAFT), vec3!(0, 0.018, 0), vec3!(0, 0.6, 0)),
        ([wall, FLOOR], block, vec3!(0.02, 0, 0), vec3!(0.7, 0, 0)),
    ] {
        let mut hero = HERO.at(-Vec3::Z);
        for frame in 0..150 {
            let colliders = [
                fixed[0],
                fixed[1],
                mover.at(step * frame.min(100) + Vec3::X * i32::from(step.y > F32::ZERO)),
            ];
            let contacts = go(&mut hero, true, &colliders, GRAVITY);
            if frame > 90 {
                assert_eq!(contacts.crush.map(|hit| hit.collider), Some(2), "{frame}");
                assert_eq!(contacts.wall.or(contacts.ceiling).map(|hit| hit.collider), Some(0));
                assert!((hero.position + Vec3::Z - end).length() < fx!(0.003), "{}", hero.position);
            }
        }
    }
}

#[test]
fn from_any_side_a_body_is_told_stays_between_the_jaws_and_is_let_go() {
    let mut random = Random::new(1);
    for round in 0..600 {
        let way = [Vec3::X, -Vec3::X, Vec3::Y, -Vec3::Y, Vec3::Z, -Vec3::Z][round % 6];
        let (shape, walks) = (any_body(&mut random), !random.one_in(3));
        let (radius, is_level) = (shape.radius(), way.y == F32::ZERO);
        let half = if is_level { radius } else { shape.height() / 2 };
        let mut body = if random.one_in(2) { shape.riding() } else { shape };
        body.teleport(-Vec3::Y * shape.height() / 2);
        let floor = if is_level { FLOOR.at(body.position) } else { Collider::NONE };
        let yaw = if is_level && random.one_in(2) { random.angle() } else { Angle::ZERO };
        let (sin, cos) = (yaw.sin(), yaw.cos());
        let turn = |v: Vec3| Vec3::new(v.x * cos + v.z * sin, v.y, v.z * cos - v.x * sin);
        let thickness = *random.choose(&[F32::ZERO, fx!(0.2), fx!(3)]).unwrap();
        let jaw = |out: Vec3, at: F32| {
            slab(out, F32::ZERO, thickness).at(turn(out * (at - thickness / 2))).turned(yaw)
        };
        // One jaw comes on, or both do, until they are nearly shut. Then they go back.
        let (speed, both) = (random.fixed(radius / 30..radius * 9 / 10), random.one_in(3));
        let (open, movers) = (half + fx!(0.3), 1 + i32::from(both));
        let frames = ((open * 2 - fx!(0.05)) / (speed * movers)).floor();
        for frame in 0..=2 * frames {
            let gone = speed * frame.min(2 * frames - frame);
            let (back, front) = (gone - open, open - gone * i32::from(both));
            let colliders = [jaw(way, back), jaw(-way, -front), floor];
            let contacts = go(&mut body, walks, &colliders, GRAVITY);
            let (room, at) = (front - back - half * 2, body.center().dot(turn(way)));
            let context =
                format!("round {round}, frame {frame}: {at} in {back}..{front}, {contacts:?}");
            if room < fx!(-0.02) {
                assert!(contacts.crush.is_some_and(|hit| hit.collider < 2), "{context}");
                assert!(
                    if is_level { contacts.wall } else { contacts.ceiling }.is_some(),
                    "{context}"
                );
                assert!(at.abs() < fx!(0.305), "{context}");
            } else if room > fx!(0.002) {
                assert_eq!(contacts.crush, None, "{context}");
                assert!(
                    at > back + half - fx!(0.004) && at < front - half + fx!(0.004),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn a_block_that_pushes_a_body_along_a_slanting_wall_crushes_it_only_in_a_corner() {
    for (slant, speed) in
        [20, 30, 45, 70].into_iter().flat_map(|it| [(it, fx!(0.01)), (it, fx!(0.08))])
    {
        let wall = Collider::cuboid(vec3!(0, 0, -30), vec3!(1, 3, 30)).at(Vec3::X);
        let slant = Angle::from_degrees(slant);
        for is_cornered in [false, true] {
            let other = if is_cornered { wall.turned(-slant) } else { Collider::NONE };
            let (mut hero, mut was_crushed) = (HERO, false);
            for frame in 0..(fx!(1.4) / speed).floor() {
                let block = slab(Vec3::X, speed * frame - fx!(0.3), fx!(1));
                let colliders = [FLOOR, wall.turned(slant), other, block];
                was_crushed |= go(&mut hero, true, &colliders, GRAVITY).crush.is_some();
            }
            assert_eq!(was_crushed, is_cornered, "{slant:?} at {speed}: {}", hero.position);
        }
    }
}

#[test]
fn a_door_that_swings_a_body_into_a_wall_does_not_pass_it() {
    let mut hero = HERO.at(vec3!(1.5, 0, 0));
    let door = Collider::cuboid(vec3!(0, 0, 0), vec3!(9, 3, 0)).at(vec3!(-3, 0, -0.1));
    let colliders = |yaw| {
        [
            FLOOR,
            slab(Vec3::Z, fx!(-0.3), fx!(1)),
            door.turned(yaw),
            slab(-Vec3::X, fx!(-1.8), fx!(1)),
        ]
    };
    for frame in 0..=40 {
        let yaw = deg!(-20.5) + deg!(1) * frame.min(40 - frame);
        let contacts = go(&mut hero, true, &colliders(yaw), GRAVITY);
        assert_eq!(contacts.crush.is_some(), (16..=24).contains(&frame), "{frame}");
        assert!((hero.position - vec3!(1.5, 0, 0)).length() < fx!(0.003), "{frame}");
    }
}

#[test]
fn a_crushed_body_can_walk_out_and_ends_on_top_of_its_lift() {
    let (mut hero, mut told) = (HERO, 0);
    for frame in 0..140 {
        let lift = FLOOR.at(vec3!(0, 0.02, 0) * frame.min(80));
        let beam = Collider::cuboid(vec3!(-9, 2, -9), vec3!(0.5, 3, 9));
        let pace = if frame > 80 { vec3!(0.05, 0, 0) } else { Vec3::ZERO };
        told += u32::from(go(&mut hero, true, &[lift, beam], GRAVITY + pace).crush.is_some());
    }
    assert!(told > 50 && hero.is_grounded() && hero.position.x > fx!(2), "{told}, {hero:?}");
    assert!((hero.position.y - fx!(1.6)).abs() < fx!(0.003), "{}", hero.position);
}

#[test]
fn a_crush_ends_when_its_collider_has_gone_by_or_is_taken_away() {
    for last in [slab(Vec3::X, fx!(5), fx!(1)), Collider::NONE] {
        let (mut hero, wall) = (HERO, slab(-Vec3::X, fx!(-0.3), fx!(1)));
        for (face, is_crushed) in [(fx!(-0.3), false), (fx!(-0.1), true), (fx!(0.1), true)] {
            let colliders = [FLOOR, wall, slab(Vec3::X, face, fx!(1))];
            assert_eq!(go(&mut hero, true, &colliders, GRAVITY).crush.is_some(), is_crushed);
        }
        assert_eq!(go(&mut hero, true, &[FLOOR, wall, last], -Vec3::X).crush, None);
        assert_eq!(hero.position, -Vec3::X);
    }
}
