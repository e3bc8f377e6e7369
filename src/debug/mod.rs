//! Talking to the developer: the log, the profiler, and ending a run.
//!
//! [`println!`](crate::println) reaches `cargo ferrids run --headless`, and the logs of melonDS and
//! no$gba. A console discards it.

#[cfg(feature = "log")]
pub(crate) mod logger;
mod profiler;
#[doc(hidden)]
pub mod snapshot;

#[cfg(feature = "log")]
pub use logger::set_log_level;

pub use profiler::{Profile, Profiler, Scope};

pub use crate::system::exit::{Exit, exit};
#[doc(hidden)]
pub use crate::system::{link, log::print};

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
