//! The tests of the `ferrids` crate that need no emulator.

extern crate alloc;

mod book;
#[path = "../compressed/mod.rs"]
mod compressed;
mod compression;
mod diagnostics;
mod files;
mod fixed;
mod geometry;
mod gl;
mod input;
mod layers;
mod level;
mod level_changes;
mod levels;
mod list;
mod locations;
mod manual;
mod model;
mod order;
mod painter;
mod recording;
mod reference;
mod registers;
mod released;
mod scenery;
mod scenes;
mod scripts;
mod text;
mod textures;
#[path = "../vectors/mod.rs"]
mod vectors;

#[test]
fn the_manual_shows_the_test_that_runs() {
    assert!(include_str!("../../docs/testing.md").contains(include_str!("manual.rs")));
}
