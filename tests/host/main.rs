//! The tests of the `ferrids` crate that need no emulator.

mod fixed;
mod geometry;
mod gl;
mod list;
mod registers;
