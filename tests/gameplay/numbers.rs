//! Easing, approaching and random numbers.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use ferrids::math::{Easing, Random, Ray};
use ferrids::prelude::*;

fn bounce_out(t: f64) -> f64 {
    let arcs = [(1.0, 0.0, 0.0), (2.0, 1.5, 0.75), (2.5, 2.25, 0.9375), (3.0, 2.625, 0.984375)];
    let (_, top, floor) = arcs.into_iter().find(|arc| t < arc.0 / 2.75).unwrap();
    7.5625 * (t - top / 2.75).powi(2) + floor
}

#[test]
fn each_easing_is_its_formula_with_exact_ends() {
    use Easing::*;
    fn back(t: f64, by: f64) -> f64 {
        (by + 1.0) * t.powi(3) - by * t * t
    }
    fn elastic(t: f64, period: f64) -> f64 {
        -(10.0 * t - 10.0).exp2() * ((t - 1.0 - period / 4.0) * TAU / period).sin()
    }
    type Curve = fn(f64) -> f64;
    let families: [([Easing; 3], Curve, Option<Curve>); 11] = [
        ([Linear; 3], |t| t, None),
        ([QuadIn, QuadOut, QuadInOut], |t| t.powi(2), None),
        ([CubicIn, CubicOut, CubicInOut], |t| t.powi(3), None),
        ([QuartIn, QuartOut, QuartInOut], |t| t.powi(4), None),
        ([QuintIn, QuintOut, QuintInOut], |t| t.powi(5), None),
        ([SineIn, SineOut, SineInOut], |t| 1.0 - (t * PI / 2.0).cos(), None),
        ([ExpoIn, ExpoOut, ExpoInOut], |t| (10.0 * t - 10.0).exp2(), None),
        ([CircIn, CircOut, CircInOut], |t| 1.0 - (1.0 - t * t).sqrt(), None),
        ([BackIn, BackOut, BackInOut], |t| back(t, 1.70158), Some(|t| back(t, 2.5949095))),
        ([ElasticIn, ElasticOut, ElasticInOut], |t| elastic(t, 0.3), Some(|t| elastic(t, 0.45))),
        ([BounceIn, BounceOut, BounceInOut], |t| 1.0 - bounce_out(1.0 - t), None),
    ];
    let check = |easing: Easing, formula: &dyn Fn(f64) -> f64| {
        let ends = [F32::MIN, F32::ZERO, F32::ONE, F32::MAX].map(|t| easing.apply(t).to_f64());
        assert_eq!(ends, [0.0, 0.0, 1.0, 1.0]);
        for t in (1..4096).map(F32::from_bits) {
            assert!(
                (easing.apply(t).to_f64() - formula(t.to_f64())).abs() < 0.0005,
                "{easing:?} at {t}"
            );
        }
    };
    check(Smoothstep, &|t| t * t * (3.0 - 2.0 * t));
    for ([start, end, both], curve, half) in families {
        let half = half.unwrap_or(curve);
        check(start, &curve);
        check(end, &|t| 1.0 - curve(1.0 - t));
        check(both, &|t| {
            if t < 0.5 { half(2.0 * t) / 2.0 } else { 1.0 - half(2.0 - 2.0 * t) / 2.0 }
        });
    }
    let frames = [(0, 0), (0, 8), (2, 8), (9, 8), (3 << 29, 3 << 30)];
    assert_eq!(frames.map(|(frame, of)| Linear.at(frame, of).to_f64()), [1.0, 0.0, 0.25, 1.0, 0.5]);
}

