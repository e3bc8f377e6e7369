//! Overflows the stack by two frames that each fit in it, and panics before any interrupt comes.

#![no_std]
#![no_main]

use core::hint::black_box;

#[ferrids::entry]
fn main(_: ferrids::Ds) -> ! {
    ferrids::critical_section::with(|_| outer());
    panic!("a value was lost")
}

#[inline(never)]
fn outer() {
    let mut words = [1_u32; 2500];
    black_box(&mut words);
    inner();
    black_box(&mut words);
}

#[inline(never)]
fn inner() {
    black_box(&mut [2_u32; 1700]);
}
