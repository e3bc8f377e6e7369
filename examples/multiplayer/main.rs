//! Two to four consoles find each other, and race to paint a floor. The gem paints a splash. Only keys
//! go over the radio, and each console plays by itself until one is pressed.
//!
//! - D-pad: roll
//! - A: dash
//! - B: ring everyone's bell

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;
mod lobby;
mod rules;
mod stage;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::sound::Playback;
use ferrids::wireless::{Event, Wireless};
use ferrids_assets::{include_music, include_sound};
use lobby::Lobby;
use rules::{PLAYERS, World};
use serde::{Deserialize, Serialize};
use stage::Stage;

const SONG: SongData = include_music!("../assets/harbour.xm");
const BELL: SoundData = include_sound!("../assets/tone.wav", format = "adpcm");
const BUMP: SoundData = include_sound!("../crab_court/assets/jump.wav", format = "adpcm");
const WON: SoundData = include_sound!("../crab_court/assets/won.wav", format = "adpcm");

#[derive(Serialize, Deserialize)]
enum Message {
    Bell,
}

type Link = Wireless<Message, Keys>;

#[ferrids::entry]
fn main(mut ds: Ds) -> ferrids::Result {
    let mut console = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.e);
    let mut stage = Stage::new(ds.gpu, &mut ds.renderer, &mut ds.main.backgrounds)?;
    ds.sound.play_music(&SONG, Playback::Repeat)?;
    ds.sound.set_music_volume(70)?;

    let mut link = Link::new().inspect_err(|error| writeln!(console, "{error}")).ok();
    // Until lockstep starts, the player practises in a world of this console's own.
    let (mut lobby, mut world, mut is_human) = (Lobby::default(), World::practice(), false);
    loop {
        stage.show_scores(&world, link.as_ref().filter(|_| lobby.is_playing));
        ds.input.update();
        is_human |= ds.input.held(Keys::all() - Keys::LID);
        let me = link.as_ref().and_then(Link::me).filter(|_| lobby.is_playing).unwrap_or(0);
        let keys = if is_human { ds.input.keys() } else { world.autopilot(me) };
        let before = (world.bumps, world.is_over());

        if let Some(link) = &mut link {
            if ds.input.pressed(Keys::B) {
                link.send(&Message::Bell).ok();
            }
            link.set_input(&keys)?;
            link.update()?;
            while let Some(event) = link.next_event() {
                match event {
                    Event::Joined(player) => writeln!(console, "{} is here.", link.name(player)),
                    // This console has given up its room for a better one.
                    Event::Left(_) if link.me().is_none() => console.clear(),
                    Event::Left(player) => writeln!(console, "{} has left.", link.name(player)),
                    Event::Message(_, Message::Bell) => _ = ds.sound.play(&BELL, Mix::FULL),
                    Event::Started { seed } => world = World::new(seed),
                    Event::Step { number, inputs } => {
                        world.step(&inputs[..PLAYERS]);
                        let checksum = link.check(&world);
                        if number % 60 == 59 {
                            println!("step {}: {checksum:08x}", number + 1);
                        }
                    }
                    Event::Drifted { player, step } => {
                        println!("player {player} drifted by {step}")
                    }
                    Event::Ended(why) => {
                        writeln!(console, "{why}");
                        if lobby.is_playing {
                            world = World::practice();
                        }
                    }
                    _ => {}
                }
                lobby.note(&event);
            }
            lobby.update(link);
        }
        if !lobby.is_playing {
            world.step(&[Some(keys), None, None, None]);
        }

        if world.is_over() && !before.1 {
            ds.sound.play(&WON, Mix::FULL).ok();
        } else if world.bumps > before.0 {
            ds.sound.play(&BUMP, Mix::new(80, Mix::CENTER)).ok();
        }
        stage.draw(&world, me);
        wait_for_vblank();
    }
}
