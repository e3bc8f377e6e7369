//! Plays other people's songs from files: the MOD, or with A held the XM, or with B the IT.

#![no_std]
#![no_main]

use ferrids::prelude::*;
use ferrids::sound::Playback;
use ferrids_assets::music_file;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    wait_for_vblank();
    ds.input.update();
    let file = match ds.input.keys() {
        Keys::A => music_file!("../../../../../shared/music/lasse_haen_pyykit.xm"),
        Keys::B => music_file!("../../../../../shared/music/k_jose_-_getaway.it", compress = true),
        _ => music_file!("../../../../../shared/music/nb_roots.mod"),
    };
    ds.sound.play_loaded_music(&ds.files.load(file).unwrap(), Playback::Repeat).unwrap();
    loop {
        wait_for_vblank();
    }
}
