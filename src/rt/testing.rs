//! The ROM's half of `cargo ferrids test`, which boots it once to list the tests and once for each.

use super::Ds;
use crate::debug::{self, Exit, link};

/// What `#[ferrids::test]` registers.
#[doc(hidden)]
pub struct Test {
    pub name: &'static str,
    pub ignored: bool,
    /// Text that the panic's message must contain, if the test should panic.
    pub should_panic: Option<&'static str>,
    pub run: fn(Ds),
}

fn tests() -> &'static [Test] {
    #[cfg(ds)]
    {
        unsafe extern "C" {
            static __tests_start: u8;
            static __tests_end: u8;
        }
        let (start, end) = (&raw const __tests_start, &raw const __tests_end);
        let count = (end.addr() - start.addr()) / size_of::<Test>();
        // SAFETY: the linker script gathers every `Test` between these two, and nothing else.
        unsafe { core::slice::from_raw_parts(core::hint::black_box(start).cast(), count) }
    }
    #[cfg(not(ds))]
    &[]
}

#[doc(hidden)]
pub fn run_tests(ds: Ds) -> ! {
    match link::chosen_test().checked_sub(1) {
        Some(index) => (tests()[index].run)(ds),
        None => {
            for Test { name, ignored, should_panic, .. } in tests() {
                let (panics, text) = (should_panic.is_some(), should_panic.unwrap_or(""));
                debug::print(format_args!("{name}\t{ignored}\t{panics}\t{text}\0"));
            }
        }
    }
    debug::exit(Exit::Success)
}

/// The entry point of a file of [`#[ferrids::test]`](macro@crate::test) functions.
///
/// `test_main!(stack = 256 * 1024)` gives each test a large stack. It and `guard` mean what they do
/// for [`entry`](macro@crate::entry).
#[macro_export]
macro_rules! test_main {
    ($(stack = $stack:expr $(, guard = $guard:expr)? $(,)?)?) => {
        $crate::__entry!(
            $crate::__private::run_tests,
            "These tests run on the emulator: use `cargo ferrids test`."
            $(, $stack $(, $guard)?)?
        );
    };
}