#[test]
fn approaching_arrives_exactly_and_never_passes() {
    for target in [fx!(-7.3), fx!(900), F32::MAX, F32::MIN] {
        let mut value = fx!(1);
        for _ in 0..400 {
            let next = value.damp(target, fx!(0.1));
            assert!((value.min(target)..=value.max(target)).contains(&next));
            value = next;
        }
        assert_eq!(value, target);
    }
    assert_eq!(fx!(8).damp(fx!(0), fx!(0.25)), fx!(6));
    assert_eq!(F32::MAX.approach(F32::MIN, F32::MAX), F32::ZERO);
    assert_eq!(vec3!(1, 1, 1).approach(vec3!(7, 9, 1), fx!(5)), vec3!(4, 5, 1));
    assert_eq!(vec3!(1, 1, 1).approach(vec3!(7, 9, 1), fx!(11)), vec3!(7, 9, 1));
    assert_eq!(deg!(22.5).approach(deg!(270), deg!(45)), deg!(337.5));
    assert_eq!(deg!(315).lerp(deg!(135 - 90), fx!(0.75)), deg!(22.5));
    assert_eq!((0..200).fold(deg!(10), |angle, _| angle.damp(deg!(300), fx!(0.1))), deg!(300));
}

#[test]
fn a_ray_measures_in_units_whatever_its_direction_s_length() {
    for scale in [1, 4096, 500_000_000] {
        let ray = Ray::new(vec3!(1, 2, 3), [0, -3 * scale, 4 * scale].map(F32::from_bits).into());
        assert_eq!(
            (ray.at(fx!(500)), ray.at_height(fx!(-1))),
            (vec3!(1, -298, 403), Some(vec3!(1, -1, 7)))
        );
        assert_eq!(ray.at_height(fx!(3)), None);
    }
    assert_eq!(Ray::new(Vec3::X, Vec3::ZERO).at(fx!(3)), Vec3::X);
    assert_eq!(Ray::new(Vec3::Y, Vec3::X).at_height(F32::ZERO), None);
}

#[test]
fn random_numbers_are_pcg32_s_and_never_change() {
    // What PCG's demonstration program prints for seed 42 on stream 54.
    let published = [0xA15C_02B7, 0x7B47_F409, 0xBA1D_3330, 0x83D2_F293, 0xBFA4_784B, 0xCBED_606E];
    let mut random = Random::new(42);
    assert_eq!([(); 6].map(|()| random.next_u32()), published);
    assert_eq!(Random::from_bits(random.to_bits()).next_u32(), random.next_u32());
    // Each of these is its number's share of 2^32, applied to the range.
    let mut random = Random::new(42);
    assert_eq!(
        (random.below(1000), random.int(-10..=10), random.fixed(fx!(1)..fx!(2))),
        (630, 0, F32::from_bits(0x1BA1))
    );
    assert_eq!((random.angle().to_bits(), random.chance(fx!(0.75))), (0x83D2 >> 1, true));
    assert_eq!(random.choose(&[1, 2, 3, 4, 5]), Some(&4));
    assert_eq!((random.choose::<u8>(&[]), random.int(i32::MAX..)), (None, i32::MAX));
    assert_eq!(Random::new(42).int(..), i32::MIN.wrapping_add_unsigned(published[0]));
}

#[test]
fn every_outcome_is_as_likely() {
    fn check<T: Ord>(outcomes: usize, mut draw: impl FnMut(&mut Random) -> T) {
        let (mut random, mut counts) = (Random::new(7), BTreeMap::new());
        (0..outcomes * 4000).for_each(|_| *counts.entry(draw(&mut random)).or_insert(0) += 1);
        // Four standard deviations.
        assert!(
            counts.len() == outcomes && counts.values().all(|count| (3750..4250).contains(count))
        );
    }
    // A remainder would make the first third twice as likely, and a bare product each third number.
    check(9, |random| Some(random.below(3 << 30)).map(|number| (number >> 30, number % 3)));
    check(24, |random| {
        let mut items = [0, 1, 2, 3];
        random.shuffle(&mut items);
        items
    });
    check(16, |random| {
        let way = random.direction();
        assert!((way.length() - F32::ONE).abs() < fx!(0.002));
        (way.to_array().map(|axis| axis > F32::ZERO), way.x.abs() < fx!(0.5))
    });
    check(16, |random| {
        let point = random.in_sphere(fx!(10));
        assert!(point.length() <= fx!(10.001));
        (point.to_array().map(|axis| axis > F32::ZERO), point.length() < fx!(7.937))
    });
    check(4, |random| {
        (
            random.chance(fx!(0.5)),
            random.one_in(2),
            random.chance(F32::ZERO),
            random.chance(F32::ONE),
        )
    });
}
