//! Files in the ROM, the SD card, and saves.

mod error;
pub mod sd;

pub use error::StorageError;

/// What cards read and write at once. It fills whole lines of the data cache.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(crate) struct Sector(pub(crate) [u8; Sector::SIZE]);

impl Sector {
    pub(crate) const SIZE: usize = 512;
    pub(crate) const ZERO: Self = Self([0; Self::SIZE]);
}
