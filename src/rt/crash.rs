//! The report of a panic or a fault, in the log and on screen.

use core::fmt::{Arguments, Write};
use core::panic::PanicInfo;
use core::sync::atomic::{AtomicBool, Ordering};

use crate::debug::link::{self, Status};
use crate::debug::{self, Log};
use crate::system::{cpu, dma};
use crate::video::two_d::console::TextGrid;

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    crash(format_args!("{info}"))
}

#[cold]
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
        let _ = writeln!(Log, "{message}");
        let _ = write!(TextGrid::seize_sub_screen(), "The game has stopped.\n\n{message}");
    }
    debug::stop(Status::Crashed)
}
