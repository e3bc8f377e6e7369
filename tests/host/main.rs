//! The tests of the `ferrids` crate that need no emulator.

mod diagnostics;
mod fixed;
mod geometry;
mod gl;
mod input;
mod list;
mod model;
mod point_lights;
mod registers;
mod textures;
#[path = "../vectors/mod.rs"]
mod vectors;
