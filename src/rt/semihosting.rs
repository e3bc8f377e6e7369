//! Answers `cortex-m-semihosting`, since no debugger is there to. Output goes to the log.

use core::ffi::CStr;

use cortex_m_semihosting::debug::Exception;
use cortex_m_semihosting::nr;

use crate::debug::{self, Exit, link};

/// Whether the instruction at `place` is `bkpt #0xab`. The console raises a prefetch abort for it,
/// and some emulators an undefined instruction.
pub(super) fn is_call(place: usize, thumb: bool) -> bool {
    // SAFETY: ITCM and main RAM are always readable, and the processor keeps `place` aligned.
    (0x01FF_8000..0x0240_0000).contains(&place)
        && unsafe {
            if thumb {
                *(place as *const u16) == 0xBEAB
            } else {
                *(place as *const u32) == 0xE120_0A7B
            }
        }
}

/// Runs an operation, and returns its result. There are no files: only the terminal opens.
///
/// # Safety
/// `argument` must be what Arm's semihosting specification asks for that operation.
pub(super) unsafe fn serve(operation: usize, argument: usize) -> usize {
    const TERMINAL: usize = 1;
    const FAILED: usize = usize::MAX;

    // SAFETY: the caller vouches for every pointer that the operation names.
    unsafe {
        let field = |index: usize| *(argument as *const usize).add(index);
        let bytes = |start: usize, length: usize| core::slice::from_raw_parts(start as _, length);
        match operation {
            nr::OPEN if bytes(field(0), field(2)) == b":tt" => return TERMINAL,
            nr::CLOSE if field(0) == TERMINAL => {}
            nr::WRITE if field(0) == TERMINAL => link::write(bytes(field(1), field(2))),
            nr::WRITEC => link::write(bytes(argument, 1)),
            nr::WRITE0 => link::write(CStr::from_ptr(argument as _).to_bytes()),
            nr::REPORT_EXCEPTION if argument == Exception::ApplicationExit as usize => {
                debug::exit(Exit::Success)
            }
            nr::REPORT_EXCEPTION => debug::exit(Exit::Failure),
            _ => return FAILED,
        }
    }
    0
}
