//! Plays a tone in three formats, and the hardware's own sounds. L, R, Left and Right change the
//! last one.
//!
//! - A, B, X: PCM16, PCM8, ADPCM
//! - Y: loop the tone
//! - Up: square wave
//! - Down: noise
//! - L, R: pan
//! - Left: quieter
//! - Right: higher
//! - Start: stop them all

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::sound::{Duty, SoundError, Voice};
use ferrids_assets::include_sound;

const PCM16: SoundData = include_sound!("assets/tone.wav");
const PCM8: SoundData = include_sound!("assets/tone.wav", format = "pcm8", rate = 11025);
const ADPCM: SoundData = include_sound!("assets/tone.wav", format = "adpcm");

fn respond(sound: &mut Sound, key: Keys, last: &mut Option<Voice>) -> Result<(), SoundError> {
    *last = Some(match (key, *last) {
        (Keys::A, _) => sound.play(&PCM16, Mix::FULL)?,
        (Keys::B, _) => sound.play(&PCM8, Mix::FULL)?,
        (Keys::X, _) => sound.play(&ADPCM, Mix::FULL)?,
        (Keys::Y, _) => sound.play(&ADPCM.looping_from(800), Mix::FULL)?,
        (Keys::UP, _) => sound.play_square(440, Duty::OneQuarter, Mix::new(64, Mix::CENTER))?,
        (Keys::DOWN, _) => sound.play_noise(8000, Mix::new(64, Mix::CENTER))?,
        (Keys::L, Some(voice)) => return sound.set_mix(voice, Mix::new(64, Mix::LEFT)),
        (Keys::R, Some(voice)) => return sound.set_mix(voice, Mix::new(64, Mix::RIGHT)),
        (Keys::LEFT, Some(voice)) => return sound.set_mix(voice, Mix::new(32, Mix::CENTER)),
        (Keys::RIGHT, Some(voice)) => return sound.set_rate(voice, 24_000),
        (Keys::START, _) => return sound.stop_all(),
        _ => return Ok(()),
    });
    Ok(())
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut last = None;
    loop {
        wait_for_vblank();
        ds.input.update();
        for key in ds.input.keys().iter().filter(|&key| ds.input.pressed(key)) {
            if let Err(error) = respond(&mut ds.sound, key, &mut last) {
                writeln!(console, "{error}");
            }
        }
    }
}
