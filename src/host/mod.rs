//! A whole console in plain Rust, on which a test plays the game: both screens, the sound, the
//! controls, the files and the SD card. Start at [`Machine`]. An [`Air`] links several by radio.
//!
//! The game's own code and the drivers are compiled for your computer, the *host*, and only the
//! hardware is modelled. So it is quick and repeats exactly, but cannot tell how fast the game is on
//! a console. `docs/host.md` lists what else it cannot tell.

mod air;
mod card;
mod crash;
mod end;
mod game;
#[cfg(feature = "alloc")]
mod heap;
mod launch;
mod machine;
mod power;
mod screenshot;
pub(crate) mod simulator;
#[cfg(unix)]
mod stray;
#[cfg(target_family = "wasm")]
mod web;
mod wire;

pub use air::Air;
#[cfg(feature = "alloc")]
pub use heap::Heap;
#[doc(hidden)]
pub use launch::program_main;
pub use machine::{Crash, Machine};
pub use screenshot::Screenshot;
#[cfg(target_family = "wasm")]
#[doc(hidden)]
pub use web::page_main;
