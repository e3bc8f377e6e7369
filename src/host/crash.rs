//! A game's panic. As on a console, nothing is dropped while the power is on.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell;
use std::backtrace::Backtrace;
use std::panic::{self, PanicHookInfo};
use std::sync::Once;

use crate::board::Ending;
use crate::seam::{cpu, host};
use crate::system::TICKS_PER_FRAME;

/// The crates whose functions are not the game's.
const OTHERS: [&str; 6] = ["ferrids", "ferrids_arm7", "core", "alloc", "std", "__rustc"];

std::thread_local!(static RELEASED: Cell<bool> = const { Cell::new(false) });

/// Leaves the panics of other threads to whatever had them before.
pub(super) fn catch_panics() {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let before = panic::take_hook();
        panic::set_hook(Box::new(move |info| match host::is_board_free() {
            true => host::outside_game(|| crash(info)),
            false => before(info),
        }));
    });
}

fn crash(info: &PanicHookInfo<'_>) {
    cpu::mask_interrupts();
    cpu::report(Ending::Crashed(format!("{info}\n{}", games_calls())));
    crate::system::dma::stop_all();
    crate::rt::show_crash(format_args!("{info}"));
    crate::system::arm7::silence();
    while !RELEASED.get() {
        cpu::wait(TICKS_PER_FRAME.into());
    }
}

/// If this thread has crashed, lets it unwind, and says so. Its console must be off. A thread that stayed
/// in the panic's hook would keep the test harness from ending.
pub(super) fn release() -> bool {
    RELEASED.set(std::thread::panicking());
    RELEASED.get()
}

/// The game's own part of the backtrace, from the innermost call.
pub(super) fn games_calls() -> String {
    let (trace, mut calls) = (Backtrace::force_capture().to_string(), String::new());
    let sdk = concat!(env!("CARGO_MANIFEST_DIR"), "/src/");
    let mut function = "";
    for line in trace.lines().map(str::trim) {
        let Some(place) = line.strip_prefix("at ") else {
            function = line.split_once(": ").map_or(line, |(_, name)| name);
            continue;
        };
        let owner = function.trim_start_matches(['<', '&']).split("::").next().unwrap_or("");
        let is_library = place.starts_with(sdk) || place.contains("/library/");
        if !OTHERS.contains(&owner) && !is_library && place.contains(".rs:") {
            calls += &format!("  in {function} at {}\n", place.trim_start_matches("./"));
        }
    }
    calls
}
