//! An oscilloscope of a song, from the hardware's capture of its own mix. The left speaker is
//! above, and the right below.
//!
//! - Hold A: play the capture back into the mix, as an echo

#![no_std]
#![no_main]

mod common;

use core::time::Duration;

use ferrids::prelude::*;
use ferrids::sound::Playback;
use ferrids::video::Canvas;
use ferrids_assets::include_music;

const SONG: SongData = include_music!("assets/harbour.xm");
const COLORS: [Rgb15; 2] = [rgb!(8, 31, 16), rgb!(31, 24, 6)];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    // First, so that no note has its channels.
    ds.sound.start_capture(512).unwrap();
    ds.sound.play_music(&SONG, Playback::Repeat).unwrap();
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.backgrounds.set_backdrop(rgb!(2, 3, 8));
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();

    // For each column and side, the rows that are lit.
    let mut drawn = [[(0u8, 0u8); 2]; 256];
    loop {
        wait_for_vblank();
        ds.input.update();
        let mut again = ds.input.released(Keys::A);
        if let Some(samples) = ds.sound.captured() {
            let mut last = None;
            for ((x, sides), spans) in (0..).zip(samples.step_by(2)).zip(&mut drawn) {
                let rows = [0, 1]
                    .map(|side| (48 + 96 * side as i16 - (sides[side] / 256).clamp(-47, 47)) as u8);
                let before = last.replace(rows).unwrap_or(rows);
                for (side, span) in spans.iter_mut().enumerate() {
                    (span.0..=span.1).for_each(|y| canvas.set_pixel(x, y.into(), None));
                    *span = (rows[side].min(before[side]), rows[side].max(before[side]));
                    (span.0..=span.1).for_each(|y| canvas.set_pixel(x, y.into(), COLORS[side]));
                }
            }
            again = true;
        }
        if ds.input.pressed(Keys::A) {
            ds.sound.start_echo(Duration::from_millis(280), 64).unwrap();
        } else if again {
            ds.sound.start_capture(512).unwrap();
        }
    }
}
