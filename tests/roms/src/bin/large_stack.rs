//! Uses a stack in main RAM, or overflows it in the way that the button held picks.

#![no_std]
#![no_main]

use core::hint::black_box;
use core::mem::MaybeUninit;

use ferrids::prelude::*;

#[ferrids::entry(stack = 256 * 1024)]
fn main(mut ds: Ds) -> ! {
    ds.input.update();
    if ds.input.held(Keys::A) {
        recurse(u32::MAX);
    } else if ds.input.held(Keys::B) {
        leap(2);
    } else if ds.input.held(Keys::DOWN) {
        // The guard is 32 KiB, and ends at a multiple of that.
        let floor = ((&raw const ds).addr() - 240 * 1024) & !0x7FFF;
        ferrids::critical_section::with(|_| descend_to(floor + 48));
    } else if ds.input.held(Keys::UP) {
        sum(&mut ds, 0);
    } else {
        ferrids::println!("{} {}", sum(&mut ds, black_box(3)), recurse(1000));
    }
    loop {
        wait_for_vblank();
    }
}

/// Has DMA fill and copy 200,000 bytes of stack, with an interrupt between.
#[inline(never)]
fn sum(ds: &mut Ds, value: u32) -> u32 {
    let mut first = [1; 25_000];
    let mut second = [2; 25_000];
    ds.dma.fill_words(value, &mut first);
    wait_for_vblank();
    ds.dma.copy(&first, &mut second);
    assert!(value != 0, "nothing to add"); // sum panics
    black_box(&second).iter().sum()
}

#[inline(never)]
fn recurse(depth: u32) -> u32 {
    if depth == 0 { 0 } else { black_box([recurse(depth - 1); 8])[3] + 1 }
}

/// Comes back, so that only the canary shows where it went.
#[inline(never)]
fn descend_to(address: usize) {
    let here = 0_u32;
    if black_box(&raw const here).addr() > address {
        descend_to(address);
    }
    black_box(&here);
}

/// The third frame steps over the canary, and ends in the guard.
#[inline(never)]
fn leap(depth: u32) {
    let mut frame = [MaybeUninit::<u8>::uninit(); 90_000];
    frame[0].write(0);
    black_box(&mut frame);
    if black_box(depth) != 0 {
        leap(depth - 1);
    }
    black_box(&mut frame);
}
