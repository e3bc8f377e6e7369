//! The converters behind `cargo ferrids` and the `include_*!` macros of `ferrids-assets`.
//!
//! The same input always gives the same bytes. This crate serves those two users, and its own
//! interface may change in any release.

pub mod bake;
pub mod cost;
pub mod files;
pub mod mesh;
pub mod model;
pub mod picture;
mod quantize;
pub mod sound;
mod sources;
pub mod texture;
pub mod tiles;

pub use sources::Sources;
