//! Tests that run on the emulated ARM9, with `cargo ferrids test`.

#![no_std]
#![no_main]

mod maths;
mod runtime;

ferrids::test_main!();
