//! Video memory: nine banks, each of which can take a few roles.
//!
//! Give a bank to whatever should use it, with that owner's `add_bank`. The owner then places
//! textures, tiles and maps in it, and frees each when its handle is dropped.
//!
//! | Bank | KiB | Textures | Texture palettes | Main backgrounds | Main sprites | Sub backgrounds | Sub sprites | Capture |
//! | --- | --- | --- | --- | --- | --- | --- | --- | --- |
//! | A, B | 128 | yes | | yes | yes | | | yes |
//! | C | 128 | yes | | yes | | yes | | yes |
//! | D | 128 | yes | | yes | | | yes | yes |
//! | E | 64 | | yes | yes | yes | | | |
//! | F, G | 16 | | yes | yes | yes | | | |
//! | H | 32 | | | | | yes | | |
//! | I | 16 | | | | | yes | yes | |
//!
//! Extended palettes take a bank each: E, F or G for the main engine's layers, F or G for its sprites,
//! H for the sub engine's layers and I for its sprites.
//!
//! Banks can be added in any order, before or after the things that go in them. Each role has only so
//! many addresses, though, and a small bank adds nothing while large ones fill them all:
//!
//! | Role | These fill it | So these wait, unused, until one is removed |
//! | --- | --- | --- |
//! | Main backgrounds | A, B, C and D | E, F, G |
//! | Main sprites | A and B | E, F, G |
//! | Sub backgrounds | C | H, I |
//! | Sub sprites | D | I |
//!
//! A pairing that the first table lacks does not compile:
//!
//! ```compile_fail,E0277
//! # fn setup(mut ds: ferrids::Ds) {
//! ds.sub.backgrounds.add_bank(ds.vram.a);
//! # }
//! ```

mod allocator;
mod bank;
mod memory;
mod pool;
mod relocate;

pub(crate) use allocator::{ANYWHERE, Allocator};
pub use bank::{Bank, Banks, Serves, role};
pub(crate) use bank::{BankId, Mapping, sealed::Mapped};
pub(crate) use memory::VideoMemory;
pub(crate) use pool::Pool;
pub(crate) use relocate::{relocate, relocate_by};
