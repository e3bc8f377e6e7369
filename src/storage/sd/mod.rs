//! A game's own files on the SD card: a flashcart's, or the one in a DSi's slot.
//!
//! All but [`check`] needs the feature `sd`. Paths start at the card's root, with or without the `/`,
//! or the `fat:/` or `sd:/` of [`args`](crate::system::args). Names match in either case of ASCII.
//!
//! In a host test, the card is a blank one that no other test sees.

#[cfg(feature = "sd")]
mod attributes;
#[cfg(ds)]
mod dldi;
mod drive;
#[cfg(ds)]
mod dsi;
#[cfg(feature = "sd")]
mod fat;
#[cfg(feature = "sd")]
mod file;
#[cfg(feature = "sd")]
mod folder;
mod layout;
mod protection;
mod rom_image;
#[cfg_attr(not(ds), path = "host.rs")]
pub(crate) mod slot;
mod volume;

#[cfg(feature = "sd")]
pub use attributes::{Attributes, attributes, set_attributes};
#[cfg(feature = "save")]
pub(super) use fat::{allocate, hold_files};
#[cfg(feature = "sd")]
pub use file::File;
#[cfg(feature = "sd")]
pub use folder::{DirEntry, ReadDir, create_dir, read_dir, remove};
pub(super) use layout::ClusterMap;
#[cfg(ds)]
pub(crate) use rom_image::RomImage;
#[cfg(not(ds))]
pub use slot::simulate_error;

use super::StorageError;

/// Says whether there is a card that can be written, so that a game can warn the player at its start.
#[doc(alias("fatInitDefault", "dldi"))]
pub fn check() -> Result<(), StorageError> {
    match volume::Volume::find()?.card.protection {
        protection::Protection::Writable => Ok(()),
        protection::Protection::Locked => Err(StorageError::CardLocked),
    }
}
