//! Rays and spheres against the reference.

use ferrids::assets::{CollisionData, Surface};
use ferrids::collision::{Collider, World};
use ferrids::math::{Random, Ray};
use ferrids::prelude::*;
use ferrids::storage::Files;
use ferrids_assets::{collision_file, include_collision};

use crate::reference::*;
use crate::replay::CAVE;

pub const COURSE: CollisionData = include_collision!("course.obj", without = "water");
const PLACES: [(Angle, Vec3); 2] =
    [(Angle::ZERO, Vec3::ZERO), (deg!(37), vec3!(-90_000, 700, 3.3))];

#[test]
fn rays_agree_with_the_reference() {
    let mut random = Random::new(1);
    for (yaw, offset) in PLACES {
        let colliders = [Collider::NONE, Collider::mesh(CAVE).at(offset).turned(yaw)];
        let (world, faces) = (World::new(&colliders), faces(include_str!("cave.obj"), yaw, offset));
        for round in 0..1500 {
            let from =
                offset + vec3!(0, 3, 0) + random.in_sphere([fx!(5), fx!(20), fx!(3000)][round % 3]);
            let (ray, reach) = (
                Ray::between(from, offset + random.in_sphere(fx!(7))),
                [fx!(4), F32::MAX][round / 3 % 2],
            );
            let way = unit(point(ray.direction));
            let hits = faces.iter().filter_map(|face| Some((face.ray(point(from), way)?, face)));
            let expected =
                hits.filter(|hit| hit.0 <= reach.to_f64()).min_by(|a, b| a.0.total_cmp(&b.0));
            let hit = world.ray_cast(ray, reach);
            assert_eq!(hit.is_some(), expected.is_some(), "{ray:?}");
            let Some((hit, (distance, face))) = hit.zip(expected) else { continue };
            let slant = dot(face.normal, way);
            assert!(((hit.distance.to_f64() - distance) * slant).abs() < 0.0003, "{ray:?}");
            assert!(face.distance(point(hit.point)) < 0.0004, "{ray:?}");
            assert!(dot(point(hit.normal), face.normal) * -slant.signum() > 0.999);
            assert_eq!((CAVE.surface_name(hit.surface), hit.collider), (face.material, 1));
        }
    }
}

#[test]
fn no_ray_slips_through_a_seam() {
    let shell = include_collision!("cave.obj", only = "floor, sh*l");
    let mut random = Random::new(2);
    for (yaw, offset) in PLACES {
        let colliders = [Collider::mesh(shell).at(offset).turned(yaw)];
        for Face { corners: [a, b, _], .. } in faces(include_str!("cave.obj"), yaw, offset) {
            for t in [0.0, 0.25, 0.5, 1.0] {
                let from = offset + vec3!(0, 3, 0) + random.in_sphere(fx!(2));
                let ray = Ray::between(from, along(a, between(a, b), t).map(F32::from_f64).into());
                assert!(World::new(&colliders).ray_cast(ray, fx!(30)).is_some(), "{ray:?}");
            }
        }
    }
}

#[test]
fn a_sphere_stops_where_it_first_touches() {
    let mut random = Random::new(3);
    let meshes =
        [(CAVE, include_str!("cave.obj"), fx!(7)), (COURSE, include_str!("course.obj"), fx!(1900))];
    for (round, (yaw, offset)) in PLACES.into_iter().cycle().take(4).enumerate() {
        let (data, text, size) = meshes[round / 2];
        let (colliders, mut faces) =
            ([Collider::mesh(data).at(offset).turned(yaw)], faces(text, yaw, offset));
        faces.retain(|face| face.material != "water");
        let mut hits = 0;
        for _ in 0..200 {
            let (from, radius) =
                (offset + random.in_sphere(size), random.fixed(fx!(0.04)..fx!(0.9)));
            let (ray, r) = (Ray::between(from, offset + random.in_sphere(fx!(6))), radius.to_f64());
            let (start, way) = (point(from), unit(point(ray.direction)));
            if clearance(&faces, start, [0.0; 3], r) < r {
                continue;
            }
            let hit = World::new(&colliders).sphere_cast(ray, radius, size * 2);
            let gone = along([0.0; 3], way, hit.map_or(size * 2, |hit| hit.distance).to_f64());
            assert!(clearance(&faces, start, gone, r) > r - 0.0005, "{ray:?} {radius}");
            let Some(hit) = hit else { continue };
            let touched = along(along(start, gone, 1.0), point(hit.normal), -r);
            assert!(length(between(touched, point(hit.point))) < 0.001, "{ray:?} {radius}");
            assert!(clearance(&faces, touched, [0.0; 3], 1.0) < 0.001, "{ray:?} {radius}");
            hits += 1;
        }
        assert!(hits > 80);
    }
}

