//! The title, each place in turn, and the ending.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::cell::RefCell;

use ferrids::assets::LevelData;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::{Files, Loaded, SoundStream, StorageError};
use ferrids::system::exit_to_loader;
use ferrids_assets::{image_file, music_file};

use crate::console::map::Map;
use crate::console::menu::{Choice, Menu};
use crate::console::{Console, Fallible};
use crate::place::Place;
use crate::progress::{Progress, SPARKS};
use crate::rules::cue::Cue;
use crate::rules::{Adventure, FADE, story};
use crate::saver::Saver;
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
    console.saver = console.load(|_| Saver::open());
    loop {
        let mut progress = title(console)?;
        while let Some(caught) = visit(console, progress)? {
            // After the ending, a game goes on from the start of the last place.
            let next = progress.place.next();
            let place = next.unwrap_or(progress.place);
            progress = Progress { place, sparks: progress.sparks + caught, checkpoint: None };
            console.saver.save(progress);
            if next.is_none() {
                ending(console, progress)?;
                break;
            }
        }
    }
}

/// What a place needs from the ROM.
type Arrival = (Loaded<LevelData<'static>>, Box<Adventure>, Box<SoundStream>);

/// It takes many frames, so it runs in a job.
fn read_place(files: Files, place: Place) -> Result<Arrival, StorageError> {
    let names = place.files();
    let level = files.load(names.level)?;
    let adventure = Box::new(Adventure::new(place, &level));
    Ok((level, adventure, Box::new(files.stream(names.ambience)?)))
}

/// Gives the game to start from.
fn title(console: &mut Console) -> Fallible<Progress> {
    console.play(music_file!("assets/music/title.xm"))?;
    let (level, adventure, ambience) = console.load(|files| read_place(files, Place::Harbour))?;
    let mut adventure = Box::new(adventure.into_title(&level.get()));
    let mut stage = console.set_stage(&level, &adventure)?;
    console.log_memory("title");
    let saved = console.saver.latest;
    let choices: &[Choice] = match saved {
        Some(_) => &[Choice::Continue, Choice::NewGame, Choice::Quit],
        None => &[Choice::NewGame, Choice::Quit],
    };
    let whereabouts = saved.map_or(String::new(), |saved| {
        let (place, sparks) = (saved.place.name(), saved.all_sparks());
        format!("{place}, {sparks} of {SPARKS} sparks.\nA new game’s first brazier replaces it.")
    });
    let mut menu = Menu::open(console, "Light the way", choices, trouble_or(console, &whereabouts));
    console.top.show_logo(true);
    console.audio.start_ambience(*ambience);

    let mut chosen = None;
    while chosen.is_none() || !console.is_black() {
        adventure.update(&console.input);
        chosen = chosen.or_else(|| menu.update(console));
        console.set_darkness(if chosen.is_some() { FADE } else { 0 });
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

/// A menu's footnote.
fn trouble_or(console: &Console, note: &str) -> String {
    console.saver.trouble.map_or(note.into(), |error| error.to_string())
}

/// Waits for any save, and until the player has seen how it went.
fn finish_saving(console: &mut Console) {
    console.wait_until(|console| console.saver.sign().is_none());
}

/// Plays one place. Gives the sparks caught there, or nothing if the player left for the title.
fn visit(console: &mut Console, progress: Progress) -> Fallible<Option<u32>> {
    let place = progress.place;
    let chapter = ["Chapter One", "Chapter Two", "Chapter Three", "Chapter Four"][place as usize];
    console.show_page(chapter, place.name(), place.files().page, story::caption(place))?;
    console.play(place.files().song)?;
    let (level, mut adventure, ambience) = console.load(move |files| read_place(files, place))?;
    if let Some(checkpoint) = progress.checkpoint {
        adventure.resume(checkpoint);
    }
    let mut stage = console.set_stage(&level, &adventure)?;
    let chart = console.load(move |files| files.load(place.files().chart))?;
    let dawn = (place == Place::Lighthouse).then_some(music_file!("assets/music/dawn.xm"));
    let dawn = console.load(move |files| dawn.map(|song| files.load(song))).transpose()?;
    console.turn_page();

    println!("{}, with {} sparks", place.name(), progress.all_sparks());
    let mut map = Box::new(Map::new(chart, progress.sparks));
    map.open(console);
    console.audio.start_ambience(*ambience);
    let outcome = play(console, &mut stage, &mut map, &RefCell::new(*adventure), progress, dawn);
    console.clear();
    Ok(outcome)
}

/// `dawn` is the song for when the great lamp is lit.
fn play(
    console: &mut Console,
    stage: &mut Stage,
    map: &mut Map,
    adventure: &RefCell<Adventure>,
    progress: Progress,
    mut dawn: Option<Loaded<SongData<'static>>>,
) -> Option<u32> {
    let mut story = story::begin(adventure);
    while !adventure.borrow().is_over() {
        let wants_pause = Map::take_stylus(console, &mut adventure.borrow_mut())
            || console.input.pressed(Keys::START);
        if wants_pause && adventure.borrow().darkness == 0 && !pause(console, map) {
            return None;
        }
        adventure.borrow_mut().update(&console.input);
        story.step();

        let adventure = &adventure.borrow();
        if adventure.checkpoint.is_some() {
            console.saver.save(Progress { checkpoint: adventure.checkpoint, ..progress });
        }
        if let Some(song) = dawn.take_if(|_| adventure.sunrise == Some(120)) {
            console.audio.play_song(song);
        } else if adventure.sunrise == Some(1) {
            console.audio.stop_song();
        }
        console.set_darkness(adventure.darkness);
        console.top.draw_status(adventure);
        map.update(&mut console.touch, adventure);
        console.show(stage, adventure);
        console.top.show_speech(adventure.speech.as_ref());
    }
    let adventure = adventure.borrow();
    println!(
        "{} is done in {} frames, with {} hearts",
        adventure.place.name(),
        adventure.frame,
        adventure.hero.hearts
    );
    Some(adventure.caught())
}

/// Says whether to play on. The hardware keeps showing the last 3D picture, so none is drawn.
fn pause(console: &mut Console, map: &mut Map) -> bool {
    console.audio.play(Cue::Accept);
    console.set_paused(true);
    let note = trouble_or(console, "Each brazier saves the game.");
    let mut menu =
        Menu::open(console, "Paused", &[Choice::Resume, Choice::Title, Choice::Quit], note);
    let choice = loop {
        console.wait();
        if let Some(choice) = menu.update(console) {
            break choice;
        }
    };
    if choice == Choice::Resume {
        map.open(console);
    } else {
        finish_saving(console);
        console.fade_to(FADE);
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
    let picture = image_file!("assets/ui/ending.png");
    console.show_page("The Last Lantern", "The End", picture, caption)?;
    let tally = format!("You caught {} of the {SPARKS} sparks.", progress.sparks);
    console.top.write_notice(&tally);
    println!("The End. {tally}");
    finish_saving(console);
    console.turn_page();
    Ok(())
}
