//! Cameras, billboards and particles, against the model of the engine.

use ferrids::assets::TextureRegion;
use ferrids::billboard::{Billboard, Facing};
use ferrids::camera::{Camera, FollowCamera};
use ferrids::collision::{Collider, World};
use ferrids::math::{Easing, Random};
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;
use ferrids::render::Simulator;

const REGION: TextureRegion = TextureRegion::new(0, 0, 8, 8);

#[test]
fn a_pixel_s_ray_leads_to_what_the_engine_draws_there() {
    let (mut random, mut ds) = (Random::new(1), Simulator::new());
    for _ in 0..2000 {
        let mut camera = Camera::new(random.in_sphere(fx!(500)), random.angle(), random.angle());
        camera.field_of_view = Angle::from_degrees(random.int(25..100));
        let pixel = (random.int(0..256), random.int(0..192));
        let point = camera.ray(pixel).at(random.fixed(fx!(2)..fx!(60)));
        assert_eq!(camera.project(point), Some(pixel));
        camera.apply(&mut ds.gl);
        ds.gl.translate(point);
        assert_eq!(Viewport::FULL.project(ds.gl.position_test(vertex!(0, 0, 0))), Some(pixel));
        assert_eq!(camera.project(camera.position - camera.forward()), None);
    }
    let (eye, target) = (vec3!(3, 4, -5), vec3!(-1, 1, 2));
    let (ours, theirs) =
        (Camera::looking_at(eye, target).view(), Mat4x3::look_at(eye, target, Vec3::Y));
    let mut pairs = ours.rows.as_flattened().iter().zip(theirs.rows.as_flattened());
    assert!(pairs.all(|(&a, &b)| (a - b).abs() < fx!(0.01)));
}

#[test]
fn the_follow_camera_trails_comes_to_rest_and_keeps_out_of_walls() {
    let mut view = FollowCamera::new(fx!(6), Angle::ZERO);
    view.follow(Vec3::ZERO);
    assert_eq!(view.camera.position, vec3!(0, 1, 6));
    view.follow(vec3!(10, 0, 0));
    assert_eq!(view.camera.position.x, fx!(0.15) * 10);
    view.yaw = deg!(90);
    (0..100).for_each(|_| view.follow(vec3!(10, 0, 0)));
    assert_eq!(
        (view.camera.position, view.movement(fx!(1), fx!(2))),
        (vec3!(16, 1, 0), vec3!(-2, 0, -1))
    );

    let wall = [Collider::cuboid(vec3!(13, -9, -9), vec3!(13, 9, 9))];
    view.follow_in(&World::new(&wall), vec3!(10, 0, 0));
    assert!((view.camera.position.x - fx!(12.75)).abs() < fx!(0.003));
    view.follow_in(&World::new(&[]), vec3!(10, 0, 0));
    assert!((fx!(12.8)..fx!(13.2)).contains(&view.camera.position.x));
    view.cut();
    view.follow(vec3!(-50, 0, 0));
    assert_eq!(view.camera.position, vec3!(-44, 1, 0));
}

/// The columns and the rows that something was drawn on.
fn extent(camera: &Camera, billboard: Billboard) -> [usize; 4] {
    let mut ds = Simulator::new();
    camera.apply(&mut ds.gl);
    ds.gl.billboards(camera, |b| b.draw(&billboard));
    let picture = ds.picture();
    let drawn = (0..256 * 192)
        .map(|at| (at % 256, at / 256))
        .filter(|&(x, y)| picture.polygon_at(x, y).is_some());
    drawn.fold([256, 0, 192, 0], |[a, b, c, d], (x, y)| {
        [a.min(x), b.max(x + 1), c.min(y), d.max(y + 1)]
    })
}

