//! The converters behind `cargo ferrids` and the `include_*!` macros of `ferrids-assets`.
//!
//! The same input always gives the same bytes. This crate serves those two users, and its own
//! interface may change in any release.

pub mod animated_sprite;
pub mod atlas;
mod audio_kinds;
pub mod bake;
pub mod blender;
mod bytes;
pub mod collision;
pub mod cost;
pub mod files;
pub mod font;
pub mod frames;
mod guard;
pub mod include;
mod json;
pub mod ldtk;
pub mod level;
pub mod mesh;
pub mod model;
pub mod music;
pub mod picture;
mod quantize;
mod scenery;
pub mod sort;
pub mod sound;
mod sources;
pub mod texture;
pub mod tiled;
pub mod tiles;

pub use guard::guarded;
use sha2::{Digest, Sha256};
pub use sources::Sources;

/// A name for these contents, for a cache: 24 digits of their SHA-256.
pub fn digest(parts: &[impl AsRef<[u8]>]) -> String {
    let mut hash = Sha256::new();
    for part in parts.iter().map(AsRef::as_ref) {
        hash.update((part.len() as u64).to_le_bytes());
        hash.update(part);
    }
    hash.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
