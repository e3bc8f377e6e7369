//! Records the animation that opens the READMEs: glooms, and the last brazier of the harbour. It times nothing.

#[path = "../tests/emulator/rom.rs"]
mod rom;
#[path = "../tests/scripts/mod.rs"]
mod script;

use ferrids::prelude::*;
use game::place::Place;
use rom::Emulator;
use script::Script;

/// The frames of the harbour's script to keep.
const SCENE: [usize; 2] = [2690, 2990];

fn main() {
    let mut script = Script::default();
    let start = script.load().press(Keys::A).turn_page().keys.len() + 1;
    let [first, last] = SCENE.map(|frame| start + frame);
    let gif = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/gallery/lantern.gif");
    let record =
        ["--record", gif, "--record-frames", &format!("{first}-{last}"), "--screen", "top"];
    Emulator::new("film").run(script.play(Place::Harbour), &record);
}
