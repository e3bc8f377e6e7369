//! Builds ROMs with the tool, runs them on the emulators, and asserts on what comes out.

mod animation;
mod background;
#[cfg(unix)]
mod blender;
mod boot;
mod building;
mod call_order;
mod caption;
mod command_line;
#[path = "../../../../examples/common/mod.rs"]
mod common;
mod consoles;
mod crashes;
mod desktop;
mod drivers;
mod files;
mod flat;
mod frame_effects;
mod game;
mod gameplay;
mod hardware_2d;
mod harness;
mod host;
mod levels;
mod lighting;
mod maps_and_sprites;
mod menus;
mod microphone;
mod misuse_2d;
mod misuse_3d;
mod model;
mod music;
mod outside;
#[path = "../../../../tests/examples/picture.rs"]
mod picture;
mod queries;
mod random;
mod saves;
mod scenery;
mod simulator;
mod sockets;
mod sound;
mod speed;
mod system;
mod terminal;
mod text;
mod textures;
mod watch;
#[cfg(unix)]
mod web;
