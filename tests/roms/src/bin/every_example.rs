//! Every example in one ROM, since linking each by itself would take minutes.

#![no_std]
#![no_main]

// It stands in for ferrids, as tests/examples/main.rs does.
extern crate alloc;
extern crate ferrids as sdk;
extern crate self as ferrids;

pub use sdk::*;

/// Names an example's `main`.
#[macro_export]
macro_rules! __entry {
    ($main:expr, $($settings:tt)*) => {
        pub const ENTRY: fn($crate::Ds) -> ! = $main;
    };
}

/// A caption finds its source from the examples' own package.
macro_rules! env {
    ("CARGO_MANIFEST_DIR") => {
        concat!(core::env!("CARGO_MANIFEST_DIR"), "/../..")
    };
}

#[path = "../../../examples/programs.rs"]
mod programs;

include!("../choice.rs");

sdk::__entry!(|ds| chosen(programs::ALL)(ds), "This is a Nintendo DS program.");
