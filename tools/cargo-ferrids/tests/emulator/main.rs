//! Builds ROMs with the tool, runs them on the emulators, and asserts on what comes out.

mod assets;
mod boot;
mod building;
mod command_line;
mod consoles;
mod crashes;
mod drivers;
mod files;
mod flat;
mod frame_effects;
mod game;
mod harness;
mod lighting;
mod misuse_2d;
mod misuse_3d;
mod model;
mod outside;
mod picture;
mod polygons;
mod queries;
mod saves;
mod simulator;
mod sound;
mod speed;
mod textures;
mod watch;
