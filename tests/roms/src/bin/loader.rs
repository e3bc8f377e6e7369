//! Prints its arguments, and leaves in the way that the button held picks. With START, it stays for a sleep.

#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU32, Ordering};

use ferrids::prelude::*;
use ferrids::system::{self, power};

/// Lies where a loader puts the arguments.
static ZEROED: [AtomicU32; 64] = [const { AtomicU32::new(0) }; 64];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    system::args().for_each(|argument| ferrids::println!("[{argument}]"));
    assert!(core::hint::black_box(&ZEROED).iter().all(|word| word.load(Ordering::Relaxed) == 0));
    ds.input.update();
    if ds.input.held(Keys::A) {
        power::off();
    }
    if ds.input.held(Keys::START) {
        let frames_with_screens = |on: bool| {
            let lasts = |_: &u32| ferrids::regs::POWCNT1.read().screens() == on;
            (0..).take_while(lasts).inspect(|_| wait_for_vblank()).count()
        };
        ferrids::println!("{:?}", [true, false].map(frames_with_screens));
    }
    if ds.input.held(Keys::B) {
        // SAFETY: a menu leaves its stub's header here.
        unsafe { (0x02FF_4000 as *mut Header).write_volatile(Header(*b"bootstub", stub)) };
    }
    system::exit_to_loader()
}

#[repr(C)]
struct Header([u8; 8], extern "C" fn() -> !);

/// The ARM9's side of a menu's stub, with a loader that only stores a mark.
extern "C" fn stub() -> ! {
    const LOADER: usize = 0x02FF_5000;
    // `str pc, [pc]`, `b .`, and the word that the first overwrites.
    const CODE: [u32; 3] = [0xE58F_F000, 0xEAFF_FFFE, 0];
    let sync = |value: u16| {
        while ferrids::regs::IPCSYNC.read() & 15 != value {}
        // SAFETY: only the ARM7's half of this protocol is listening.
        unsafe { ferrids::regs::IPCSYNC.write(value << 8) };
    };
    // SAFETY: this is the memory that menus use, and the FIFO's port.
    unsafe {
        (LOADER as *mut [u32; 3]).write_volatile(CODE);
        (0x02FF_FE34 as *mut usize).write_volatile(LOADER);
        (0x0400_0188 as *mut u32).write_volatile(0x0C04_000C);
        sync(1);
        sync(0);
        while (LOADER as *const u32).add(2).read_volatile() == 0 {}
    }
    ferrids::println!("both processors are in the loader");
    ferrids::debug::exit(ferrids::debug::Exit::Success)
}
