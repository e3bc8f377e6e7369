//! The converters, checked by decoding what they make.

mod accents;
mod baking;
mod collision;
mod faults;
mod fitting;
mod fonts;
mod gltf;
mod guard;
mod ldtk;
mod level_files;
mod light;
mod maps_and_sprites;
mod model_files;
mod music;
mod obj;
mod pictures;
mod replay;
mod rigs;
mod songs;
mod sound;
mod sound_fields;
mod sound_files;
mod textures;
mod tiled;
mod tiles;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

/// A folder with these files in it.
fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// Other people's files, which lie beside the repository and not in it.
fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared").join(name)
}

/// A PNG of one colour.
fn png(width: u32, height: u32, color: [u8; 4]) -> Vec<u8> {
    ferrids_convert::picture::to_png(&image::RgbaImage::from_pixel(width, height, color.into()))
        .unwrap()
}
