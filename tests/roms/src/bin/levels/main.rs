//! Changes level while the old one is on screen or sounding, in the case that the button held picks.

#![no_std]
#![no_main]

extern crate alloc;

mod blender;
mod pictures;
mod sounds;

use ferrids::prelude::*;
use ferrids::storage::Budget;
use ferrids::system::frame_count;
use ferrids_assets::image_file;

fn wait(frames: u32) {
    (0..frames).for_each(|_| wait_for_vblank());
}

/// For a card whose steps take whole frames.
fn budget(ds: Ds) {
    let mut loading = ds.files.start_loading(image_file!("plain.png")).unwrap();
    let (mut longest, mut is_done) = (0, false);
    while !is_done {
        wait_for_vblank();
        let before = frame_count();
        is_done = loading.advance(&mut Budget::percent_of_frame(30)).unwrap();
        longest = longest.max(frame_count() - before);
    }
    assert!((1..=2).contains(&longest), "a call took {longest} frames");
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    wait(4);
    ds.input.update();
    match ds.input.keys() {
        Keys::A => pictures::textures(ds),
        Keys::B => pictures::sprites(ds),
        Keys::X => pictures::waves(ds),
        Keys::Y => sounds::all(ds),
        Keys::L => blender::cellar(ds),
        Keys::R => blender::workshop(ds),
        _ => budget(ds),
    }
    ferrids::println!("done");
    loop {
        wait_for_vblank();
    }
}
