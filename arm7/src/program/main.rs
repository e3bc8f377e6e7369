//! The ARM7's program: it silences what a loader left running, and sleeps.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
core::arch::global_asm!(
    ".section .text._start, \"ax\"",
    ".global _start",
    "_start:",
    "mov r0, #0x04000000",
    "mov r1, #0",
    "str r1, [r0, #0x208]",
    "str r1, [r0, #0x210]",
    "str r1, [r0, #0x500]",
    ".irp control, 0xB8, 0xC4, 0xD0, 0xDC",
    "str r1, [r0, #\\control]",
    ".endr",
    "msr cpsr_c, #0xD3",
    "ldr sp, =__stack_top",
    // The BIOS runs its functions in system mode, on that mode's stack.
    "msr cpsr_c, #0xDF",
    "ldr sp, =__stack_top - 64",
    "1: swi 0x060000",
    "b 1b",
);

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[cfg(not(target_os = "none"))]
fn main() {
    eprintln!("This program runs on the DS's ARM7. `cargo ferrids build` puts it in a ROM.");
}
