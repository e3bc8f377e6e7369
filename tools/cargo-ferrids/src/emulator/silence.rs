//! Keeps a core's chatter out of the tool's output, which is the ROM's log alone.

use std::io::{self, Write};

const STREAMS: [libc::c_int; 2] = [1, 2];

/// Runs `call` with the process's standard output and error discarded.
pub fn silently<R>(call: impl FnOnce() -> R) -> R {
    // A failure to write will show at the next write.
    let _ = io::stdout().flush();
    discarding(call)
}

#[cfg(unix)]
fn discarding<R>(call: impl FnOnce() -> R) -> R {
    // SAFETY: these calls only rearrange descriptors, and each one that is opened is closed. If one
    // fails, it returns -1, which the next refuses, and the stream is left alone.
    unsafe {
        let sink = libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY);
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

/// Rust asks Windows for the standard handles at each write, but a C runtime takes them once, as it
/// is loaded, and a core may bring its own. So the tool's C runtime is silenced for good, and one
/// that loads during a call takes a handle to nowhere.
#[cfg(windows)]
fn discarding<R>(call: impl FnOnce() -> R) -> R {
    use std::fs::File;
    use std::os::windows::io::{AsHandle, AsRawHandle, OwnedHandle, RawHandle};
    use std::sync::LazyLock;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn SetStdHandle(which: u32, handle: RawHandle) -> i32;
    }
    const OUTPUT_AND_ERROR: [u32; 2] = [(-11_i32).cast_unsigned(), (-12_i32).cast_unsigned()];

    static HANDLES: LazyLock<Option<(File, [OwnedHandle; 2])>> = LazyLock::new(|| {
        let nowhere = File::options().write(true).open("NUL").ok()?;
        // Copies, since `dup2` closes the first ones.
        let output = io::stdout().as_handle().try_clone_to_owned().ok()?;
        let error = io::stderr().as_handle().try_clone_to_owned().ok()?;
        // SAFETY: these calls only rearrange descriptors. This runtime aborts on a bad one.
        unsafe {
            let sink = libc::open(c"NUL".as_ptr(), libc::O_WRONLY);
            if sink >= 0 {
                STREAMS.into_iter().for_each(|stream| _ = libc::dup2(sink, stream));
            }
        }
        Some((nowhere, [output, error]))
    });

    let Some((nowhere, ours)) = &*HANDLES else { return call() };
    let set = |handles: [RawHandle; 2]| {
        for (which, handle) in OUTPUT_AND_ERROR.into_iter().zip(handles) {
            // SAFETY: the handle belongs to a static, so it is never closed.
            unsafe { SetStdHandle(which, handle) };
        }
    };
    set([nowhere.as_raw_handle(); 2]);
    let result = call();
    set(ours.each_ref().map(AsRawHandle::as_raw_handle));
    result
}
