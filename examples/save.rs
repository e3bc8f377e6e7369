//! Counts how often it has been started, in a save on the SD card. Start it again to see the count
//! rise.
//!
//! - A: erase the save

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::storage::StorageError;
use ferrids::storage::save::Saves;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
struct Progress {
    runs: u32,
}

const SAVES: Saves<Progress> = Saves::new("ferrids-example", 1);

fn count_this_run() -> Result<u32, StorageError> {
    let mut progress = SAVES.load(0)?.unwrap_or_default();
    progress.runs += 1;
    SAVES.save(0, &progress)?;
    Ok(progress.runs)
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.f);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L0).unwrap();
    writeln!(console, "Saving...");
    match count_this_run() {
        Ok(runs) => {
            ferrids::println!("run {runs}");
            writeln!(console, "This is run {runs}.\nPress A to start counting again.");
        }
        Err(error) => {
            ferrids::println!("{error}");
            writeln!(console, "{error}");
        }
    }
    loop {
        wait_for_vblank();
        ds.input.update();
        if ds.input.pressed(Keys::A) {
            match SAVES.erase(0) {
                Ok(()) => writeln!(console, "Erased."),
                Err(error) => writeln!(console, "{error}"),
            }
        }
    }
}
