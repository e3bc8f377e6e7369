//! The whole game on melonDS: once across a save and a restart, and then twice more in the same run.
//! It compares the memory at each title screen.

#[path = "../tests/emulator/rom.rs"]
mod rom;
#[path = "../tests/scripts/mod.rs"]
mod script;

use ferrids::prelude::*;
use game::place::Place;
use rom::Emulator;
use script::Script;

const ROUNDS: usize = 3;

fn play<'a>(script: &'a mut Script, places: &[Place]) -> &'a mut Script {
    places.iter().fold(script.press(Keys::A), |script, &place| script.turn_page().play(place))
}

fn main() {
    let (mut first, mut second) = (Script::default(), Script::default());
    // Two chapters, and then "Quit" from the pause menu.
    play(first.load(), &Place::ALL[..2]).turn_page().wait(30);
    first.press(Keys::START).press(Keys::UP).press(Keys::A);
    play(second.load(), &Place::ALL[2..]).turn_page();
    for _ in 1..ROUNDS {
        // Past "Continue", to "New game".
        play(second.load().press(Keys::DOWN), &Place::ALL).turn_page();
    }
    let emulator = Emulator::new("soak");
    let log = emulator.run(&first, &[]) + &emulator.run(second.load(), &[]);
    print!("{log}");

    let frames = first.keys.len() + second.keys.len();
    let memory: Vec<&str> = log.lines().filter_map(|line| line.strip_prefix("title: ")).collect();
    let [endings, dropped, crowded] =
        ["You caught 15 of", "dropped", "too many"].map(|event| log.matches(event).count());
    println!(
        "soak: {frames} frames, {endings} endings, {dropped} dropped; at each title: {memory:#?}"
    );
    assert!(log.contains("Back to the loader"));
    assert_eq!((endings, dropped, crowded, memory.len()), (ROUNDS, 0, 0, 2 + ROUNDS));
    assert!(memory.iter().all(|used| *used == memory[0]), "the memory in use changed");
}
