//! A raw pointer to the console's memory, which the host does not have. The system stops the process,
//! and this says why.

use core::ffi::{c_int, c_void};
use core::{mem, ptr};
use std::eprintln;

use super::crash::games_calls;

/// Only for a process that is nothing but a game.
pub(super) fn explain_faults() {
    // SAFETY: all zeros are an action, and the handler has the form that `SA_SIGINFO` asks for.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = explain as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESETHAND;
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
    }
}

extern "C" fn explain(_: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system passes the facts of the fault.
    let address = unsafe { (*info).si_addr() }.addr();
    let what = match address {
        0x0400_0000..0x0500_0000 => "a register",
        0x0500_0000..0x0800_0000 => "video memory, where a console ignores a write of one byte",
        _ => "memory that the host does not have",
    };
    // None of this is fit for a signal's handler in general. But the fault was in the game's own
    // code, which holds no lock of the system's, and the process ends either way.
    crate::seam::host::outside_game(|| {
        eprintln!(
            "a raw pointer was used at {address:#010X}, which is {what}. The host follows \
             `regs::read` and `regs::write`, but not a pointer\n{}",
            games_calls()
        );
    });
    // SAFETY: nothing is left to do.
    unsafe { libc::_exit(1) }
}
