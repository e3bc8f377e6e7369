//! A stream is sound that the game supplies as it plays. The left speaker has a tone of 500 Hz,
//! decoded from a file. The right has one of 300 Hz, made on the spot.
//!
//! - Hold B: starve the stream

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids_assets::include_sound;

const TONE: SoundData = include_sound!("assets/tone.wav", format = "adpcm", loop_start = 0);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let step = Angle::from_bits(2 * Angle::HALF_TURN.to_bits() * 300 / TONE.rate() as i32);
    let made = core::iter::successors(Some(Angle::ZERO), |&phase| Some(phase + step));
    let mut music =
        TONE.samples().zip(made).map(|(left, phase)| [left / 2, 3 * phase.sin().to_bits() as i16]);
    ds.sound.start_stream(TONE.rate(), &mut music).unwrap();
    loop {
        wait_for_vblank();
        ds.input.update();
        if !ds.input.held(Keys::B) && !ds.sound.feed_stream(&mut music) {
            ferrids::println!("the stream ran dry");
        }
    }
}
