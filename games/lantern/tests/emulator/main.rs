//! The first place on melonDS, for what the host cannot tell: that the ROM is the same game, and keeps up.

mod rom;
#[path = "../scripts/mod.rs"]
mod script;

use std::fs::{self, File};
use std::io::BufReader;
use std::ops::Range;
use std::path::Path;

use ferrids::prelude::*;
use game::place::Place;
use rom::{Emulator, ROM};
use script::Script;

/// Frames of play with shining water in view, for which this core has an older formula.
const BY_THE_SEA: Range<usize> = 300..1200;

/// With the top screen first.
fn pixels(path: impl AsRef<Path>) -> Vec<[u8; 3]> {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let samples = reader.next_frame(&mut bytes).unwrap().color_type.samples();
    bytes.chunks(samples).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect()
}

/// The mean difference in a channel, of 255.
fn difference(one: &[[u8; 3]], other: &[[u8; 3]]) -> f32 {
    let pairs = one.as_flattened().iter().zip(other.as_flattened());
    pairs.map(|(a, b)| u32::from(a.abs_diff(*b))).sum::<u32>() as f32 / size_of_val(one) as f32
}

#[test]
fn the_harbour_is_smooth_and_looks_as_it_does_on_the_host() {
    assert!(fs::metadata(&*ROM).unwrap().len() > 4 << 20, "the ROM would fit in RAM");
    let mut script = Script::default();
    let start = script.load().press(Keys::A).turn_page().keys.len();
    script.play(Place::Harbour).look_every(300, start + 60).load();

    let emulator = Emulator::new("harbour");
    let log = emulator.run(&script, &[]);
    print!("{log}");
    assert!(!log.contains("dropped") && !log.contains("too many"));
    assert!(log.contains("Tallow Harbour is done") && log.contains("Saved."));

    script.on_host(&mut script::switch_on(), |ds, frame| {
        let seen = pixels(emulator.folder.join(frame).with_extension("png"));
        let (top, bottom) = seen.split_at(seen.len() / 2);
        let difference = difference(top, ds.top().pixels());
        println!("frame {frame} is {difference:.2} from the host's");
        let is_by_the_sea = BY_THE_SEA.contains(&(ds.frame() as usize - start));
        assert!(difference < if is_by_the_sea { 13.0 } else { 1.5 });
        assert!(bottom == ds.bottom().pixels(), "the touch screen differs in frame {frame}");
    });
}
