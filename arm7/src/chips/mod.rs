//! A driver for each chip that only the ARM7 reaches.

pub mod clock;
mod codec;
pub mod firmware;
mod mcu;
pub mod microphone;
pub mod mixer;
pub mod power;
pub mod sd;
mod spi;
pub mod touch;
