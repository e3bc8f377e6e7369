//! A game's own files on the SD card.

mod rom_image;

#[allow(unused_imports)]
pub(crate) use rom_image::RomImage;
