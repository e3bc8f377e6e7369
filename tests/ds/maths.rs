//! Division and the maths unit against the compiler's own arithmetic.

use core::cell::Cell;
use core::hint::black_box;

use fastrand::Rng;
use ferrids::critical_section::{self, Mutex};
use ferrids::prelude::*;
use ferrids::system::interrupt::{self, Source};

fn check_division_and_root(seed: u64, cases: u32) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..cases {
        let [a, b] = [0; 2].map(|_| rng.i32(..) >> rng.u32(0..32));
        let quotient =
            (i64::from(a) << 12).checked_div(b.into()).and_then(|q| i32::try_from(q).ok());
        assert_eq!(F32::from_bits(a).checked_div(F32::from_bits(b)).map(F32::to_bits), quotient);
        // The unit finds the quotients that overflow.
        if let Some(wide) = (i64::from(a) << 12).checked_div(b.into()) {
            assert_eq!(F32::from_bits(a).wrapping_div(F32::from_bits(b)).to_bits(), wide as i32);
        }
        let root = u64::try_from(a).ok().map(|a| (a << 12).isqrt() as i32);
        assert_eq!(F32::from_bits(a).checked_sqrt().map(F32::to_bits), root);
    }
}

#[ferrids::test]
fn division_and_root_are_exact() {
    check_division_and_root(1, 2000);
    assert_eq!(black_box(F32::MIN).saturating_div(-F32::EPSILON), F32::MAX);
    // A quotient of exactly 2^31.
    assert_eq!(black_box(fx!(-128)).saturating_div(-F32::EPSILON), F32::MAX);
}

#[ferrids::test]
fn a_handler_that_divides_disturbs_nothing() {
    static CALLS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));
    interrupt::set_handler(Source::HBlank, |cs| {
        assert_eq!((black_box(fx!(27)) / fx!(3)).sqrt(), fx!(3));
        assert_eq!(black_box(F32::MAX).wrapping_div(F32::EPSILON), -F32::ONE);
        CALLS.borrow(cs).update(|calls| calls + 1);
    });
    check_division_and_root(2, 4000);
    assert!(critical_section::with(|cs| CALLS.borrow(cs).get()) > 500);
}

#[ferrids::test]
#[should_panic(expected = "divide by zero")]
fn division_by_zero_panics() {
    black_box(F32::ONE / black_box(F32::ZERO));
}
