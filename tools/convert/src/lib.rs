//! The converters behind `cargo ferrids` and the `include_*!` macros of `ferrids-assets`.
//!
//! This crate serves those two. Its own interface may change in any release.

pub mod cost;
pub mod files;
