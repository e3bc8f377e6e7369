//! The report of a panic or a fault, in the log and on screen.

use core::fmt::{Arguments, Write};
use core::panic::PanicInfo;
use core::sync::atomic::{AtomicBool, Ordering};

use crate::debug::link::{self, Status};
use crate::debug::{self, Log};
use crate::system::{cpu, dma};
use crate::video::console::TextGrid;

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    crash(format_args!("{info}"))
}

#[cold]
pub(super) fn crash(message: Arguments<'_>) -> ! {
    static REPORTING: AtomicBool = AtomicBool::new(false);

    cpu::mask_interrupts();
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
