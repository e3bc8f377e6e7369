//! Sounds that have a place.

use ferrids::camera::{Camera, Camera2d};
use ferrids::math::Random;
use ferrids::math::Rect;
use ferrids::prelude::*;

use super::{STEADY, end, levels, listen, wait};

#[test]
fn a_mix_is_that_of_the_same_law_in_floating_point() {
    let mut random = Random::new(25);
    for _ in 0..5000 {
        let camera = Camera::new(random.in_sphere(fx!(500)), random.angle(), random.angle());
        let to = random.in_sphere(fx!(30));
        let (near, volume) = (random.int(0..10), random.int(0..128));
        let far = near + random.int(1..40);
        let fade = F32::from_int(near)..F32::from_int(far);
        let mix = camera.hear(camera.position + to, volume as u8, fade);

        let ([x, y, z], near, far) =
            (to.to_array().map(F32::to_f64), f64::from(near), f64::from(far));
        let yaw = f64::from(camera.yaw.to_bits()) * std::f64::consts::TAU / 32768.0;
        let distance = x.hypot(y).hypot(z);
        let right = 0.5 + 0.375 * (x * yaw.cos() - z * yaw.sin()) / distance.max(near);
        let power = 2.0 * (right.powi(2) + (1.0 - right).powi(2));
        let loudness =
            f64::from(volume) * ((far - distance) / (far - near)).clamp(0.0, 1.0).powi(2);
        // Half a step is rounding.
        assert!((f64::from(mix.pan()) - 128.0 * right).abs() < 0.7, "{mix:?} {right}");
        assert!((f64::from(mix.volume()) - loudness / power.sqrt()).abs() < 0.7, "{mix:?}");
    }
}

#[test]
fn no_place_and_no_range_is_too_odd() {
    let camera = Camera::new(Vec3::splat(F32::MIN), deg!(45), deg!(0));
    let (here, away) = (camera.position, Vec3::splat(F32::MAX));
    assert_eq!(camera.hear(here, 255, F32::ZERO..F32::MAX), Mix::FULL);
    assert_eq!(camera.hear(here, 127, F32::MIN..F32::MAX), Mix::FULL);
    assert_eq!(camera.hear(here, 127, F32::ZERO..F32::ZERO).volume(), 0);
    assert_eq!(camera.hear(away, 127, F32::MAX..F32::MIN).volume(), 0);
    assert_eq!(camera.hear(away, 127, F32::ZERO..F32::MAX).volume(), 0);
}

#[test]
fn on_a_map_it_is_heard_from_the_middle_of_the_view() {
    let mut camera = Camera2d::new(Rect::new(0, 0, 2000, 2000));
    camera.cut_to(Rect::new(992, 992, 16, 16));
    let hear = |x, y| camera.hear((x, y), 100, 200..400);
    assert_eq!(hear(1000, 900), Mix::new(100, 64));
    assert_eq!(hear(1000, 1300), Mix::new(25, 64));
    // 16 and 112 are 1.25 times as loud as the middle.
    assert_eq!([hear(872, 1000), hear(1190, 1000)], [Mix::new(80, 16), Mix::new(80, 112)]);
    assert_eq!(hear(i32::MIN, i32::MAX).volume(), 0);
}

#[test]
fn the_speakers_follow_a_camera_that_turns_and_leaves() {
    let sound = listen(|mut ds| {
        let voice = ds.sound.play(&STEADY, Mix::new(0, Mix::CENTER)).unwrap();
        for (z, yaw) in [(2, 0), (2, 90), (2, -90), (6, 0), (11, 0)] {
            let camera = Camera::new(Vec3::Z * z, Angle::from_degrees(yaw), deg!(20));
            ds.sound.set_mix(voice, camera.hear(Vec3::ZERO, 120, fx!(2)..fx!(10))).unwrap();
            wait(5);
        }
        end()
    });
    let heard = Vec::from_iter(levels(&sound).into_iter().filter(|run| run.1 > 3));
    // 0x1000 at 120 of 128 is 1,920 on each side. Turned left, the camera has it on the right, with the
    // same power. Half-way out it is a quarter.
    let expected = [[1920, 1920], [384, 2688], [2688, 384], [480, 480], [0, 0]];
    assert_eq!(heard.len(), expected.len(), "{heard:?}");
    for ((level, _), wanted) in heard.iter().zip(expected) {
        // The speakers have ten bits.
        assert!((0..2).all(|side| level[side].abs_diff(wanted[side]) < 64), "{heard:?}");
    }
}
