//! Angles, vectors and matrices against double precision.

use std::f64::consts::TAU;

use fastrand::Rng;
use ferrids::math::Vec4;
use ferrids::prelude::*;

const UNIT: f64 = 1.0 / 4096.0;

fn floats(vector: Vec3) -> [f64; 3] {
    vector.to_array().map(F32::to_f64)
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|axis| axis / vector.iter().map(|a| a * a).sum::<f64>().sqrt())
}

#[track_caller]
fn assert_near(got: Vec3, expected: [f64; 3], units: f64) {
    let close = floats(got).iter().zip(expected).all(|(a, b)| (a - b).abs() <= units * UNIT);
    assert!(close, "{got} is not within {units} units of {expected:?}");
}

fn any_vector(rng: &mut Rng, bits: u32) -> Vec3 {
    [0; 3].map(|_| F32::from_bits(rng.i32(..) >> (32 - bits))).into()
}

#[test]
fn sine_and_cosine_are_within_one_unit_at_every_angle() {
    for bits in 0..32768 {
        let (angle, radians) = (Angle::from_bits(bits), f64::from(bits) * TAU / 32768.0);
        assert!((angle.sin().to_f64() - radians.sin()).abs() < UNIT, "sin {angle}");
        assert!((angle.cos().to_f64() - radians.cos()).abs() < UNIT, "cos {angle}");
    }
    assert_eq!(
        [0, 90, 180, 270].map(|d| Angle::from_degrees(d).sin().to_bits()),
        [0, 4096, 0, -4096]
    );
    assert_eq!((deg!(45).tan(), deg!(90).tan()), (Some(F32::ONE), None));
    assert_eq!((deg!(-90) / 2, deg!(350) + deg!(100)), (deg!(-45), deg!(90)));
}

#[test]
fn the_arc_tangent_is_within_a_twentieth_of_a_degree() {
    let mut rng = Rng::with_seed(1);
    for bits in (2..=32).cycle().take(20_000) {
        let Vec3 { x, y, .. } = any_vector(&mut rng, bits);
        let error =
            Angle::atan2(y, x) - Angle::from_degrees_f64(y.to_f64().atan2(x.to_f64()).to_degrees());
        assert!(error.to_signed_bits().abs() <= 1, "atan2({y}, {x}) is off by {error}");
    }
    assert_eq!(Angle::atan2(F32::ZERO, F32::MIN), deg!(180));
}

#[test]
fn normalised_components_are_within_two_units_at_any_length() {
    let mut rng = Rng::with_seed(2);
    let random = (1..=32).cycle().take(200_000).map(|bits| any_vector(&mut rng, bits));
    for vector in random.chain([F32::MIN, F32::MAX].map(Vec3::splat)).filter(|&v| v != Vec3::ZERO) {
        assert_near(vector.normalize(), unit(floats(vector)), 2.0);
    }
    assert_eq!(Vec3::ZERO.normalize(), Vec3::ZERO);
    assert_eq!(vec3!(0, -5, 0).normalize(), -Vec3::Y);
    assert_eq!(vec3!(30_000, 0, -40_000).length(), fx!(50_000));
}

#[test]
fn a_rotation_follows_rodrigues_formula() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        let (axis, point) = (any_vector(&mut rng, 20), any_vector(&mut rng, 13));
        let angle = Angle::from_bits(rng.i32(..));
        let (sin, cos) = angle.to_degrees().to_f64().to_radians().sin_cos();
        let (k, v) = (unit(floats(axis)), floats(point));
        let along = (0..3).map(|i| k[i] * v[i]).sum::<f64>() * (1.0 - cos);
        let cross = |i: usize| k[(i + 1) % 3] * v[(i + 2) % 3] - k[(i + 2) % 3] * v[(i + 1) % 3];
        let expected = [0, 1, 2].map(|i| v[i] * cos + cross(i) * sin + k[i] * along);
        assert_near(point * Mat3::rotation(angle, axis), expected, 10.0);
    }
    assert_eq!(Vec3::Y * Mat3::rotation_x(deg!(90)), Vec3::Z);
    assert_eq!(Vec3::Z * Mat3::rotation_y(deg!(90)), Vec3::X);
    assert_eq!(Vec3::X * Mat3::rotation_z(deg!(90)), Vec3::Y);
}

#[test]
fn products_apply_the_left_matrix_first() {
    let (turn, step) =
        (Mat4x3::from(Mat3::rotation_z(deg!(90))), Mat4x3::translation(vec3!(2, 0, 0)));
    assert_eq!(Vec3::X * (turn * step), vec3!(2, 1, 0));
    assert_eq!(Vec3::X * (step * turn), vec3!(0, 3, 0));
    assert_eq!(Mat4::from(step) * Mat4::from(turn), (step * turn).into());
}

#[test]
fn look_at_puts_the_target_straight_ahead() {
    let view = Mat4x3::look_at(vec3!(3, 4, 1), vec3!(0, 0, 1), vec3!(0, 9, 0));
    assert_near(vec3!(3, 4, 1) * view, [0.0; 3], 2.0);
    assert_near(vec3!(0, 0, 1) * view, [0.0, 0.0, -5.0], 8.0);
    assert_near(vec3!(3, 4, 0) * view, [1.0, 0.0, 0.0], 2.0);
}

#[test]
fn projections_take_the_corners_of_their_volume_to_the_unit_cube() {
    let project = |matrix: Mat4, point: Vec3| {
        let clip: Vec4 = point.extend(F32::ONE) * matrix;
        clip.truncate() / clip.w
    };
    let (x, y, depth) = (fx!(-1)..fx!(3), fx!(1)..fx!(2), fx!(2)..fx!(10));
    let cases = [
        (Mat4::perspective(deg!(90), fx!(2), depth.clone()), vec3!(-4, -2, -2), vec3!(20, 10, -10)),
        (Mat4::frustum(x.clone(), y.clone(), depth.clone()), vec3!(-1, 1, -2), vec3!(15, 10, -10)),
        (Mat4::ortho(x, y, depth), vec3!(-1, 1, -2), vec3!(3, 2, -10)),
    ];
    for (matrix, near, far) in cases {
        assert_near(project(matrix, near), [-1.0; 3], 4.0);
        assert_near(project(matrix, far), [1.0; 3], 4.0);
    }
}
