//! How far a macro's bake has got.

use std::env;
use std::fs::File;
use std::io::Write;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use ferrids_host::WATCHED_VARIABLE;

/// A bake that is quicker than this says nothing.
const QUIET: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(200);

/// A line on the terminal, in the place of cargo's own bar. Cargo would keep whatever went to
/// standard error, and show it again in each later build.
pub(super) struct Meter<'a> {
    file: &'a str,
    terminal: Option<File>,
    /// When to write next, and whether there is a line to clear.
    state: Mutex<(Instant, bool)>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        let path = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };
        let open = |_| File::options().write(true).open(path).ok();
        let terminal = env::var_os(WATCHED_VARIABLE).and_then(open);
        Self { file, terminal, state: Mutex::new((Instant::now() + QUIET, false)) }
    }

    pub(super) fn show(&self, done: u64, total: u64) {
        if let Some(mut terminal) = self.terminal.as_ref()
            && let Ok(mut state) = self.state.try_lock()
            && Instant::now() >= state.0
        {
            let percent = 100 * done / total.max(1);
            let line = format!("\x1b[K{:>12} {} {percent}%\r", "Baking", self.file);
            *state = (Instant::now() + PAUSE, terminal.write_all(line.as_bytes()).is_ok());
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        if let (Some(terminal), Ok((_, true))) = (&mut self.terminal, self.state.get_mut()) {
            _ = terminal.write_all(b"\x1b[K");
        }
    }
}
