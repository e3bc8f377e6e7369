//! The follow camera, when the head is close to a wall or a ceiling.

use ferrids::camera::FollowCamera;
use ferrids::collision::{Body, Collider, World};
use ferrids::math::Random;
use ferrids::prelude::*;

use crate::reference::*;
use crate::replay::CAVE;

const FLOOR: Collider = Collider::cuboid(vec3!(-90, -1, -90), vec3!(90, 0, 90));

#[test]
fn it_stays_back_while_a_hero_of_any_width_walks_to_a_wall_along_it_and_away() {
    let mut random = Random::new(1);
    for round in 0..100 {
        let (radius, away) = match round {
            0 => (fx!(0.2), fx!(0.01)),
            _ => (random.fixed(fx!(0.04)..fx!(0.4)), random.fixed(fx!(0.002)..fx!(0.07))),
        };
        // The wall has a seam, and may end before the walk does.
        let end = if random.one_in(2) { fx!(-90) } else { random.fixed(fx!(-9)..fx!(-5)) };
        let wall = |from, to| {
            Collider::cuboid(vec3!(1, 0, 0) + Vec3::Z * from, vec3!(2, 5, 0) + Vec3::Z * to)
        };
        let colliders = [FLOOR, wall(end, fx!(-3)), wall(fx!(-3), fx!(90))];
        let world = World::new(&colliders);
        let (mut hero, mut view) =
            (Body::capsule(radius, fx!(1.4)), FollowCamera::new(fx!(5), deg!(20)));
        let leaving = if round == 0 { 100..103 } else { 100..random.int(101..140) };
        view.follow_in(&world, hero.position);
        for frame in 0..200 {
            let across =
                if frame < 100 { fx!(0.05) } else { -away * i32::from(leaving.contains(&frame)) };
            let before = view.camera.position;
            hero.walk(&world, Vec3::new(across, fx!(-0.01), fx!(-0.05)));
            view.follow_in(&world, hero.position);
            let (eye, head) = (view.camera.position, hero.position + Vec3::Y);
            assert!((eye - head).length() > fx!(4.9), "round {round}, frame {frame}: {eye}");
            assert!(
                eye.x < fx!(0.752) && (eye - before).length() < fx!(0.12),
                "round {round}, frame {frame}: {before} to {eye}"
            );
        }
    }
}

#[test]
fn a_wall_that_the_head_is_close_to_still_brings_it_in() {
    let colliders = [Collider::cuboid(vec3!(1, -9, -90), vec3!(1, 9, 90))];
    for (room, degrees) in
        [0.02, 0.1, 0.25, 0.4].into_iter().flat_map(|it| [1, 5, 30, 90].map(|by| (it, by)))
    {
        let mut view = FollowCamera::new(fx!(5), Angle::ZERO);
        view.yaw = Angle::from_degrees(degrees);
        view.follow_in(&World::new(&colliders), Vec3::X * F32::from_f64(1.0 - room));
        let ([x, _, z], (sin, cos)) =
            (point(view.camera.position), f64::from(degrees).to_radians().sin_cos());
        let hidden_at = (room / sin).min(5.0) * cos;
        assert!(
            x < 0.752 && z < hidden_at + 0.01 && z > hidden_at * 0.49 - 0.01,
            "{room}, {degrees}: {x}, {z}"
        );
    }
}

#[test]
fn it_stays_under_a_ceiling_that_is_at_or_below_the_head() {
    for (height, thickness) in
        [0.7, 0.9, 1.0, 1.1].into_iter().flat_map(|it| [(it, 0.5), (it, 9.0)])
    {
        let [low, high] = [height, height + thickness].map(|y| Vec3::Y * F32::from_f64(y));
        let colliders = [FLOOR, Collider::cuboid(vec3!(-9, 0, -90) + low, vec3!(9, 0, -1) + high)];
        // It walks in under the ceiling, or starts there.
        for start in [0, 200] {
            let mut view = FollowCamera::new(fx!(5), Angle::ZERO);
            for frame in start..260 {
                let target = vec3!(0, 0, -0.05) * frame;
                view.follow_in(&World::new(&colliders), target);
                let eye = view.camera.position;
                assert!(eye.z - target.z > fx!(4.9), "{height}, frame {frame}: {eye}");
                assert!(
                    eye.z > fx!(-1) || eye.y < low.y - fx!(0.24),
                    "{height}, frame {frame}: {eye}"
                );
            }
        }
    }
}

#[test]
fn in_a_cave_it_always_sees_the_head() {
    let (colliders, faces) =
        ([Collider::mesh(CAVE)], faces(include_str!("cave.obj"), Angle::ZERO, Vec3::ZERO));
    let (world, mut random) = (World::new(&colliders), Random::new(2));
    for radius in [fx!(0.05), fx!(0.2), fx!(0.3)] {
        let mut hero = Body::capsule(radius, fx!(1.4)).at(vec3!(0, 2, 0));
        let (mut view, mut motion) = (FollowCamera::new(fx!(4), deg!(20)), Vec3::ZERO);
        for frame in 0..800 {
            if frame % 50 == 0 {
                (motion, view.yaw) = (random.direction() / 8, random.angle());
            }
            hero.walk(&world, Vec3 { y: fx!(-0.1), ..motion });
            view.follow_in(&world, hero.position);
            let head = point(hero.position + Vec3::Y);
            let way = between(head, point(view.camera.position));
            let hides = |face: &Face| face.ray(head, way).is_some_and(|share| share <= 1.0);
            assert!(!faces.iter().any(hides), "{radius}, frame {frame}");
        }
    }
}
