//! The ARM7's program. It wakes once a frame and for each command, and halts in between.

#![cfg_attr(target_os = "none", no_std, no_main)]
#![cfg_attr(not(target_os = "none"), allow(dead_code))]

mod bios;
mod clock;
mod regs;
mod sound;
mod spi;

use ferrids_arm7::{HANDSHAKE, Page, Status};
use sound::Mixer;

/// Late enough that a game which reads its input at line 192 gets it fresh.
const SAMPLE_LINE: u16 = 160;
/// How long the lid stays closed before the console sleeps, which lets a game see it and pause.
const FRAMES_BEFORE_SLEEP: u32 = 10;
const FRAMES_PER_CLOCK_READ: u32 = 8;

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

extern "C" fn run() -> ! {
    let mut mixer = Mixer::new();
    regs::RCNT.set(regs::GENERAL_PURPOSE);
    spi::reset();
    let (settings, mut status) = (spi::settings(), Status::default());
    status.set_time(clock::read());
    regs::DISPSTAT.set(SAMPLE_LINE << 8 | regs::LINE_INTERRUPT);
    regs::IE.set(regs::IRQ_LINE | regs::IRQ_SYNC);
    regs::IF.set(u32::MAX);
    regs::IME.set(1);
    let page = meet_arm9(Page::new(settings, status));

    let (mut frames, mut frames_closed) = (0u32, 0);
    loop {
        bios::halt();
        let pending = regs::IF.get();
        regs::IF.set(pending);
        while let Some(command) = page.commands.receive() {
            mixer.execute(command);
            status.commands_done = status.commands_done.wrapping_add(1);
        }
        if page.stopped.get() != 0 {
            mixer.stop(u16::MAX);
        }
        if pending & regs::IRQ_LINE != 0 {
            let touch = spi::touch();
            status.keys = regs::keys() & !Status::TOUCH | touch.map_or(0, |_| Status::TOUCH);
            status.touch = touch.map_or(status.touch, |reading| settings.touched_pixel(reading));
            frames = frames.wrapping_add(1);
            if frames % FRAMES_PER_CLOCK_READ == 0 {
                status.set_time(clock::read());
            }
            let closing = status.keys & Status::LID != 0 && page.stay_awake.get() == 0;
            frames_closed = if closing { frames_closed + 1 } else { 0 };
        }
        (status.playing, status.streamed) = (mixer.playing(), mixer.streamed());
        page.status.set(status);
        if frames_closed >= FRAMES_BEFORE_SLEEP {
            sleep();
            frames_closed = 0;
            status.set_time(clock::read());
        }
    }
}

fn meet_arm9(page: Page) -> &'static Page {
    let (mut before, mut heard) = (0, 0);
    while [before, heard] != HANDSHAKE[1..] {
        // An echo of the last value would say that the page is ready.
        regs::IPCSYNC.set(if heard == HANDSHAKE[2] { 0 } else { heard << 8 });
        (before, heard) = (heard, regs::IPCSYNC.get() & 15);
    }
    let place = Page::ADDRESS as *mut Page;
    // SAFETY: the linker keeps this memory free, and the ARM9 leaves it alone until the echo below.
    let page = unsafe {
        place.write_volatile(page);
        &*place
    };
    regs::IPCSYNC.set(heard << 8 | regs::SYNC_INTERRUPT);
    page
}

/// Stops both processors, with the lights and the amplifier off, until the lid opens.
fn sleep() {
    const BLINK_SLOWLY: u8 = 1 << 4;
    let (interrupts, power) = (regs::IE.get(), spi::power());
    bios::ramp_sound_bias(false);
    spi::set_power(BLINK_SLOWLY);
    regs::IE.set(regs::IRQ_LID);
    regs::IF.set(regs::IRQ_LID);
    // It may have opened by now, and then no interrupt would come.
    if regs::keys() & Status::LID != 0 {
        bios::sleep();
    }
    // libnds waits as long. GBATEK warns that a very short pulse of the backlights cuts the power.
    bios::delay(100_000);
    regs::IE.set(interrupts);
    spi::set_power(power);
    bios::ramp_sound_bias(true);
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
