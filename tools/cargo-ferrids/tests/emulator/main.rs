//! Builds ROMs with the tool, runs them on the emulators, and asserts on what comes out.

mod boot;
mod command_line;
mod harness;
mod lighting;
mod model;
mod picture;
