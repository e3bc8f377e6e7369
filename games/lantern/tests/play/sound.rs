//! What comes out of the speakers.

use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::storage::StreamFile;
use ferrids_assets::stream_file;

use crate::files;
use crate::script::{self, Script};

const RATE: usize = Machine::SAMPLE_RATE as usize;

fn mono([left, right]: [i16; 2]) -> f32 {
    (f32::from(left) + f32::from(right)) / 2.0
}

fn dot(one: &[f32], other: &[f32]) -> f32 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// The steps between samples, in which a bass note counts for little.
fn steps(samples: &[f32]) -> Vec<f32> {
    samples.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// The best correlation of what was heard with a stream's own samples, within a tenth of a second
/// of so many seconds into it.
fn likeness(heard: &[f32], file: StreamFile, seconds: usize) -> f32 {
    let stream = files().stream(file).unwrap();
    let rate = stream.rate() as usize;
    let samples: Vec<f32> = stream.take((seconds + 1) * rate).map(mono).collect();
    let around = seconds * RATE - RATE / 10..seconds * RATE + RATE / 10 + heard.len();
    let own: Vec<f32> = around.map(|at| samples[at * rate / RATE]).collect();
    let (heard, own) = (steps(heard), steps(&own));
    let best = own.windows(heard.len()).max_by_key(|own| dot(&heard, own) as i64).unwrap();
    dot(&heard, best) / (dot(&heard, &heard) * dot(best, best)).sqrt()
}

#[test]
fn a_page_has_music_and_a_place_has_its_stream_beneath_that() {
    let ds = &mut script::switch_on();
    let listen = |ds: &mut Machine, frames| -> Vec<f32> {
        ds.run(frames).sound().iter().copied().map(mono).collect()
    };
    // No stream plays here, and the menu's chime is long over.
    Script::default().load().press(Keys::A).load().on_host(ds, |_, _| ());
    let music = listen(ds, 120);
    let loudness = (dot(&music, &music) / music.len() as f32).sqrt();
    assert!(loudness > 300.0, "the music's loudness is {loudness}");

    // Five seconds are more than the stream's buffer holds.
    Script::default().press(Keys::A).wait(299).on_host(ds, |_, _| ());
    let heard = listen(ds, 6);
    let waves = likeness(&heard, stream_file!("assets/ambience/harbour.ogg", loop_start = 0), 5);
    let wind = likeness(&heard, stream_file!("assets/ambience/mistwood.ogg", loop_start = 0), 5);
    println!("music {loudness}, waves {waves}, wind {wind}");
    assert!(waves > 3.0 * wind, "it is {waves} like the harbour, and {wind} like the wood");
}
