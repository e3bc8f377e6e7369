//! Turning a decoder's panic into an error.

use std::cell::Cell;
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};

const FAILED: &str = "the converter failed on something in it; try exporting it again, or in \
                      another format";

/// How many guards are open in all threads, and in this one.
static OPEN: AtomicUsize = AtomicUsize::new(0);
thread_local!(static OPEN_HERE: Cell<usize> = const { Cell::new(0) });

/// Runs a conversion of `file`. A panic in it prints nothing, and is an error that names the file.
/// Write results only at its end, or after it.
pub fn guarded<T>(file: &Path, convert: impl FnOnce() -> Result<T>) -> Result<T> {
    caught(convert).with_context(|| file.display().to_string())?
}

/// The work's result, or an error with no file's name if it panics.
pub(crate) fn caught<T>(work: impl FnOnce() -> T) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // Rayon hands a worker's panic to the thread that waits for it.
            let is_helping =
                rayon::current_thread_index().is_some() && OPEN.load(Ordering::SeqCst) > 0;
            if !(is_helping || OPEN_HERE.get() > 0) || env::var_os("FERRIDS_PANICS").is_some() {
                usual(panic);
            }
        }));
    });
    OPEN.fetch_add(1, Ordering::SeqCst);
    OPEN_HERE.set(OPEN_HERE.get() + 1);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    OPEN_HERE.set(OPEN_HERE.get() - 1);
    OPEN.fetch_sub(1, Ordering::SeqCst);
    result.ok().context(FAILED)
}
