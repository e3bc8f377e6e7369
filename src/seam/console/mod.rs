//! The seam in a ROM.

pub(crate) mod bus;
pub(crate) mod cache;
#[cfg(feature = "alloc")]
pub(crate) mod context;
#[cfg(feature = "alloc")]
mod counted;
pub(crate) mod cpu;
pub(crate) mod fifo;
#[cfg(feature = "alloc")]
pub(crate) mod heap;

use core::ops::Deref;

#[cfg(feature = "alloc")]
pub(crate) use counted::Counted;

/// There is one console, so this is the static itself.
#[repr(transparent)]
pub(crate) struct Local<T>(T);

impl<T> Local<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Local<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// There is only the console's.
#[derive(Clone, Copy)]
pub(crate) struct Socket;

impl Socket {
    pub(crate) const CONSOLE: Self = Self;

    #[inline(always)]
    pub(crate) fn is_console(self) -> bool {
        true
    }

    #[inline(always)]
    pub(crate) fn with<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// The program's code and constants. No loader patches those.
#[cfg(feature = "wireless")]
pub(crate) fn program() -> &'static [u32] {
    unsafe extern "C" {
        static __text_start: [u32; 0];
        static __rodata_end: [u32; 0];
    }
    let (start, end) = ((&raw const __text_start).addr(), (&raw const __rodata_end).addr());
    // SAFETY: linker/arm9.ld puts the constants straight after the code, and nothing writes either.
    unsafe { core::slice::from_raw_parts(start as *const u32, (end - start) / 4) }
}

/// Declares a function that, if a game can reach it, gives the ARM7's program an optional part.
///
/// The tool looks for the symbol, `__ferrids_arm7_NAME`, which the linker drops with its last use.
macro_rules! part {
    (fn $function:ident = $symbol:ident) => {
        core::arch::global_asm!(
            concat!(".pushsection .rodata.", stringify!($symbol), ", \"a\""),
            concat!(".global ", stringify!($symbol)),
            concat!(stringify!($symbol), ": .byte 0"),
            ".popsection",
        );

        #[inline(always)]
        fn $function() {
            unsafe extern "C" {
                static $symbol: u8;
            }
            // SAFETY: it is defined above.
            unsafe { (&raw const $symbol).read_volatile() };
        }
    };
}

pub(crate) use part;
