//! Fixed-point division, as a product with the divisor's reciprocal.
//!
//! It is exact, and done sooner than the maths unit's answer could cross the bus.

use super::unit;

/// 2^40 over the middle of each of 256 steps from 2^31 to 2^32, less 256.
#[ferrids_macros::section(".dtcm.reciprocal")]
static FIRST_GUESS: [u8; 256] = {
    let mut table = [0; 256];
    let mut step = 0;
    while step < table.len() {
        let middle = 513 + 2 * step;
        table[step] = (((1 << 18) + middle / 2) / middle - 256) as u8;
        step += 1;
    }
    table
};

/// `(dividend << fraction) / divisor`, rounded toward zero. Panics if `divisor` is zero.
#[inline]
#[track_caller]
pub(super) fn divide(dividend: i32, divisor: i32, fraction: u32) -> i64 {
    assert!(divisor != 0, "attempt to divide by zero");
    let size = divide_unsigned(dividend.unsigned_abs(), divisor.unsigned_abs(), fraction) as i64;
    if (dividend ^ divisor) < 0 { -size } else { size }
}

/// Neither operand is over 2^31, `divisor` is not zero, and `fraction` is at most 12.
#[ferrids_macros::section(".itcm.reciprocal")]
#[inline(never)]
fn divide_unsigned(dividend: u32, divisor: u32, fraction: u32) -> u64 {
    let (dividend_zeros, divisor_zeros) = (dividend.leading_zeros(), divisor.leading_zeros());
    let excess = (31 - fraction + dividend_zeros).wrapping_sub(divisor_zeros);
    if excess >= 32 {
        return divide_extreme(dividend, divisor, fraction);
    }
    let inverse = reciprocal(divisor.wrapping_shl(divisor_zeros));
    // This is never too large. It is short by more than one only if the quotient is over 2^29, and
    // then the divisor is small, so the remainder always fits.
    let mut quotient = high(dividend.wrapping_shl(dividend_zeros), inverse) >> excess;
    let mut remainder =
        dividend.wrapping_shl(fraction).wrapping_sub(quotient.wrapping_mul(divisor));
    while remainder >= divisor {
        remainder -= divisor;
        quotient += 1;
        super::unit::keep_loop();
    }
    quotient.into()
}

/// For a quotient that is under 1, or 2^31 and over.
#[inline(never)]
fn divide_extreme(dividend: u32, divisor: u32, fraction: u32) -> u64 {
    let dividend = i64::from(dividend) << (fraction & 15);
    if dividend < divisor.into() {
        return 0;
    }
    // A quotient this large has a small divisor.
    unit::divide(dividend, divisor as i32) as u64
}

/// 2^63 over `value`, whose top bit is set, less at most 4: two of Newton's steps, rounded down.
#[inline(always)]
fn reciprocal(value: u32) -> u32 {
    let guess = u32::from(FIRST_GUESS[usize::from((value >> 23) as u8)]) + 256;
    let close = ((guess << 23) - 1 - high((guess * guess) << 14, value)) << 1;
    close + high(close, !high(close, value) << 1)
}

#[inline(always)]
fn high(a: u32, b: u32) -> u32 {
    ((u64::from(a) * u64::from(b)) >> 32) as u32
}
