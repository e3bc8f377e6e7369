//! Builds ROMs with the tool, runs them on the emulators, and asserts on what comes out.

mod assets;
mod boot;
mod command_line;
mod frame_effects;
mod harness;
mod lighting;
mod model;
mod picture;
mod polygons;
mod queries;
mod textures;
