//! The game's stack: its bounds, and the large one in main RAM that a game may ask for.

#[cfg(ds)]
pub use console::run_on_large_stack;
#[cfg(ds)]
pub(super) use console::{bounds, is_nearly_full, overflow_message, set_canary, touched_canary};

/// The smallest protection region.
const SMALLEST_GUARD: usize = 4096;

/// The bytes to reserve for a stack, with the canary and the interrupt dispatcher's room below it,
/// and a cache line above it.
pub const fn stack_bytes(stack: usize) -> usize {
    assert!(
        stack >= 4096 && stack < 4 << 20,
        "`stack` is in bytes: at least 4 KiB, and less than main RAM's 4 MiB"
    );
    stack.next_multiple_of(32) + 256 + 32
}

/// The bytes to forbid below a stack.
pub const fn guard_bytes(stack: usize, guard: &[usize]) -> usize {
    let guard = match guard {
        [guard, ..] => *guard,
        [] if stack < 8 * SMALLEST_GUARD => SMALLEST_GUARD,
        [] => 1 << (stack / 8).ilog2(),
    };
    assert!(
        guard.is_power_of_two() && guard >= SMALLEST_GUARD && guard <= 1 << 20,
        "`guard` is in bytes: a power of two, from 4 KiB to 1 MiB"
    );
    guard
}

#[cfg(ds)]
mod console {
    use core::ops::Range;
    use core::sync::atomic::Ordering::Relaxed;

    use crate::Ds;
    use crate::debug::snapshot::{self, CANARY, LargeStack};
    use crate::system::threads::{MAIN, RUNNING, SCHEDULER};

    const CANARY_WORDS: usize = 16;

    unsafe extern "C" {
        static mut __stack_floor: [u32; CANARY_WORDS];
        static mut __stack_ceiling: u32;
        static mut __stack_guard: u32;
        static __stack_top: u32;
        static __stack_limit: [usize; 2];
    }

    /// The stack that is running.
    #[inline(always)]
    pub(in crate::rt) fn bounds() -> Range<usize> {
        if SCHEDULER.get().is_none() {
            return (&raw const __stack_floor).addr()..(&raw const __stack_ceiling).addr();
        }
        // SAFETY: vectors.s defines them, with the first 192 bytes above the floor.
        let [limit, top] = unsafe { (&raw const __stack_limit).read_volatile() };
        limit - 192..top
    }

    /// A push that faults leaves the pointer up to 16 registers short of the end.
    pub(in crate::rt) fn is_nearly_full(pointer: usize) -> bool {
        pointer < bounds().start + 64
    }

    pub(in crate::rt) fn overflow_message() -> &'static str {
        if let Some(scheduler) = SCHEDULER.get()
            && RUNNING.load(Relaxed) != MAIN
            && !touched_canary()
        {
            return scheduler.overflow;
        }
        // The optimiser takes two symbols for two places.
        if core::hint::black_box((&raw const __stack_ceiling).addr())
            == (&raw const __stack_top).addr()
        {
            snapshot::DTCM_OVERFLOW
        } else {
            snapshot::LARGE_OVERFLOW
        }
    }

    pub(in crate::rt) fn set_canary() {
        // SAFETY: the stack has barely started, at its other end.
        unsafe { (&raw mut __stack_floor).write_volatile([CANARY; CANARY_WORDS]) };
    }

    #[inline(always)]
    pub(in crate::rt) fn touched_canary() -> bool {
        let canary = (&raw const __stack_floor).cast::<u32>();
        // SAFETY: the canary is above the guard, in memory that is always mapped.
        (0..CANARY_WORDS).any(|index| unsafe { canary.add(index).read_volatile() } != CANARY)
    }

    /// Arms the guard, and calls `main` on the stack above it.
    ///
    /// # Safety
    /// The program must have reserved that stack as `__entry!` does, and not be running on it.
    pub unsafe fn run_on_large_stack(ds: Ds, main: fn(Ds) -> !) -> ! {
        struct Shared(LargeStack<*mut u32>);
        // SAFETY: nothing writes it.
        unsafe impl Sync for Shared {}
        static STACK: Shared = Shared(LargeStack {
            magic: snapshot::LARGE_STACK_MAGIC,
            guard: &raw mut __stack_guard,
            floor: (&raw mut __stack_floor).cast(),
            top: &raw mut __stack_ceiling,
        });

        extern "C" fn enter(arguments: *const (Ds, fn(Ds) -> !)) -> ! {
            // SAFETY: these are the arguments below, whose stack is left as it is.
            let (ds, main) = unsafe { arguments.read() };
            main(ds)
        }

        // The tool reads it, so the optimiser must leave it in the ROM.
        let LargeStack { guard, floor, top, .. } = core::hint::black_box(&STACK).0;
        let size = floor.addr() - guard.addr();
        let arguments = (ds, main);
        // SAFETY: the guard, the stack and the word above it are reserved, and the guard is aligned
        // to its size. Start-up leaves region 7, which wins over the rest, with no permissions.
        unsafe {
            (0..size / 4).for_each(|index| guard.add(index).write_volatile(CANARY));
            top.write_volatile(CANARY);
            core::arch::asm!(
                "mcr p15, 0, r1, c6, c7, 0",
                "mov sp, r2",
                "mov lr, #0",
                "b {enter}",
                enter = sym enter,
                in("r0") &raw const arguments,
                in("r1") guard.addr() | (size.ilog2() as usize - 1) << 1 | 1,
                in("r2") top,
                options(noreturn),
            )
        }
    }
}
