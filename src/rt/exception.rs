//! What the vectors call: interrupts, and faults.

use super::crash::crash;
use crate::system::interrupt;

core::arch::global_asm!(
    include_str!("vectors.s"),
    interrupt = sym on_interrupt,
    exception = sym on_exception,
);

unsafe extern "C" {
    static mut __stack_bottom: [u32; 16];
    static __itcm_start: u32;
    static __itcm_load: u32;
}

/// The numbers are those in vectors.s.
#[derive(Clone, Copy)]
#[repr(u32)]
#[expect(dead_code, reason = "assembly makes these")]
enum Exception {
    NullCall = 0,
    Undefined = 1,
    Swi = 2,
    PrefetchAbort = 3,
    DataAbort = 4,
    StackOverflow = 5,
}

/// The interrupted program's registers.
#[repr(C)]
struct Frame {
    sp: usize,
    lr: usize,
    r: [usize; 13],
    /// Where the program resumes: a little past the instruction at fault.
    resume: usize,
}

const CANARY: [u32; 16] = [0x57AC_CA9A; 16];
const OVERFLOW: &str = "stack overflow: the stack is under 16 KiB, so keep large values in statics";

pub(super) fn set_guards() {
    // SAFETY: the stack has barely started, at the other end of DTCM.
    unsafe { (&raw mut __stack_bottom).write_volatile(CANARY) };
}

/// The protection unit stops both of these faults as they happen, but older emulators do not have
/// one. There, this finds the damage within a frame.
#[inline(always)]
fn check_guards() {
    // SAFETY: the linker script places each table in memory that is always mapped.
    let word = |table: *const u32, index: usize| unsafe { table.add(index).read_volatile() };
    if (0..CANARY.len()).any(|i| word((&raw const __stack_bottom).cast(), i) != CANARY[i]) {
        crash(format_args!("{OVERFLOW}"));
    }
    if (0..8).any(|i| word(&raw const __itcm_start, i) != word(&raw const __itcm_load, i)) {
        crash(format_args!("a write through a null pointer"));
    }
}

#[unsafe(link_section = ".itcm.interrupt")]
extern "C" fn on_interrupt() {
    if interrupt::dispatch() {
        check_guards();
    }
}

extern "C" fn on_exception(exception: Exception, frame: &mut Frame, status: u32) {
    check_guards();
    let thumb = status & 1 << 5 != 0;
    let width = if thumb { 2 } else { 4 };
    let (cause, past) = match exception {
        Exception::NullCall => crash(format_args!("a call to address 0, from {:#010x}", frame.lr)),
        Exception::StackOverflow => crash(format_args!("{OVERFLOW}")),
        Exception::Undefined => ("undefined instruction", width),
        Exception::Swi => ("BIOS call, which this runtime does not serve,", width),
        Exception::PrefetchAbort => ("breakpoint or jump outside the program", 4),
        Exception::DataAbort => ("access through a null or stray pointer", 8),
    };
    let place = frame.resume.wrapping_sub(past);

    #[cfg(feature = "semihosting")]
    if super::semihosting::is_call(place, thumb) {
        // SAFETY: `cortex-m-semihosting` makes the call, and vouches for its argument.
        frame.r[0] = unsafe { super::semihosting::serve(frame.r[0], frame.r[1]) };
        frame.resume = place + width;
        return;
    }

    // A push that faults leaves the pointer up to 16 registers short of the end.
    if frame.sp < (&raw const __stack_bottom).addr() + 64 {
        crash(format_args!("{OVERFLOW} (at {place:#010x})"));
    }
    let Frame { sp, lr, r: [r0, r1, r2, r3, ..], .. } = *frame;
    crash(format_args!(
        "{cause} at {place:#010x}\n\nlr {lr:#010x}  sp {sp:#010x}\n\
         r0 {r0:#010x}  r1 {r1:#010x}\nr2 {r2:#010x}  r3 {r3:#010x}"
    ));
}
