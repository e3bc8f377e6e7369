//! Drops a loaded sound while it plays, and scribbles on whatever heap is free.

#![no_std]
#![no_main]

extern crate alloc;

use core::hint::black_box;

use ferrids::prelude::*;
use ferrids::storage::AssetFile;
use ferrids::system::heap;
use ferrids_assets::sound_file;

const TONE: AssetFile<SoundData> = sound_file!("../../../../examples/assets/tone.wav");
/// Nothing uses it, so it must not be in the ROM.
const _UNUSED: AssetFile<SoundData> = sound_file!("../../../../examples/assets/duet.wav");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let wait = |frames| (0..frames).for_each(|_| wait_for_vblank());
    let holds_it = || heap::used_bytes() >= TONE.loaded_size();
    wait(8);
    let voice = ds.sound.play_loaded(&ds.files.load(TONE).unwrap(), Mix::FULL).unwrap();
    drop(black_box(alloc::vec![0x55u8; 2 * TONE.loaded_size()]));
    wait(5);
    drop(ds.files.load(TONE));
    ferrids::println!("playing {}, held {}", ds.sound.is_playing(voice), holds_it());
    wait(20);
    drop(ds.files.load(TONE));
    ferrids::println!("playing {}, held {}", ds.sound.is_playing(voice), holds_it());
    loop {
        wait_for_vblank();
    }
}
