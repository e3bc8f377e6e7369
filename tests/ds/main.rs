//! Tests that run on the emulated ARM9, with `cargo ferrids test`.

#![no_std]
#![no_main]

#[cfg(feature = "alloc")]
mod background;
mod drivers;
mod gameplay;
mod maths;
mod model;
mod routines;
mod runtime;
#[cfg(feature = "save")]
mod saves;
#[path = "../vectors/mod.rs"]
mod vectors;
mod video;

ferrids::test_main!();
