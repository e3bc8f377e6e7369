//! The title, each place in turn, and the ending.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};

use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::Loaded;
use ferrids::system::exit_to_loader;

use crate::console::audio::Tune;
use crate::console::menu::{Choice, Menu};
use crate::console::{Console, Fallible, pictures};
use crate::place::Place;
use crate::progress::{Progress, SAVES, SPARKS};
use crate::rules::cue::Cue;
use crate::rules::{Adventure, story};
use crate::view::Stage;

/// The whole game, from switching on.
pub fn main(ds: Ds) -> ! {
    let error = match Console::new(ds) {
        Ok(mut console) => run(&mut console).unwrap_err(),
        Err(error) => error,
    };
    // Only a damaged or missing ROM gets here, and the crash screen shows the reason.
    panic!("{error}")
}

fn run(console: &mut Console) -> Fallible<core::convert::Infallible> {
    let (mut saved, mut trouble) = match console.hold_still(|| SAVES.load(0)) {
        Ok(saved) => (saved, None),
        Err(error) => (None, Some(error.to_string())),
    };
    loop {
        let mut progress = title(console, saved, trouble.take())?;
        while let Some(caught) = visit(console, progress, &mut saved)? {
            progress.sparks += caught;
            let Some(next) = progress.place.next() else {
                ending(console, progress)?;
                break;
            };
            progress.place = next;
        }
    }
}

/// Gives the game to start from. `trouble` is what was wrong with the SD card, if anything.
fn title(
    console: &mut Console,
    saved: Option<Progress>,
    trouble: Option<String>,
) -> Fallible<Progress> {
    console.log_memory("title");
    console.play(Tune::Title)?;
    let (mut stage, adventure) = console.load_place(Place::Harbour)?;
    let mut adventure = Box::new(adventure.into_title());
    console.light(&mut stage, &adventure);
    let choices: &[Choice] = match saved {
        Some(_) => &[Choice::Continue, Choice::NewGame, Choice::Quit],
        None => &[Choice::NewGame, Choice::Quit],
    };
    let mut menu = Menu::open(console, "Light the way", choices);
    let whereabouts =
        saved.map(|saved| format!("{}, with {} sparks", saved.place.name(), saved.sparks));
    console.write_footnote(&trouble.or(whereabouts).unwrap_or_default());
    console.top.show_logo(true);
    console.start_ambience(Place::Harbour)?;

    let mut chosen = None;
    console.fade_in();
    while chosen.is_none() || !console.is_black() {
        adventure.update(&console.input);
        if chosen.is_none() {
            chosen = menu.update(console);
        } else {
            console.fade_out();
        }
        console.show(&mut stage, &adventure);
    }
    console.top.show_logo(false);
    console.clear();
    match chosen {
        Some(Choice::Continue) => Ok(saved.unwrap_or_default()),
        Some(Choice::NewGame) => Ok(Progress::default()),
        _ => exit_to_loader(),
    }
}

/// Plays one place. Gives the sparks caught there, or nothing if the player left for the title.
fn visit(
    console: &mut Console,
    progress: Progress,
    saved: &mut Option<Progress>,
) -> Fallible<Option<u32>> {
    let place = progress.place;
    let chapter = ["Chapter One", "Chapter Two", "Chapter Three", "Chapter Four"][place as usize];
    console.show_page(chapter, place.name(), pictures::chapter(place), story::caption(place))?;
    let mut notice = String::new();
    // A new game leaves an old save alone until it has got somewhere.
    if place != Place::Harbour && *saved != Some(progress) {
        console.top.write_notice("Saving… Do not switch off.");
        *saved = Some(progress);
        notice = match console.hold_still(|| SAVES.save(0, &progress)) {
            Ok(()) => "Saved.".into(),
            Err(error) => format!("Not saved: {error}"),
        };
        println!("{notice}");
    }
    console.top.write_notice(&notice);
    console.play(Tune::Of(place))?;
    let (mut stage, mut adventure) = console.load_place(place)?;
    console.light(&mut stage, &adventure);
    let chart = console.load(pictures::chart(place))?;
    let dawn = (place == Place::Lighthouse).then(|| console.load(Tune::Dawn.file())).transpose()?;
    console.turn_page();

    println!("{}, with {} sparks", place.name(), progress.sparks);
    console.touch.start_map(chart, progress.sparks);
    console.paint_map();
    console.start_ambience(place)?;
    let outcome = play(console, &mut stage, &mut adventure, dawn);
    console.clear();
    Ok(outcome)
}

/// `dawn` is the song for when the great lamp is lit.
fn play(
    console: &mut Console,
    stage: &mut Stage,
    adventure: &mut Adventure,
    mut dawn: Option<Loaded<SongData<'static>>>,
) -> Option<u32> {
    console.fade_in();
    while !adventure.is_over() {
        let wants_pause = console.touch.use_map(&console.input, adventure, &mut console.audio);
        if (wants_pause || console.input.pressed(Keys::START))
            && adventure.darkness == 0
            && !pause(console)
        {
            return None;
        }
        adventure.update(&console.input);
        if let Some(song) = dawn.take_if(|_| adventure.sunrise == Some(120)) {
            console.audio.play_song(song);
        } else if adventure.sunrise == Some(1) {
            console.audio.stop_song();
        }
        console.set_darkness(adventure.darkness);
        console.top.draw_status(adventure);
        console.touch.update_map(adventure);
        console.show(stage, adventure);
        console.top.show_speech(adventure.speech.as_ref());
    }
    println!(
        "{} is done in {} frames, with {} hearts",
        adventure.place.name(),
        adventure.frame,
        adventure.hero.hearts
    );
    Some(adventure.caught)
}

/// Says whether to play on. The hardware keeps showing the last 3D picture, so none is drawn.
fn pause(console: &mut Console) -> bool {
    console.audio.play(Cue::Accept);
    console.set_paused(true);
    let mut menu = Menu::open(console, "Paused", &[Choice::Resume, Choice::Title, Choice::Quit]);
    console.write_footnote("Each new chapter saves the game.");
    let choice = loop {
        console.wait();
        if let Some(choice) = menu.update(console) {
            break choice;
        }
    };
    if choice == Choice::Resume {
        console.paint_map();
    } else {
        console.fade_to_black();
    }
    if choice == Choice::Quit {
        println!("Back to the loader");
        exit_to_loader();
    }
    console.set_paused(false);
    choice == Choice::Resume
}

fn ending(console: &mut Console, progress: Progress) -> Fallible<()> {
    let caption = "And the sun came home to Tallow Harbour, that morning and every morning after.";
    console.show_page("The Last Lantern", "The End", pictures::ENDING, caption)?;
    let tally = format!("You caught {} of the {SPARKS} sparks.", progress.sparks);
    console.top.write_notice(&tally);
    println!("The End. {tally}");
    console.turn_page();
    Ok(())
}
