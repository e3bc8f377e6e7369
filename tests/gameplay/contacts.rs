//! Contacts are what a body touches where its move ends.

use ferrids::collision::{Body, Collider, Contacts, World};
use ferrids::math::Random;
use ferrids::prelude::*;

use crate::reference::*;

/// A sphere or a capsule.
pub fn any_body(random: &mut Random) -> Body {
    let radius = random.fixed(fx!(0.15)..fx!(0.5));
    Body::capsule(radius, radius * 2 + random.fixed(fx!(0.1)..fx!(1)) * random.int(0..2))
}

pub fn go(body: &mut Body, walks: bool, colliders: &[Collider], motion: Vec3) -> Contacts {
    let world = World::new(colliders);
    if walks { body.walk(&world, motion) } else { body.slide(&world, motion) }
}

/// From a body's surface to a box.
fn gap(body: &Body, (low, high): (Vec3, Vec3)) -> f64 {
    let bottom = body.position + Vec3::Y * body.radius();
    let top = body.position + Vec3::Y * (body.height() - body.radius());
    let (below, above) = (point(low - top), point(bottom - high));
    length([0, 1, 2].map(|axis| below[axis].max(above[axis]).max(0.0))) - body.radius().to_f64()
}

#[test]
fn a_ball_that_ends_past_a_ledge_has_no_ground() {
    let ledge = [Collider::cuboid(vec3!(-9, -1, -9), vec3!(0, 0, 9))];
    let mut ball = Body::sphere(fx!(0.3)).at(vec3!(-1, 0, 0));
    assert_eq!(ball.slide(&World::new(&ledge), vec3!(2, -0.01, 0)), Contacts::default());
    assert!(!ball.is_grounded());
}

#[test]
fn a_surface_is_a_contact_until_the_body_has_passed_its_end() {
    let mut random = Random::new(1);
    for round in 0..3000 {
        let (body, walks) = (any_body(&mut random), random.one_in(2));
        let (radius, height) = (body.radius(), body.height());
        // Each ends at x = 0, and touches a body at the origin.
        let (low, high, into) = [
            (vec3!(-99, -1, -9), vec3!(0, 0, 9), -Vec3::Y),
            (vec3!(-99, -9, 0) + Vec3::Z * radius, vec3!(0, 9, 9), Vec3::Z),
            (vec3!(-99, 0, -9) + Vec3::Y * height, vec3!(0, 9, 9), Vec3::Y),
        ][round % 3];
        let floor = Collider::cuboid(vec3!(-99, -1, -9), vec3!(99, 0, 9));
        let has_floor = round % 3 == 1 && random.one_in(2);
        let colliders =
            [Collider::cuboid(low, high), if has_floor { floor } else { Collider::NONE }];
        let run = *random.choose(&[fx!(0.1), fx!(0.6), fx!(1.5), fx!(30)]).unwrap();
        let start = -random.fixed(fx!(0.05)..run * 2);
        let mut body = body.at(Vec3::X * start);
        go(&mut body, walks, &colliders, Vec3::ZERO);
        let contacts = go(&mut body, walks, &colliders, Vec3::X * run + into * run / 20);
        let contact = [contacts.ground, contacts.wall, contacts.ceiling][round % 3];
        if body.position.x < F32::ZERO {
            let hit = contact.unwrap_or_else(|| panic!("round {round}: {body:?}"));
            assert!((hit.point.x - body.position.x).abs() < fx!(0.002) && hit.normal == -into);
        } else if gap(&body, (low, high)) > radius.to_f64() / 6.0 {
            assert_eq!(contact, None, "round {round}: {body:?}");
        }
    }
}

#[test]
fn among_boxes_every_contact_is_beside_the_body() {
    let (mut random, mut counts) = (Random::new(2), [0; 3]);
    for round in 0..150 {
        let boxes = [(); 12].map(|()| {
            let low = random.in_sphere(fx!(3));
            (low, low + Vec3::from([(); 3].map(|()| random.fixed(fx!(0.1)..fx!(2)))))
        });
        let colliders = boxes.map(|(low, high)| Collider::cuboid(low, high));
        let (shape, walks) = (any_body(&mut random), random.one_in(2));
        for _ in 0..20 {
            let mut body = shape.at(random.in_sphere(fx!(3)));
            if boxes.iter().any(|&it| gap(&body, it) < 0.0) {
                continue;
            }
            let motion = (random.direction() - Vec3::Y / 3) * random.fixed(fx!(0.05)..fx!(2));
            for _ in 0..8 {
                let contacts = go(&mut body, walks, &colliders, motion);
                assert_eq!((contacts.crush, contacts.ground.is_some()), (None, body.is_grounded()));
                for (count, hit) in
                    counts.iter_mut().zip([contacts.ground, contacts.wall, contacts.ceiling])
                {
                    let Some(hit) = hit else { continue };
                    let gap = gap(&body, boxes[hit.collider]) / body.radius().to_f64();
                    assert!(gap < 0.25, "round {round}: {gap} radii from {hit:?}, {contacts:?}");
                    *count += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
