//! The ARM7's program. It wakes once a frame, for each command, for each tick of music and for each of the
//! radio's frames, and halts in between.
//!
//! A part that not every game needs is under `cfg(part = "NAME")`. The tool sets that for each symbol
//! `__ferrids_arm7_NAME` in the ARM9's program.

#![cfg_attr(target_os = "none", no_std, no_main)]
#![cfg_attr(not(target_os = "none"), allow(dead_code))]
#![allow(unexpected_cfgs, reason = "the tool sets `part`")]

use ferrids_arm7::music::Reports;
use ferrids_arm7::{Bus, ClockLink, Page, RadioLink, SdSlot, Service, handshake};

#[cfg(target_os = "none")]
core::arch::global_asm!(
    ".section .text._start, \"ax\"",
    ".global _start",
    "_start:",
    "mov r0, #0x04000000",
    "mov r1, #0",
    "str r1, [r0, #0x208]",
    // Stop a loader's DMA.
    ".irp control, 0xB8, 0xC4, 0xD0, 0xDC",
    "str r1, [r0, #\\control]",
    ".endr",
    // A call to the BIOS uses the stacks of both modes. Interrupts stay masked for good.
    "msr cpsr_c, #0xD3",
    "ldr sp, =__stack_top",
    "msr cpsr_c, #0xDF",
    "ldr sp, =__stack_top - 64",
    "b {run}",
    run = sym run,
);

macro_rules! instruction {
    ($instruction:literal) => {
        #[cfg(target_os = "none")]
        // SAFETY: the BIOS functions used take no arguments, and keep to the C calling convention.
        unsafe {
            core::arch::asm!($instruction, clobber_abi("C"))
        }
    };
}

/// The real bus.
struct Hardware;

impl Bus for Hardware {
    #[inline(always)]
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        // SAFETY: the drivers only name registers, and main RAM that holds no Rust value or that
        // the ARM9 has lent.
        unsafe {
            match bytes {
                1 => (address as *const u8).read_volatile().into(),
                2 => (address as *const u16).read_volatile().into(),
                _ => (address as *const u32).read_volatile(),
            }
        }
    }

    #[inline(always)]
    fn write(&mut self, address: u32, bytes: usize, value: u32) {
        // SAFETY: as above. The hardware writes only to a buffer that the ARM9 has lent for a capture.
        unsafe {
            match bytes {
                1 => (address as *mut u8).write_volatile(value as u8),
                2 => (address as *mut u16).write_volatile(value as u16),
                _ => (address as *mut u32).write_volatile(value),
            }
        }
    }

    fn delay(&mut self, microseconds: u32) {
        // A pass takes five cycles or more, and there are 33.5 in a microsecond.
        for _ in 0..7 * microseconds {
            instruction!("nop");
        }
    }

    fn sleep(&mut self) {
        instruction!("swi 0x070000");
        // melonDS runs on for a moment before it stops. If that reached the next look at the lid,
        // it would go back to sleep on waking, and for good.
        self.delay(10);
    }
}

/// Waits until an enabled interrupt is pending.
#[inline(always)]
fn halt() {
    instruction!("swi 0x060000");
}

extern "C" fn run() -> ! {
    let bus = &mut Hardware;
    let mode = handshake::hear_greeting(bus);
    let mut service = Service::start(bus, mode);
    let place = Page::ADDRESS as *mut Page;
    // SAFETY: the linker keeps this memory free, and the ARM9 leaves it alone until the answer.
    let page = unsafe {
        place.write_volatile(service.page());
        &*place
    };
    if cfg!(part = "music") {
        let place = Reports::ADDRESS as *mut Reports;
        // SAFETY: as for the page, in whose room it is.
        service.start_player(unsafe {
            place.write_volatile(Reports::default());
            &*place
        });
    }
    if cfg!(part = "clock") {
        let place = ClockLink::ADDRESS as *mut ClockLink;
        // SAFETY: as for the page, in whose room it is.
        service.start_timekeeper(unsafe {
            place.write_volatile(ClockLink::default());
            &*place
        });
    }
    if cfg!(part = "radio") {
        // SAFETY: as for the page, in whose room it is. Any bytes are a value of it.
        service.start_radio(bus, unsafe { &*(RadioLink::ADDRESS as *const RadioLink) }, mode);
    }
    #[cfg(part = "microphone")]
    let mut microphone = ferrids_arm7::Microphone::new(bus, &service, mode);
    #[cfg(part = "microphone")]
    // SAFETY: as for the page.
    let bus = &mut unsafe {
        let place = ferrids_arm7::MicrophoneLink::ADDRESS as *mut ferrids_arm7::MicrophoneLink;
        place.write_volatile(microphone.link());
        microphone.listen(bus, &*place)
    };
    handshake::answer_greeting(bus, mode);
    let mut sd_slot = SdSlot::default();
    loop {
        #[cfg(part = "microphone")]
        bus.wait(page, |_| halt());
        #[cfg(not(part = "microphone"))]
        halt();
        if let Some(loader) = service.serve(bus, page) {
            #[cfg(part = "microphone")]
            bus.switch_off();
            // SAFETY: the loader's stub has put its ARM7 program there.
            unsafe { core::mem::transmute::<usize, extern "C" fn() -> !>(loader as usize)() }
        }
        if cfg!(part = "sd") {
            sd_slot.serve(bus, page, &mut service);
        }
    }
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[cfg(not(target_os = "none"))]
fn main() {
    eprintln!("This program runs on the DS's ARM7. `cargo ferrids build` puts it in a ROM.");
}
