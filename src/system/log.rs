//! Text for the developer.

use core::fmt::{self, Write};

use super::link;
use crate::seam::bus;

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
