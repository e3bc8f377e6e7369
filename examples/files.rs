//! Reads a text file and lists a folder, from the ROM. `files` in Cargo.toml names the folder that
//! is packed into it.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::storage::io::Read;
use ferrids::storage::{Files, StorageError};
use ferrids_assets::rom_path;

fn show(files: Files, console: &mut Console) -> Result<(), StorageError> {
    let mut text = [0; 64];
    let length = files.open(rom_path!("welcome.txt"))?.read(&mut text)?;
    writeln!(console, "{}", str::from_utf8(&text[..length]).unwrap_or_default());
    for entry in files.read_dir(rom_path!("levels"))? {
        let entry = entry?;
        writeln!(console, "{:12}{:4} bytes", entry.name(), entry.size());
    }
    writeln!(console, "\nSource: {:?}", files.source()?);
    ferrids::println!("{length} bytes from {:?}", files.source()?);
    Ok(())
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L0).unwrap();
    if let Err(error) = show(ds.files, &mut console) {
        writeln!(console, "{error}");
        ferrids::println!("{error}");
    }
    loop {
        wait_for_vblank();
    }
}
