//! Goes wrong in the way that the button held picks.

#![no_std]
#![no_main]

use core::hint::black_box;

use ferrids::debug::{Exit, exit};
use ferrids::prelude::*;
use ferrids::semihosting::{debug, heprintln, hprintln};
use ferrids::system::interrupt::{Source, set_handler};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.input.update();
    let held = |key| ds.input.held(key);
    ferrids::println!("100% started");
    if held(Keys::SELECT) && held(Keys::A) {
        set_handler(Source::VBlank, |_| _ = black_box(outer(black_box(3)))); // the handler
        spin(); // main calls spin
    } else if held(Keys::SELECT) && held(Keys::B) {
        ferrids::task::Job::start(|| black_box(outer(black_box(3))) + 1).wait(); // the job
    } else if held(Keys::SELECT) {
        black_box(outer(black_box(3))); // main calls outer
    } else if held(Keys::A) {
        panic!("the answer is {}", black_box(42)); // the panic
    } else if held(Keys::B) {
        recurse(0);
    } else if held(Keys::UP) {
        // SAFETY: none. The guard is to catch this.
        unsafe { black_box(core::ptr::null_mut::<u32>()).write_volatile(1) };
    } else if held(Keys::DOWN) {
        // SAFETY: none. The guard is to catch this.
        unsafe { core::mem::transmute::<usize, fn()>(black_box(0))() };
    } else if held(Keys::LEFT) {
        #[cfg(target_os = "none")]
        // SAFETY: the exception handler ends the program.
        unsafe {
            core::arch::asm!(".word 0xE7F000F0")
        };
    } else if held(Keys::RIGHT) {
        (0..3000).for_each(|line| ferrids::println!("line {line}"));
        exit(Exit::Success);
    } else if held(Keys::START) {
        let mut gl = Gl::new(ds.gpu);
        loop {
            gl.begin(Primitive::Quads, |p| p.normal(Normal::from_bits(0)));
            gl.flush();
            wait_for_vblank();
        }
    } else if held(Keys::L | Keys::R) {
        hprintln!("semihosting says {}", black_box(7));
        heprintln!("and again");
        debug::exit(if held(Keys::L) { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
    loop {
        black_box(());
    }
}

fn recurse(depth: u32) -> u32 {
    if black_box(false) { depth } else { black_box([recurse(depth + 1); 8])[3] }
}

#[inline(never)]
fn outer(index: usize) -> u32 {
    black_box(inlined(index)) + 1 // outer calls inlined
}

#[inline(always)]
fn inlined(index: usize) -> u32 {
    black_box(in_itcm(index)) + 1 // inlined calls in_itcm
}

#[ferrids::itcm]
fn in_itcm(index: usize) -> u32 {
    black_box([1, 2, 3])[index] // out of bounds
}

#[inline(never)]
fn spin() {
    while black_box(true) {} // spinning
}
