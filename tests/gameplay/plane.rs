//! `Vec2`, `Rect` and the 2D camera.

use std::collections::BTreeSet;

use fastrand::Rng;
use ferrids::camera::Camera2d;
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::vec2;

#[test]
fn vectors_agree_with_floats() {
    let mut rng = Rng::with_seed(1);
    let near = |got: F32, wanted: f64, within: f64| (got.to_f64() - wanted).abs() <= within;
    for _ in 0..2000 {
        let [a, b] =
            [(); 2].map(|()| Vec2::splat(()).map(|()| F32::from_bits(rng.i32(-1 << 20..1 << 20))));
        let [(x, y), (u, v)] = [a, b].map(|it| it.map(F32::to_f64).into());
        let (length, step, turn) = (f64::hypot(x, y), 1.0 / 4096.0, Angle::from_bits(rng.i32(..)));
        assert!(near(a.length(), length, step) && near(a.distance(b), (x - u).hypot(y - v), step));
        assert!(near(a.dot(b), x * u + y * v, step) && near(a.cross(b), x * v - y * u, step));
        assert!(near(a.normalize().x, x / length, 2.0 * step));
        assert!(near(Vec2::from_angle(a.angle()).y, y / length, 0.002));
        let (sin, cos) = turn.to_degrees().to_f64().to_radians().sin_cos();
        assert!(near(a.rotate(turn).x, x * cos - y * sin, 0.13));
        assert!(near(a.rotate(turn).y, x * sin + y * cos, 0.13));
        assert_eq!(Vec2::<i32>::from(a), Vec2::new(x.floor() as i32, y.floor() as i32));
        assert_eq!(a.round().x, (x + 0.5).floor() as i32);
        assert_eq!((a * 3 - b / fx!(0.5) + -a).map(F32::to_f64).x, 2.0 * (x - u));
    }
    assert_eq!(vec2!(0, 0).approach(vec2!(30, 40), fx!(5)), vec2!(3, 4));
    assert_eq!(format!("{:.1} {}", vec2!(1, -2.5), Vec2::new(3, 4)), "(1.0, -2.5) (3, 4)");
}

#[test]
fn rectangles_agree_with_their_sets_of_pixels() {
    let mut rng = Rng::with_seed(2);
    let all = || (0..900).map(|it| (it % 30 - 15, it / 30 - 15));
    let pixels = |area: Rect<i32>| {
        let [x, y, width, height] = area.into();
        let set = (x..x + width).flat_map(|x| (y..y + height).map(move |y| (x, y)));
        set.collect::<BTreeSet<_>>()
    };
    for _ in 0..500 {
        let [a, b] = [(); 2].map(|()| Rect::from([-6, -6, -1, -1].map(|it| it + rng.i32(0..9))));
        let shared = &pixels(a) & &pixels(b);
        assert_eq!(BTreeSet::from_iter(all().filter(|&it| a.contains(it))), pixels(a));
        assert_eq!((a.is_empty(), a.overlaps(b)), (pixels(a).is_empty(), !shared.is_empty()));
        assert_eq!(a.intersection(b).map(pixels).unwrap_or_default(), shared);
        assert_eq!(a.to_fixed().overlaps(b), a.overlaps(b));
        assert!(pixels(a.union(b)).is_superset(&(&pixels(a) | &pixels(b))));
        if !a.is_empty() && a.size.min(b.size) == a.size {
            let inside = all().filter(|&by| pixels(a.translate(by)).is_subset(&pixels(b)));
            let least = inside.min_by_key(|(x, y)| x.abs() + y.abs()).unwrap();
            assert_eq!(a.clamp(b), a.translate(least));
        }
    }
    assert_eq!(Rect::at(vec2!(-0.5, 1), vec2!(2, 3)).pixels(), Rect::new(-1, 1, 3, 3));
    assert_eq!(Rect::between(Vec2::new(5, 1), Vec2::new(1, 3)).grow(1), Rect::new(0, 0, 6, 4));
    assert_eq!(Rect::new(1, 2, 4, 6).center(), Vec2::new(3, 5));
    assert_eq!(Rect::new(0, 0, 1, 1).union((3, -2, 1, 1)), Rect::new(0, -2, 4, 3));
}

