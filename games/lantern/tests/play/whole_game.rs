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
    assert!(bot.adventure.is_over());
    assert_eq!(bot.adventure.sparks, [], "it missed these sparks");
    let (path, script) = (script::path(place), bot.script.to_string());
    if env::var_os("FERRIDS_ACCEPT").is_some() {
        fs::write(&path, &script).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == script, "the bot no longer plays {path}");
}

/// Plays a stretch, compares both screens at each look, and gives what it logged.
fn play(ds: &mut Machine, stretch: impl FnOnce(&mut Script) -> &mut Script) -> String {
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
fn pause(script: &mut Script) -> &mut Script {
    script.wait(30).press(Keys::START)
}

fn back_to_the_title(script: &mut Script) -> &mut Script {
    pause(script).press(Keys::DOWN).press(Keys::A).load()
}

/// From a title, starts a new game and leaves it. So the same song is playing each time that this
/// gives the memory in use.
fn memory(ds: &mut Machine) -> String {
    let past_continue = if saved().is_some() { Keys::DOWN } else { Keys::empty() };
    let log = play(ds, |it| back_to_the_title(it.press(past_continue).press(Keys::A).turn_page()));
    assert!(log.contains("Tallow Harbour, with 0 sparks"));
    log.lines().find(|line| line.starts_with("title: heap")).unwrap().into()
}

fn saved() -> Option<Progress> {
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
    assert_eq!(saved(), None);
    assert!(play(ds, |it| it.load().look("saved")).contains("Saved."));
    assert_eq!(saved(), Some(Progress { place: Place::Mistwood, sparks: 5 }));
    let log = play(ds, |it| it.press(Keys::A).play(Place::Mistwood));
    assert!(log.contains("Mistwood is done in 3663 frames"));
    play(ds, |it| back_to_the_title(it.turn_page()));
    assert_eq!(memory(ds), at_first, "after two places");
    // The new game has left the save alone.
    assert_eq!(saved(), Some(Progress { place: Place::Vault, sparks: 10 }));

    play(ds, |it| pause(it.press(Keys::A).turn_page()).press(Keys::UP).look("paused"));
    assert_eq!(ds.exit(), None);
    assert!(play(ds, |it| it.press(Keys::A)).contains("Back to the loader"));
    assert_eq!(ds.exit(), Some(Exit::Success));

    let log = play(ds.restart(), |it| it.load().press(Keys::A).turn_page().play(Place::Vault));
    assert!(log.contains("The Glass Vault, with 10 sparks") && !log.contains("Saved."));
    assert!(log.contains("The Glass Vault is done in 3837 frames"));
    let log = play(ds, |it| it.turn_page().play(Place::Lighthouse).load().look("ending"));
    assert!(log.contains("The End. You caught 15 of the 15 sparks."));
    assert_eq!(saved(), Some(Progress { place: Place::Lighthouse, sparks: 15 }));
    play(ds, |it| it.press(Keys::A).load());
    assert_eq!(memory(ds), at_first, "after the ending");
}
