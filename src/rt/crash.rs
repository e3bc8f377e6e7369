//! The report of a panic or a fault, in the log and on screen.

use core::fmt::{Arguments, Write};
use core::panic::PanicInfo;
use core::sync::atomic::{AtomicBool, Ordering};

use super::stack;
use super::trace::{self, Addresses};
use crate::debug::snapshot::ADDRESSES;
use crate::system::exit::stop;
use crate::system::link::{self, Status};
use crate::system::log::Log;
use crate::system::{cpu, dma};

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    // With no protection unit, an overflow loses values unseen, and the panic may come of that.
    if stack::touched_canary() {
        crash(format_args!("{}\nafter that, it {info}", stack::overflow_message()));
    }
    crash(format_args!("{info}"))
}

#[cold]
#[inline(never)]
pub(super) fn crash(message: Arguments<'_>) -> ! {
    type Report = extern "C" fn(*const ()) -> !;
    unsafe extern "C" {
        fn __leave_game_stack(argument: *const (), then: Report) -> !;
    }
    extern "C" fn resume(message: *const ()) -> ! {
        // SAFETY: this is the message below, whose stack is left as it is.
        report(unsafe { *message.cast() })
    }
    cpu::mask_interrupts();
    let mut registers = [0; 16];
    // SAFETY: this only fills the array.
    unsafe {
        core::arch::asm!(
            "stm r0, {{r0-r12}}",
            "str sp, [r0, #52]",
            "adr r1, .",
            "str r1, [r0, #60]",
            in("r0") &raw mut registers,
            out("r1") _,
            options(nostack, preserves_flags),
        );
    }
    trace::record(&registers);
    // SAFETY: interrupts are masked, and nothing returns to the old stack.
    unsafe { __leave_game_stack((&raw const message).cast(), resume) }
}

fn report(message: Arguments<'_>) -> ! {
    static REPORTING: AtomicBool = AtomicBool::new(false);

    // Formatting the message can itself panic. The report then ends where it had got to.
    if !REPORTING.load(Ordering::Relaxed) {
        REPORTING.store(true, Ordering::Relaxed);
        dma::stop_all();
        link::begin_crash_report();
        let _ = writeln!(Log, "{message}{ADDRESSES}{Addresses}");
        super::show_crash(format_args!("{message}{ADDRESSES}{Addresses}"));
    }
    if link::has_reader() {
        // SAFETY: the message has been written, and the program ends here.
        unsafe { trace::copy_dtcm() };
    }
    stop(Status::Crashed)
}