#[test]
fn neither_the_hero_nor_the_map_trembles_at_any_speed() {
    let mut rng = Rng::with_seed(3);
    for round in 0..300 {
        let mut camera = Camera2d::new((-9000..9000, -9000..9000));
        camera.stiffness = F32::from_bits(rng.i32(200..=4096));
        camera.dead_zone = Vec2::splat(rng.i32(0..60));
        let mut hero = Rect::at(vec2!(0.3, 0.6), (rng.i32(1..30), rng.i32(1..30)));
        let speed = Vec2::splat(()).map(|()| F32::from_bits(rng.i32(-20_000..20_000)));
        let way = speed.map(|it| it.to_bits().signum());
        camera.follow(hero);
        for frame in 0..500 {
            let before = (camera.position(), camera.to_screen(hero.position));
            let is_running = frame < 300;
            hero = hero.translate(speed * i32::from(is_running));
            camera.follow(hero);
            let (map, sprite) =
                (camera.position() - before.0, camera.to_screen(hero.position) - before.1);
            // The hero draws ahead as it runs, and the camera catches up when it stops.
            let sprite = if is_running { sprite } else { -sprite };
            let steps = [map.x * way.x, map.y * way.y, sprite.x * way.x, sprite.y * way.y];
            assert!(steps.iter().all(|&it| it >= 0), "round {round}, frame {frame}: {steps:?}");
        }
        let center = camera.to_screen(hero.position) + hero.size.floor() / 2 - Vec2::new(128, 96);
        assert!(center.x.abs().max(center.y.abs()) <= camera.dead_zone.x / 2 + 1, "{center}");
    }
}

#[test]
fn the_camera_rests_while_its_target_is_in_the_dead_zone() {
    let mut camera = Camera2d::new(Rect::new(0, 0, 999, 999));
    camera.stiffness = F32::ONE;
    for (x, y, left, top) in
        [(500, 500, 372, 404), (516, 476, 372, 404), (484, 524, 372, 404), (480, 530, 368, 410)]
    {
        camera.follow(Rect::around(Vec2::new(x, y), (10, 10)));
        assert_eq!(camera.view(), Rect::new(left, top, 256, 192));
    }
}

#[test]
fn the_camera_keeps_within_a_map_and_centres_a_small_one() {
    let mut rng = Rng::with_seed(4);
    let mut camera = Camera2d::new((-40..300, 16..116));
    assert_eq!(camera.position(), Vec2::new(-40, -30));
    let mut seen = BTreeSet::new();
    for _ in 0..40 {
        let place = Vec2::splat(()).map(|()| F32::from_bits(rng.i32(-2_000_000..2_000_000)));
        for _ in 0..40 {
            camera.follow(Rect::at(place, (9, 9)));
            assert_eq!(camera.position().y, -30);
            assert_eq!(camera.to_screen(camera.to_world((7, 9))), Vec2::new(7, 9));
            seen.insert(camera.position().x);
        }
    }
    assert_eq!((seen.first(), seen.last()), (Some(&-40), Some(&44)));
    camera.bounds = Rect::new(1000, 0, 256, 192);
    camera.follow(Rect::new(0, 0, 1, 1));
    assert_eq!(camera.view(), camera.bounds);
}

#[test]
fn a_shake_dies_down_on_time() {
    let mut camera = Camera2d::new(Rect::new(0, 0, 256, 192));
    camera.shake(6, 30);
    let offsets = [(); 40].map(|()| {
        camera.follow(Rect::new(9, 9, 9, 9));
        camera.position().x.abs().max(camera.position().y.abs())
    });
    let most = |frames: std::ops::Range<usize>| *offsets[frames].iter().max().unwrap();
    assert!(
        (4..=6).contains(&most(0..10)) && most(20..30) <= 2 && most(30..40) == 0,
        "{offsets:?}"
    );
}
