//! The game from switching on to its ending, through `main`.

use std::{env, fs};

use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;
use game::place::Place;
use game::progress::{Progress, SAVES};

use crate::bot::Bot;
use crate::enter;
use crate::routes::route;
use crate::script::{self, Script};

/// Has the bot find its way by the rules alone, which gives the buttons to press.
fn rehearse(place: Place) {
    let mut bot = Bot::new(enter(place));
    bot.follow(route(place));
    assert!(bot.adventure().is_over());
    assert!(bot.adventure().sparks.iter().all(Option::is_none), "it missed a spark");
    let (path, script) = (script::path(place), bot.script.to_string());
    if env::var_os("FERRIDS_ACCEPT").is_some() {
        fs::write(&path, &script).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == script, "the bot no longer plays {path}");
}

/// Plays a stretch, compares both screens at each look, and gives what it logged.
pub fn play(ds: &mut Machine, stretch: impl FnOnce(&mut Script) -> &mut Script) -> String {
    let start = ds.log().len();
    stretch(&mut Script::default()).on_host(ds, |ds, name| {
        ds.top().assert_matches(format!("tests/pictures/{name}.png"));
        ds.bottom().assert_matches(format!("tests/pictures/{name}_bottom.png"));
    });
    let log = &ds.log()[start..];
    print!("{log}");
    assert!(!log.contains("dropped") && !log.contains("too many"));
    log.into()
}

/// From the first frame of play.
pub fn pause(script: &mut Script) -> &mut Script {
    script.wait(30).press(Keys::START)
}

fn back_to_the_title(script: &mut Script) -> &mut Script {
    pause(script).press(Keys::DOWN).press(Keys::A).load()
}

/// The memory in use at the last title.
fn memory(ds: &Machine) -> String {
    ds.log().lines().rfind(|line| line.starts_with("title: heap")).unwrap().into()
}

fn start_of(place: Place, sparks: u32) -> Option<Progress> {
    Some(Progress { place, sparks, checkpoint: None })
}

pub fn saved() -> Option<Progress> {
    SAVES.load(0).unwrap()
}

#[test]
fn the_game_is_finished_across_a_save_and_a_restart() {
    Place::ALL.into_iter().for_each(rehearse);
    let ds = &mut script::switch_on();
    play(ds, |it| it.load().look("title"));
    let at_first = memory(ds);

    let log = play(ds, |it| it.press(Keys::A).turn_page().play(Place::Harbour));
    assert!(log.contains("Tallow Harbour is done in 3494 frames"));
    assert_eq!(log.matches("Saved.").count(), 3);
    assert!(play(ds, |it| it.load().look("page")).contains("Saved."));
    assert_eq!(saved(), start_of(Place::Mistwood, 5));
    let log = play(ds, |it| it.press(Keys::A).play(Place::Mistwood));
    assert!(log.contains("Mistwood is done in 3663 frames"));
    play(ds, |it| back_to_the_title(it.turn_page()));
    assert_eq!(memory(ds), at_first, "after two places");
    // A new game leaves the save alone until it has lit a brazier.
    let log = play(ds, |it| back_to_the_title(it.press(Keys::DOWN).press(Keys::A).turn_page()));
    assert!(log.contains("Tallow Harbour, with 0 sparks"));
    assert_eq!(saved(), start_of(Place::Vault, 10));

    play(ds, |it| pause(it.press(Keys::A).turn_page()).press(Keys::UP).look("paused"));
    assert_eq!(ds.exit(), None);
    assert!(play(ds, |it| it.press(Keys::A)).contains("Back to the loader"));
    assert_eq!(ds.exit(), Some(Exit::Success));

    let log = play(ds.restart(), |it| it.load().press(Keys::A).turn_page().play(Place::Vault));
    assert!(log.contains("The Glass Vault, with 10 sparks"));
    assert!(log.contains("The Glass Vault is done in 3837 frames"));
    let log = play(ds, |it| it.turn_page().play(Place::Lighthouse).load().look("ending"));
    assert!(log.contains("The End. You caught 15 of the 15 sparks."));
    assert_eq!(saved(), start_of(Place::Lighthouse, 15));
    play(ds, |it| it.press(Keys::A).load());
    assert_eq!(memory(ds), at_first, "after the ending");
}
