//! The ROM's own files.

use ferrids::prelude::*;
use ferrids::storage::{Files, StorageError};
use ferrids_assets::{include_texture, texture_file};

use super::report::Report;

/// A menu that gives no path, or no way to the card, is a fact to report, and no failure.
pub fn check(files: Files, report: &mut Report) {
    ferrids::println!("files from {:?}", files.source());
    match files.source() {
        Err(StorageError::RomNotFound) if ferrids::system::args().next().is_none() => {
            report.skip("files");
        }
        Err(StorageError::SlotShut) => report.skip("files"),
        _ => report.check("files", read_back(files)),
    }
}

/// A compressed file loads with its checksum right, and a folder lists.
fn read_back(files: Files) -> bool {
    let expected: TextureData = include_texture!("../assets/fish.png");
    let loaded = files.load(texture_file!("../assets/fish.png", compress = true));
    loaded.is_ok_and(|texture| texture.get().param() == expected.param())
        && files.read_dir("/").is_ok_and(|mut root| root.next().is_none())
}
