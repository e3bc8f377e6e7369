//! Talking to the developer: the log, the profiler, and ending a run.
//!
//! [`println!`](crate::println) reaches `cargo ferrids run --headless`, and the logs of melonDS and
//! no$gba. A console discards it.

#[doc(hidden)]
pub mod link;
#[cfg(feature = "log")]
pub(crate) mod logger;
mod profiler;
#[doc(hidden)]
pub mod snapshot;

use core::fmt::{self, Write};

use link::Status;
#[cfg(feature = "log")]
pub use logger::set_log_level;

pub use profiler::{Profile, Profiler, Scope};

use crate::regs;
use crate::seam::bus;
use crate::system::{arm7, cpu};

/// How a run ended, for [`exit`]: a ROM that checks something tells a script the result this way.
/// It does not go back to a console's menu.
///
/// ```no_run
/// use ferrids::debug::{Exit, exit};
///
/// fn finish(failures: u32) -> ! {
///     exit(if failures == 0 { Exit::Success } else { Exit::Failure })
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `cargo ferrids run --headless` succeeds.
    Success,
    /// `cargo ferrids run --headless` fails.
    Failure,
}

/// Ends a headless run. Anywhere else the program stops, with its last picture on screen.
pub fn exit(how: Exit) -> ! {
    cpu::report_exit(how == Exit::Success);
    stop(match how {
        Exit::Success => Status::Succeeded,
        Exit::Failure => Status::Failed,
    })
}

pub(crate) fn stop(status: Status) -> ! {
    // SAFETY: nothing runs after this.
    unsafe { regs::IME.write(0) };
    arm7::silence();
    link::report(status);
    loop {
        cpu::halt();
    }
}

pub(crate) struct Log;

impl Write for Log {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        link::write(text.as_bytes());
        Ok(())
    }
}

#[doc(hidden)]
pub fn print(text: fmt::Arguments<'_>) {
    if !bus::has_console() {
        return bus::print_without_console(text);
    }
    // Only a faulty `Display` can fail, and a log has nowhere to say so.
    let _ = Log.write_fmt(text);
}

/// Writes to the log. On the host, outside a `host::Machine`, this is the standard `print!`.
#[macro_export]
macro_rules! print {
    ($($format:tt)*) => { $crate::__private::print(::core::format_args!($($format)*)) };
}

/// Writes a line to the log, as [`print!`] does.
#[doc(alias("nocashMessage", "consoleDebugInit"))]
#[macro_export]
macro_rules! println {
    () => { $crate::print!("\n") };
    ($($format:tt)*) => { $crate::print!("{}\n", ::core::format_args!($($format)*)) };
}
