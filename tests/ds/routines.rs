//! The runtime's copy, fill and division, against sums that do not use them.

use core::hint::black_box;

#[ferrids::test]
fn copies_and_fills_touch_exactly_their_bytes() {
    #[repr(align(4))]
    struct Bytes([u8; 112]);
    let source = Bytes(core::array::from_fn(|index| index as u8 + 1));
    for (length, from, to) in (0..100 * 16).map(|case| (case / 16, case / 4 % 4, case % 4)) {
        let mut target = Bytes([0; 112]);
        let check = |target: &Bytes, inside: &dyn Fn(usize) -> u8| {
            let expected =
                |index| if (to..to + length).contains(&index) { inside(index - to) } else { 0 };
            assert!(
                target.0.iter().enumerate().all(|(index, &byte)| byte == expected(index)),
                "{length} {from} {to}"
            );
        };
        black_box(&mut target.0[to..to + length])
            .copy_from_slice(black_box(&source.0[from..from + length]));
        check(&target, &|offset| (from + offset) as u8 + 1);
        if from == 0 {
            black_box(&mut target.0[to..to + length]).fill(black_box(0xA5));
            check(&target, &|_| 0xA5);
            black_box(&mut target.0[to..to + length]).fill(0);
            check(&target, &|_| 0);
        }
    }
}

#[ferrids::test]
fn quotients_and_remainders_multiply_back() {
    let mut rng = fastrand::Rng::with_seed(8);
    let edges = [0, 1, 2, 0x7FFF_FFFF, 0x8000_0000, 0x8000_0001, u32::MAX];
    let mut any = || {
        if rng.u8(..4) == 0 { edges[rng.usize(..7)] } else { (rng.i32(..) >> rng.u32(..32)) as u32 }
    };
    for (a, b) in (0..10_000).map(|_| (any(), any())).filter(|pair| pair.1 != 0) {
        let (quotient, remainder) = (black_box(a) / b, black_box(a) % b);
        assert!(
            u64::from(quotient) * u64::from(b) + u64::from(remainder) == a.into() && remainder < b
        );

        let (a, b) = (a as i32, b as i32);
        if let Some((quotient, remainder)) =
            black_box(a).checked_div(b).zip(black_box(a).checked_rem(b))
        {
            assert_eq!(i64::from(quotient) * i64::from(b) + i64::from(remainder), a.into());
            assert!(
                remainder.unsigned_abs() < b.unsigned_abs() && remainder.signum() * a.signum() >= 0
            );
        }
    }
}
