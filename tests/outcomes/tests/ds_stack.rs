//! Tests on a stack in main RAM.

#![no_std]
#![no_main]

use core::hint::black_box;

const KIB: usize = 1024;

ferrids::test_main!(stack = 100 * KIB, guard = 64 * KIB);

#[ferrids::test]
fn large_values_fit() {
    let mut values = [1_u8; 60_000];
    assert_eq!(black_box(&mut values).iter().map(|&value| u32::from(value)).sum::<u32>(), 60_000);
}

#[ferrids::test]
#[should_panic(expected = "stack overflow")]
fn large_recursion_is_caught() {
    fn recurse(depth: u32) -> u32 {
        if depth == 0 { 0 } else { black_box([recurse(depth - 1); 64])[3] }
    }
    recurse(black_box(u32::MAX));
}

#[ferrids::test]
#[ignore = "it fails, to show a backtrace"]
fn large_failure() {
    assert_eq!(black_box(1), 2);
}
