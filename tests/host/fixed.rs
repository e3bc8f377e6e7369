//! Number types against double precision.

use fastrand::Rng;
use ferrids::prelude::*;

macro_rules! properties {
    ($module:ident, $type:ident, $int:ty, $bits:expr, $one:expr) => {
        mod $module {
            use super::*;

            fn any(rng: &mut Rng) -> $type {
                $type::from_bits((rng.i32(..) >> rng.u32(32 - $bits..32)) as $int)
            }

            #[test]
            fn arithmetic_rounds_and_overflows_as_stated() {
                let mut rng = Rng::with_seed(1);
                let limit = 1i128 << ($bits - 1);
                for _ in 0..20_000 {
                    let (a, b) = (any(&mut rng), any(&mut rng));
                    let (x, y) = (a.to_bits() as i128, b.to_bits() as i128);
                    let check =
                        |exact: i128, checked: Option<$type>, saturated: $type, wrapped: $type| {
                            let fits = (-limit..limit).contains(&exact);
                            assert_eq!(checked.map(|v| v.to_bits() as i128), fits.then_some(exact));
                            assert_eq!(saturated.to_bits() as i128, exact.clamp(-limit, limit - 1));
                            assert_eq!(
                                wrapped.to_bits() as i128,
                                (exact + limit).rem_euclid(2 * limit) - limit
                            );
                        };
                    check(x + y, a.checked_add(b), a.saturating_add(b), a.wrapping_add(b));
                    check(x - y, a.checked_sub(b), a.saturating_sub(b), a.wrapping_sub(b));
                    check(
                        (x * y).div_euclid($one),
                        a.checked_mul(b),
                        a.saturating_mul(b),
                        a.wrapping_mul(b),
                    );
                    match y {
                        0 => assert_eq!(a.checked_div(b), None),
                        _ => check(
                            x * $one / y,
                            a.checked_div(b),
                            a.saturating_div(b),
                            a.wrapping_div(b),
                        ),
                    }
                    if let Some(product) = a.checked_mul(b) {
                        assert_eq!(a * b, product);
                    }
                    let root = (x >= 0).then(|| ((x * $one) as f64).sqrt() as $int);
                    assert_eq!(a.checked_sqrt().map($type::to_bits), root);
                    assert_eq!(a.floor(), a.to_f64().floor() as i32);
                    assert_eq!(a.round(), (a.to_f64() + 0.5).floor() as i32);
                }
            }

            #[test]
            fn text_converts_back() {
                let mut rng = Rng::with_seed(2);
                for _ in 0..5000 {
                    let value = any(&mut rng);
                    assert_eq!($type::from_f64(value.to_string().parse().unwrap()), value);
                    assert_eq!(format!("{value:.14}"), format!("{:.14}", value.to_f64()));
                }
            }
        }
    };
}

properties!(f32_20_12, F32, i32, 32, 4096);
properties!(v16, V16, i16, 16, 4096);
properties!(t16, T16, i16, 16, 16);
properties!(v10, V10, i16, 10, 512);

#[test]
fn one_never_wraps_to_minus_one() {
    let all = [
        v10!(1.0),
        v10!(0.9995),
        V10::from_int(1),
        V10::try_from(F32::ONE).unwrap(),
        V10::saturating_from(fx!(7)),
        -v10!(-1),
        v10!(0.5) + v10!(0.5),
        v10!(-1) * v10!(-1),
        normal!(0, 0, 1).z(),
        (-normal!(0, 0, -1)).z(),
        Normal::toward(vec3!(0, 0, 300)).z(),
    ];
    assert_eq!(all.map(V10::to_bits), [511; 11]);
}

#[test]
fn conversions_refuse_what_does_not_fit() {
    assert_eq!(V10::checked_from_f64(1.01), None);
    assert_eq!(V16::checked_from_f64(8.0), None);
    assert_eq!(F32::checked_from_f64(f64::NAN), None);
    assert_eq!(F32::checked_from_f64(1e300), None);
    assert!(V16::try_from(fx!(-8.001)).is_err());
    assert_eq!(T16::try_from(fx!(1.03125)), Ok(t16!(1.0625)));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "V16 overflowed")]
fn an_overflowing_operator_panics_in_a_debug_build() {
    let _ = v16!(7) + v16!(1);
}

#[test]
fn display_is_short_and_obeys_the_formatter() {
    assert_eq!(format!("{} {} {}", fx!(0.1), fx!(-2), F32::MIN), "0.1 -2 -524288");
    assert_eq!(format!("{:>+8.2}|{:06.1}", fx!(0.999), fx!(-1.25)), "   +1.00|-001.3");
    assert_eq!(format!("{} {}", vec3!(1, -0.5, 0), deg!(-90)), "(1, -0.5, 0) 270 deg");
}

#[test]
fn colours_saturate_and_survive_eight_bits() {
    assert_eq!(rgb!(20, 1, 31) + rgb!(20, 2, 0), rgb!(31, 3, 31));
    assert_eq!(rgb!(20, 1, 31) - rgb!(5, 2, 0), rgb!(15, 0, 31));
    assert_eq!(rgb!(31, 16, 10) * rgb!(7, 16, 31), rgb!(7, 8, 10));
    assert_eq!(rgb!(10, 20, 3) * fx!(2), rgb!(20, 31, 6));
    assert_eq!(Rgb15::RED.lerp(Rgb15::BLUE, fx!(0.25)), rgb!(23, 0, 8));
    for color in (0..0x8000).map(Rgb15::from_bits) {
        assert_eq!(Rgb15::from_rgb8(color.to_rgb8()), color);
    }
}

#[test]
fn division_is_exact_at_the_edges() {
    let near = |centre: i64| (centre - 2..=centre + 2).flat_map(|x| [x as i32, -x as i32]);
    let powers = || (0..32).flat_map(|bit| near(1 << bit));
    // Where the first guess at a reciprocal is at its worst.
    let steps = (256..512).flat_map(|step| [0, 9, 22].map(|shift| step << shift)).flat_map(near);
    for b in powers().chain(steps).filter(|&b| b != 0) {
        for a in powers().chain(near(b.into())) {
            let exact = (i64::from(a) << 12) / i64::from(b);
            let (x, y) = (F32::from_bits(a), F32::from_bits(b));
            assert_eq!(x.wrapping_div(y).to_bits(), exact as i32, "{a} / {b}");
            assert_eq!(x.checked_div(y).is_some(), i32::try_from(exact).is_ok(), "{a} / {b}");
        }
    }
}
