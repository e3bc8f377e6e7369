//! The ROM's own files.

use ferrids::prelude::*;
use ferrids_assets::{include_texture, texture_file};

/// A compressed file loads with its checksum right, and a folder lists.
pub fn read_back(files: ferrids::storage::Files) -> bool {
    let expected: TextureData = include_texture!("../assets/fish.png");
    let loaded = files.load(texture_file!("../assets/fish.png", compress = true));
    ferrids::println!("files from {:?}", files.source());
    loaded.is_ok_and(|texture| texture.get().param() == expected.param())
        && files.read_dir("/").is_ok_and(|mut root| root.next().is_none())
}
