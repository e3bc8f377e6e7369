//! The ARM7's half of a console in plain Rust, written from GBATEK: its real drivers and music player,
//! over stand-in chips, timers and a mixer.
//!
//! Time is in ticks of the bus, and 0 is the start of line 0. Nothing here asks the host for anything, so
//! a run repeats exactly.

pub mod chips;
mod hardware;
mod mixer;
mod processor;
mod surroundings;
mod timers;

pub use chips::Transmission;
pub use mixer::Mixer;
pub use processor::Arm7;
pub use surroundings::{Controls, Surroundings};
pub use timers::Timers;
