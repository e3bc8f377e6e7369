//! What the vectors call: interrupts, and faults.

use super::crash::crash;
use super::{stack, trace};
use crate::system::{interrupt, sleep, threads};

core::arch::global_asm!(
    include_str!("vectors.s"),
    interrupt = sym on_interrupt,
    exception = sym on_exception,
);

unsafe extern "C" {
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

impl Frame {
    /// Notes that the program stopped at `place`, for the backtrace.
    fn record(&self, place: usize) {
        let mut registers = [0; 16];
        registers[..13].copy_from_slice(&self.r);
        registers[13..].copy_from_slice(&[self.sp, self.lr, place]);
        trace::record(&registers.map(|register| register as u32));
    }
}

pub(super) fn set_guards() {
    stack::set_canary();
}

#[cold]
#[inline(never)]
fn overflow() -> ! {
    crash(format_args!("{}", stack::overflow_message()))
}

/// The protection unit stops both of these faults as they happen, but older emulators do not have
/// one. There, this finds the damage within a frame.
#[inline(always)]
fn check_guards() {
    // SAFETY: the linker script places each table in memory that is always mapped.
    let word = |table: *const u32, index: usize| unsafe { table.add(index).read_volatile() };
    if stack::touched_canary() {
        overflow();
    }
    if (0..8).any(|i| word(&raw const __itcm_start, i) != word(&raw const __itcm_load, i)) {
        crash(format_args!("a write through a null pointer"));
    }
}

#[unsafe(link_section = ".itcm.interrupt")]
extern "C" fn on_interrupt() {
    if interrupt::dispatch() {
        check_guards();
        sleep::attend();
        // SAFETY: this is the vector.
        unsafe { threads::end_frame() };
    }
}

extern "C" fn on_exception(exception: Exception, frame: &mut Frame, status: u32) {
    let thumb = status & 1 << 5 != 0;
    let width = if thumb { 2 } else { 4 };
    let before = |bytes: usize| frame.resume.wrapping_sub(bytes);
    let (cause, place) = match exception {
        Exception::NullCall => ("", 0),
        Exception::StackOverflow => ("", trace::interrupted()),
        Exception::Undefined => ("undefined instruction", before(width)),
        Exception::Swi => ("BIOS call, which this runtime does not serve,", before(width)),
        Exception::PrefetchAbort => ("breakpoint or jump outside the program", before(4)),
        Exception::DataAbort => ("access through a null or stray pointer", before(8)),
    };

    #[cfg(feature = "semihosting")]
    if matches!(exception, Exception::Undefined | Exception::PrefetchAbort)
        && super::semihosting::is_call(place, thumb)
    {
        check_guards();
        // SAFETY: `cortex-m-semihosting` makes the call, and vouches for its argument.
        frame.r[0] = unsafe { super::semihosting::serve(frame.r[0], frame.r[1]) };
        frame.resume = place + width;
        return;
    }

    frame.record(place);
    if matches!(exception, Exception::StackOverflow) || stack::is_nearly_full(frame.sp) {
        overflow();
    }
    check_guards();
    if matches!(exception, Exception::NullCall) {
        crash(format_args!("a call to address 0, from {:#010x}", frame.lr));
    }
    let Frame { sp, lr, r: [r0, r1, r2, r3, ..], .. } = *frame;
    crash(format_args!(
        "{cause} at {place:#010x}\n\nlr {lr:#010x}  sp {sp:#010x}\n\
         r0 {r0:#010x}  r1 {r1:#010x}\nr2 {r2:#010x}  r3 {r3:#010x}"
    ));
}
