//! Each place from its start to its end: its pictures, and the buttons that the emulator's test replays.

use std::{env, fs};

use ferrids::prelude::*;
use ferrids::render::Picture;
use game::place::Place;
use game::progress::SPARKS;

use crate::bot::Bot;
use crate::routes::route;
use crate::{Screen, enter};

/// As an input script, whose first frame is 1. Comments give the frames of its pictures and its end.
fn script(keys: &[Keys], looks: &[(String, u32, Picture)]) -> String {
    let mut text: String =
        looks.iter().map(|(name, frame, _)| format!("# {frame}: {name}\n")).collect();
    let mut frame = 1;
    for run in keys.chunk_by(|one, other| one == other) {
        let names: Vec<_> = run[0].iter_names().map(|(name, _)| name).collect();
        if !names.is_empty() {
            text += &format!("{frame}-{}: {}\n", frame + run.len() - 1, names.join("+"));
        }
        frame += run.len();
    }
    format!("{text}# {}: end\n", keys.len())
}

fn finish(place: Place, sparks: u32) {
    let mut screen = Screen::new(place);
    let mut pictures = Vec::new();
    let mut bot = Bot::new(enter(place), |adventure, look| match look {
        Some(name) => {
            // The first finds where the lantern is, for its sparks and halo.
            screen.picture(adventure);
            pictures.push((name.to_owned(), adventure.frame, screen.picture(adventure)));
        }
        None => screen.view.update(adventure),
    });
    bot.follow(route(place));
    assert!(bot.adventure.is_over());
    assert_eq!(bot.adventure.caught, sparks, "missed {:?}", bot.adventure.sparks);

    let keys = std::mem::take(&mut bot.keys);
    drop(bot);
    let (path, script) =
        (format!("tests/scripts/{place:?}.txt").to_lowercase(), script(&keys, &pictures));
    if env::var_os("FERRIDS_ACCEPT").is_some_and(|value| !value.is_empty() && value != "0") {
        fs::write(&path, &script).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == script, "the bot no longer plays {path}");
    for (name, _, picture) in pictures {
        picture.assert_matches(format!("tests/pictures/{name}.png"));
        assert_eq!(picture.diagnostics(), [], "in {name}");
    }
}

#[test]
fn tallow_harbour() {
    finish(Place::Harbour, SPARKS / 3);
}

#[test]
fn mistwood() {
    finish(Place::Mistwood, SPARKS / 3);
}

#[test]
fn the_glass_vault() {
    finish(Place::Vault, SPARKS / 3);
}

#[test]
fn the_lighthouse() {
    finish(Place::Lighthouse, 0);
}
