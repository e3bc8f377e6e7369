//! Keeps a core's chatter out of the tool's output, which is the ROM's log alone.

use std::io::{self, Write};

/// Runs `call` with the process's standard output and error discarded.
pub fn silently<R>(call: impl FnOnce() -> R) -> R {
    const STREAMS: [libc::c_int; 2] = [1, 2];
    let nowhere = if cfg!(windows) { c"NUL" } else { c"/dev/null" };
    // A failure to write will show at the next write.
    let _ = io::stdout().flush();
    // SAFETY: these calls only rearrange descriptors, and each one that is opened is closed. If one
    // fails, it returns -1, which the next refuses, and the stream is left alone.
    unsafe {
        let sink = libc::open(nowhere.as_ptr(), libc::O_WRONLY);
        let saved = STREAMS.map(|stream| libc::dup(stream));
        STREAMS.into_iter().for_each(|stream| _ = libc::dup2(sink, stream));
        let result = call();
        libc::fflush(std::ptr::null_mut());
        for (stream, saved) in STREAMS.into_iter().zip(saved) {
            libc::dup2(saved, stream);
            libc::close(saved);
        }
        libc::close(sink);
        result
    }
}
