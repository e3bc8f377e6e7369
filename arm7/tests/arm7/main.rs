//! The ARM7's program on the host, against stand-in chips.

mod clock;
mod console;
mod formats;
mod loader;
mod microphone;
mod mixer;
mod power;
mod radio;
mod running;
mod sd;
mod start_up;
mod timers;
mod touch;