#[test]
fn cuboids_and_odd_casts() {
    let colliders = [
        Collider::cuboid(vec3!(0, 0, -1), vec3!(4, 2, 1)).turned(deg!(90)).at(vec3!(10, 0, 0)),
        Collider::cuboid(vec3!(-1, 5, -1), vec3!(-1, 5, -1)),
        Collider::mesh(CAVE).at(Vec3::splat(F32::MIN)),
    ];
    let (world, east) = (World::new(&colliders), Ray::new(vec3!(0, 1, -3), Vec3::X));
    let hit = world.ray_cast(east, fx!(99)).unwrap();
    assert_eq!((hit.point, hit.normal, hit.surface), (vec3!(9, 1, -3), -Vec3::X, Surface::NONE));
    assert_eq!(world.sphere_cast(east, fx!(0.5), fx!(99)).unwrap().distance, fx!(8.5));
    assert!(
        world.is_clear(east.origin, vec3!(8.9, 1, -3))
            && !world.is_clear(east.origin, vec3!(9.1, 1, -3))
    );
    assert_eq!(
        [world.ray_cast(east, fx!(-1)), world.ray_cast(Ray::new(Vec3::Y, Vec3::ZERO), fx!(9))],
        [None; 2]
    );
    assert_eq!(
        world.sphere_cast(
            Ray::new(Vec3::splat(F32::MAX), Vec3::splat(F32::MIN)),
            fx!(64),
            F32::MAX
        ),
        None
    );
    let overlapping = |way| {
        world
            .sphere_cast(Ray::new(vec3!(8.8, 1, -3), way), fx!(0.5), fx!(1))
            .map(|hit| hit.distance)
    };
    assert_eq!([Vec3::X, -Vec3::X].map(overlapping), [Some(F32::ZERO), None]);
}

#[test]
fn a_sphere_that_starts_on_or_in_a_surface_goes_along_it_past_its_seams() {
    let mut random = Random::new(4);
    for round in 0..300 {
        // Three slabs in a row make a floor, a ceiling or a wall, and a fourth stands across them.
        let (out, across) =
            [(Vec3::Y, Vec3::Z), (-Vec3::Y, Vec3::Z), (Vec3::Z, Vec3::Y)][round % 3];
        let half = vec3!(1, 0, 0) + across * 3 + Vec3::splat(F32::ONE) - Vec3::X - across;
        let slab = |x: i32| Collider::cuboid(-half, half).at(Vec3::X * x - out);
        let colliders =
            [slab(0), slab(2), slab(4), Collider::cuboid(vec3!(5, -3, -3), vec3!(6, 3, 3))];
        let radius = random.fixed(fx!(0.05)..fx!(0.9));
        let height = if random.one_in(2) { radius } else { random.fixed(radius / 8..radius) };
        let start = out * height + across * random.fixed(fx!(-2)..fx!(2));
        let cast = |way| World::new(&colliders).sphere_cast(Ray::new(start, way), radius, fx!(9));
        let hit = cast(Vec3::X).unwrap();
        assert_eq!((hit.collider, hit.distance), (3, fx!(5) - radius), "{radius} at {start}");
        assert_eq!(cast(Vec3::X - out / 50).map(|hit| hit.distance * fx!(0.02)), Some(F32::ZERO));
        assert_eq!(cast(out - Vec3::X), None);
    }
}

#[test]
fn options_and_files() {
    let files = Files::simulated("examples/assets/files");
    let loaded =
        files.load(collision_file!("course.obj", without = "water", compress = true)).unwrap();
    assert!(format!("{:?}", loaded.get()) == format!("{COURSE:?}"));
    assert_eq!(
        ["water", "ramp", "ramp300", ""].map(|name| COURSE.find_surface(name)),
        [None, None, None, Some(Surface::NONE)]
    );
    let water = include_collision!("course.obj", only = "water", scale = 2);
    assert_eq!(
        (water.triangle_count(), water.bounds()),
        (1, (vec3!(-18, 2, -120), vec3!(18, 2, -100)))
    );
}
