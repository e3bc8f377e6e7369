//! Where a crash happened: a snapshot for the tool to unwind, and addresses for the screen.

use core::fmt::{self, Display, Formatter};

use super::stack;
use crate::debug::snapshot::{self, Snapshot};
use crate::system::threads::SCHEDULER;

/// Six rows of the screen.
const MOST_ADDRESSES: usize = 24;

#[unsafe(export_name = "__ferrids_snapshot")]
static mut SNAPSHOT: Snapshot = Snapshot { registers: [0; 16], dtcm_copy: 0 };

unsafe extern "C" {
    static __itcm_start: u8;
    static __itcm_end: u8;
    static __text_start: u8;
    static __text_end: u8;
    static __bss_end: u8;
    static __ram_end: u8;
    static __stack_bottom: u8;
    static __dtcm_end: u8;
    static __irq_return: u8;
    static __irq_resume: usize;
}

fn registers() -> [u32; 16] {
    // SAFETY: only a crash touches the snapshot, with interrupts masked.
    unsafe { (&raw const SNAPSHOT.registers).read_volatile() }
}

/// Keeps the registers of the first crash. Reporting it can cause another.
pub(super) fn record(at_fault: &[u32; 16]) {
    if registers()[13] == 0 {
        // SAFETY: as in `registers`.
        unsafe { (&raw mut SNAPSHOT.registers).write_volatile(*at_fault) };
    }
}

/// The instruction that the latest interrupt came before.
pub(super) fn interrupted() -> usize {
    // SAFETY: it is a word of the interrupt mode's stack.
    unsafe { (&raw const __irq_resume).read_volatile() }
}

/// Copies DTCM over the heap, where the tool can see it.
///
/// # Safety
/// Nothing may use the heap again.
pub(super) unsafe fn copy_dtcm() {
    let (dtcm, mut heap) = (&raw const __stack_bottom, &raw const __bss_end);
    let size = (&raw const __dtcm_end).addr() - dtcm.addr();
    if SCHEDULER.get().is_some() {
        // SAFETY: this lifts a job's guard, which may be in the way. No stack but this one is used again.
        unsafe { core::arch::asm!("mcr p15, 0, {}, c6, c7, 0", in(reg) 0, options(nostack)) };
        // A job's stack is in the heap, and the tool needs that too.
        if stack::bounds().start.wrapping_sub(heap.addr()) < size {
            heap = heap.with_addr(stack::bounds().end);
        }
    }
    if (&raw const __ram_end).addr() >= heap.addr() + size {
        let [from, to] = core::hint::black_box([dtcm, heap]);
        // SAFETY: the heap is large enough, and the caller gives it up.
        unsafe {
            to.cast_mut().copy_from_nonoverlapping(from, size);
            (&raw mut SNAPSHOT.dtcm_copy).write_volatile(to.expose_provenance() as u32);
        }
    }
}

fn follows_a_call(address: usize) -> bool {
    let call = address.wrapping_sub(4);
    let within = |start: *const u8, end: *const u8| (start.addr()..end.addr()).contains(&call);
    call.is_multiple_of(4)
        && (within(&raw const __text_start, &raw const __text_end)
            || within(&raw const __itcm_start, &raw const __itcm_end))
        // SAFETY: it is an aligned word of the program.
        && snapshot::is_call(unsafe { (call as *const u32).read_volatile() })
}

/// Prints the place of the crash, then what look like return addresses, innermost first. The ROM
/// has no tables to unwind with, so some are left over from calls that have returned.
pub(super) struct Addresses;

impl Display for Addresses {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [.., sp, lr, pc] = registers().map(|register| register as usize);
        let stack = stack::bounds();
        let words = (sp.max(stack.start) & !3..stack.end).step_by(4);
        // SAFETY: each is an aligned word of the stack.
        let words = words.map(|place| unsafe { (place as *const usize).read_volatile() });

        let (mut count, mut last) = (0, usize::MAX);
        let mut show = |address: usize| {
            // Recursion would fill the screen with one address.
            if address == last || count == MOST_ADDRESSES {
                return Ok(());
            }
            let gap = if count % 4 != 0 {
                " "
            } else if count != 0 {
                "\n"
            } else {
                ""
            };
            (count, last) = (count + 1, address);
            write!(f, "{gap}{address:07x}")
        };
        show(pc)?;
        for address in core::iter::once(lr).chain(words).filter(|&word| follows_a_call(word)) {
            show(address)?;
            if address == (&raw const __irq_return).addr() {
                show(interrupted())?;
            }
        }
        Ok(())
    }
}
