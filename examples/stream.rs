//! Streams stereo sound: a file decoded as it plays on the left, and a tone of 300 Hz made on the
//! spot on the right. Holding B starves the stream.

#![no_std]
#![no_main]

use ferrids::prelude::*;
use ferrids_assets::include_sound;

const TONE: SoundData = include_sound!("assets/tone.wav", format = "adpcm", loop_start = 0);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
    writeln!(console, "Left:  500 Hz, from a file\nRight: 300 Hz, made as it plays");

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
