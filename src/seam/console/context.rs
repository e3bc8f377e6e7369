//! A stack of its own for other work, and changing to it.

use alloc::alloc::{alloc, dealloc, handle_alloc_error};
use core::alloc::Layout;
use core::arch::asm;
use core::cell::UnsafeCell;

use crate::math::unit::hardware::Inputs;

core::arch::global_asm!(include_str!("context.s"));

unsafe extern "C" {
    static __stack_limit: [usize; 2];
}

/// The smallest protection region.
const SMALLEST_GUARD: usize = 4096;
const CANARY: [u32; 4] = [0x57AC_CA9A; 4];
/// The canary, and room for the interrupt dispatcher, as in rt/vectors.s.
const RESERVE: usize = 192;
/// What `__ferrids_switch` pops.
const REGISTERS: usize = 3;

/// context.s reads and writes these.
#[repr(C)]
struct Saved {
    limit: usize,
    top: usize,
    pointer: usize,
}

/// A stack, and where its work has got to.
pub(crate) struct Context {
    saved: UnsafeCell<Saved>,
    /// The protection region that forbids what is below it, or 0 if it needs none.
    region: UnsafeCell<usize>,
    /// Whether it does without that while another stack has it.
    is_modest: bool,
    /// The guard, which is as large as the alignment, and then the stack. `main`'s is not ours.
    block: Option<(*mut u8, Layout)>,
}

fn region() -> usize {
    let region;
    // SAFETY: it only reads.
    unsafe { asm!("mrc p15, 0, {}, c6, c7, 0", out(reg) region, options(nomem, nostack)) };
    region
}

/// # Safety
/// Nothing may use the memory that it covers.
unsafe fn set_region(region: usize) {
    // SAFETY: the caller vouches for it.
    unsafe { asm!("mcr p15, 0, {}, c6, c7, 0", in(reg) region, options(nostack)) };
}

impl Context {
    pub(crate) const fn of_main() -> Self {
        let saved = UnsafeCell::new(Saved { limit: 0, top: 0, pointer: 0 });
        Self { saved, region: UnsafeCell::new(0), is_modest: false, block: None }
    }

    /// Notes how the running stack is guarded, before the first switch from it.
    pub(crate) fn adopt(&self) {
        // SAFETY: nothing else is using it yet, and rt/vectors.s defines the bounds.
        unsafe {
            let [limit, top] = (&raw const __stack_limit).read_volatile();
            self.saved.get().write(Saved { limit, top, pointer: 0 });
            self.region.get().write(region());
        }
    }

    /// The first switch to it calls `entry`, with interrupts masked.
    pub(crate) fn new(bytes: usize, entry: fn() -> !, is_modest: bool) -> Self {
        let guard = 1 << (bytes / 4).max(SMALLEST_GUARD).ilog2();
        let size = (guard + RESERVE + bytes).next_multiple_of(32);
        let layout = Layout::from_size_align(size, guard).expect("the stack is too large");
        // SAFETY: its size is not zero.
        let block = unsafe { alloc(layout) };
        if block.is_null() {
            handle_alloc_error(layout);
        }
        let (start, mut registers) = (block.expose_provenance(), [0; REGISTERS]);
        registers[REGISTERS - 1] = entry as usize;
        // SAFETY: both are within the block, and aligned.
        unsafe {
            block.add(guard).cast::<[u32; 4]>().write(CANARY);
            block.add(size).cast::<[usize; REGISTERS]>().sub(1).write(registers);
        }
        let (limit, top) = (start + guard + RESERVE, start + size);
        let saved = UnsafeCell::new(Saved { limit, top, pointer: top - size_of_val(&registers) });
        let region = UnsafeCell::new(start | (guard.ilog2() as usize - 1) << 1 | 1);
        Self { saved, region, is_modest, block: Some((block, layout)) }
    }

    /// Whether its work has kept within it. Only an emulator with no protection unit lets it not.
    #[inline(always)]
    pub(crate) fn is_intact(&self) -> bool {
        self.block.is_none_or(|(block, layout)| {
            // SAFETY: the canary is within the block, above the guard.
            let canary = unsafe { block.add(layout.align()).cast::<[u32; 4]>().read_volatile() };
            canary.iter().all(|&word| word == CANARY[0])
        })
    }

    /// Goes on with other work, and returns when something switches back.
    ///
    /// # Safety
    /// This one is running, the other is not, and interrupts are masked. Neither may move.
    #[inline(always)]
    pub(crate) unsafe fn switch_to(&self, other: &Self) {
        // SAFETY: a guard is never used, and the caller vouches for the rest.
        unsafe {
            // Emulators are slow to change a region, so it stays as it is wherever it can.
            let wanted = other.region.get().read();
            if wanted != 0 && wanted != region() && !(other.is_modest && region() != 0) {
                set_region(wanted);
            }
            asm!(
                "bl __ferrids_switch",
                inout("r0") self.saved.get() => _,
                inout("r1") other.saved.get() => _,
                out("r4") _, out("r5") _, out("r7") _, out("r8") _, out("r9") _, out("r10") _,
                clobber_abi("C"),
            );
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        let Some((block, layout)) = self.block else { return };
        // SAFETY: it is not running, so its guard can go, and the block is from `new`.
        unsafe {
            if region() == *self.region.get_mut() {
                set_region(0);
            }
            dealloc(block, layout);
        }
    }
}

/// Runs `switch` at the end of an interrupt, in such a way that others can come before it returns.
///
/// # Safety
/// It must be called from the interrupt's vector.
#[inline(always)]
pub(crate) unsafe fn from_interrupt(switch: impl FnOnce()) {
    let (inputs, mut held) = (Inputs::read(), [0usize; 7]);
    // SAFETY: all that the interrupt mode holds moves to the running stack, and back before it is needed.
    unsafe {
        asm!(
            "msr cpsr_c, #0xD2", "pop {{r0-r5}}", "mrs r12, spsr", "msr cpsr_c, #0xDF",
            out("r0") held[0], out("r1") held[1], out("r2") held[2], out("r3") held[3],
            out("r4") held[4], out("r5") held[5], out("r12") held[6],
            options(nostack, preserves_flags),
        );
        switch();
        inputs.write();
        asm!(
            "msr cpsr_c, #0xD2", "push {{r0-r5}}", "msr spsr_fsxc, r12", "msr cpsr_c, #0xDF",
            in("r0") held[0], in("r1") held[1], in("r2") held[2], in("r3") held[3],
            in("r4") held[4], in("r5") held[5], in("r12") held[6],
            options(nostack, preserves_flags),
        );
    }
    Inputs::settle();
}