#[test]
fn a_billboard_has_its_size_on_screen_anywhere_in_the_world() {
    for centre in [Vec3::ZERO, vec3!(90_000, -5_000, 300)] {
        // With this view, a unit at a distance of 6 is 16 pixels.
        let mut camera = Camera::new(centre, deg!(130), deg!(60));
        (camera.position, camera.field_of_view) = (centre - camera.forward() * 6, deg!(90));
        let flat = Billboard::new(centre, fx!(1), REGION).with_size(fx!(4), fx!(2));
        for (billboard, expected) in [
            (flat, [96, 160, 80, 112]),
            (flat.with_roll(deg!(90)), [112, 144, 64, 128]),
            // Its top is 0.5 up and 5.13 away, and its bottom 6.87 away.
            (flat.with_facing(Facing::Upright), [91, 165, 87, 103]),
        ] {
            let found = extent(&camera, billboard);
            assert!((0..4).all(|at| found[at].abs_diff(expected[at]) <= 1), "{found:?}");
        }
        assert_eq!(extent(&camera, flat.with_alpha(0)), [256, 0, 192, 0]);
    }
}

#[test]
fn billboards_show_only_their_region_blend_and_leave_the_state_alone() {
    let (mut ds, camera) =
        (Simulator::new(), Camera::new(vec3!(0, 0, 4), Angle::ZERO, Angle::ZERO));
    // Green, but for a region that is red above and blue below.
    let texels: [u8; 256] = std::array::from_fn(|at| match (at % 16, at / 16) {
        (4..12, 4..8) => 1,
        (4..12, 8..12) => 2,
        _ => 0,
    });
    let data = TextureData::new(TextureFormat::Palette256, 16, 16, &texels);
    let texture =
        ds.textures.load(&data.with_palette(&[Rgb15::GREEN, Rgb15::RED, Rgb15::BLUE])).unwrap();
    ds.renderer.set_clear_color(Rgb15::BLACK);
    camera.apply(&mut ds.gl);
    ds.gl.bind_texture(&texture);
    let before = ds.gl.clip_matrix();
    let glass = Billboard::new(Vec3::ZERO, fx!(2), TextureRegion::new(4, 4, 8, 8)).with_alpha(15);
    ds.gl.billboards(&camera, |b| [glass, glass].iter().for_each(|it| b.draw(it)));
    assert_eq!(ds.gl.clip_matrix(), before);
    let picture = ds.picture();
    assert!(picture.pixels().iter().all(|pixel| pixel.to_rgb8()[1] == 0));
    // Two halves make three quarters.
    let (above, below) = (picture.pixel(128, 70).to_rgb8(), picture.pixel(128, 120).to_rgb8());
    assert!(above[0].abs_diff(191) <= 1 && below[2].abs_diff(191) <= 1 && above[2] == 0);
}

#[test]
fn particles_fly_change_and_end_on_time() {
    const SHOT: Emitter = Emitter::new(REGION)
        .with_life(10, 10)
        .with_velocity(vec3!(1, 2, 0))
        .with_gravity(vec3!(0, -0.5, 0))
        .with_size(fx!(1), fx!(3))
        .with_color(Rgb15::BLACK, rgb!(20, 8, 0))
        .with_alpha(30, 10)
        .with_easing(Easing::QuadIn);
    const PUFF: Emitter =
        Emitter::new(REGION).with_life(50, 60).with_spread(fx!(1)).with_drag(fx!(0.5));
    let mut particles = Particles::<500>::new(1);
    particles.emit_moving(&SHOT, vec3!(100, 0, 0), Vec3::Z, 1);
    (0..5).for_each(|_| particles.tick());
    let expected = Billboard::new(vec3!(105, 2.5, 5), fx!(1.5), REGION)
        .with_color(rgb!(5, 2, 0))
        .with_alpha(25);
    assert_eq!(particles.billboards().collect::<Vec<_>>(), [expected]);
    let left = [(); 5].map(|()| {
        particles.tick();
        particles.len()
    });
    assert_eq!(left, [1, 1, 1, 1, 0]);

    // A half, a quarter and so on add up to the first speed.
    particles.emit(&PUFF, Vec3::ZERO, 9999);
    (0..49).for_each(|_| particles.tick());
    let places: Vec<_> = particles.billboards().map(|it| it.position).collect();
    let furthest = places.iter().map(|place| place.length()).max().unwrap();
    assert!(places.len() == 500 && (fx!(0.95)..=fx!(1)).contains(&furthest));
    assert!((places.iter().fold(Vec3::ZERO, |sum, &place| sum + place) / 500).length() < fx!(0.08));
    (0..11).for_each(|_| particles.tick());
    assert!(particles.is_empty());
}
