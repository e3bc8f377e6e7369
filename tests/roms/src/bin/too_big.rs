//! Needs more memory than the console has.

#![no_std]
#![no_main]

use core::sync::atomic::AtomicU32;

static FIVE_MIB: [AtomicU32; 5 << 18] = [const { AtomicU32::new(0) }; 5 << 18];

#[ferrids::entry]
fn main(_: ferrids::Ds) -> ! {
    loop {
        core::hint::black_box(&FIVE_MIB);
    }
}
