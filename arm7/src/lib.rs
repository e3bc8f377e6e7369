//! The ARM7 program in every ferrids ROM. `cargo ferrids` builds the version that a game's own
//! `ferrids` depends on, so the two processors always agree.

#![no_std]
