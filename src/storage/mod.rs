//! Files in the ROM, the SD card, and saves.

pub(crate) mod asset;
mod error;
mod exclusive;
pub(crate) mod rom;
#[cfg(feature = "save")]
pub mod save;
pub mod sd;

pub use asset::{AssetFile, SoundStream, StreamFile};
#[cfg(heap)]
pub use asset::{Budget, Loaded, Loading};
pub use embedded_io as io;
pub use error::StorageError;
pub use rom::{DirEntry, File, Files, ReadDir, RomSource};

#[cfg(heap)]
pub use crate::assets::file::decode::Asset;

/// What cards read and write at once. It fills whole lines of the data cache.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(crate) struct Sector(pub(crate) [u8; Sector::SIZE]);

impl Sector {
    pub(crate) const SIZE: usize = 512;
    pub(crate) const ZERO: Self = Self([0; Self::SIZE]);
}
