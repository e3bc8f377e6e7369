//! A tracker song, the place's own sounds streamed from the ROM beneath it, and effects over both.
//!
//! A sound that finds no channel is not worth stopping the game for, so those errors are let go.

use ferrids::prelude::*;
use ferrids::sound::Playback;
use ferrids::storage::{Loaded, SoundStream};
use ferrids_assets::include_sound;

use crate::rules::Adventure;
use crate::rules::cue::Cue;

const MUSIC: u8 = 100;

fn sound_of(cue: Cue) -> SoundData<'static> {
    match cue {
        Cue::Step => include_sound!("assets/sounds/step.wav"),
        Cue::Jump => include_sound!("assets/sounds/jump.wav"),
        Cue::Land => include_sound!("assets/sounds/land.wav"),
        Cue::Splash => include_sound!("assets/sounds/splash.wav"),
        Cue::Swing => include_sound!("assets/sounds/swing.wav"),
        Cue::Sputter | Cue::Snuff => include_sound!("assets/sounds/sputter.wav"),
        Cue::Hurt => include_sound!("assets/sounds/hurt.wav"),
        Cue::Ignite => include_sound!("assets/sounds/ignite.wav"),
        Cue::Burn => include_sound!("assets/sounds/burn.wav"),
        Cue::Spark | Cue::Chime => include_sound!("assets/sounds/spark.wav"),
        Cue::Heart => include_sound!("assets/sounds/heart.wav"),
        Cue::Gate => include_sound!("assets/sounds/gate.wav"),
        Cue::Screech => include_sound!("assets/sounds/screech.wav"),
        Cue::Fanfare => include_sound!("assets/sounds/fanfare.wav"),
        Cue::Talk => include_sound!("assets/sounds/talk.wav"),
        Cue::Pin => include_sound!("assets/sounds/pin.wav"),
        Cue::Move => include_sound!("assets/sounds/move.wav"),
        Cue::Accept => include_sound!("assets/sounds/accept.wav"),
        Cue::Cancel => include_sound!("assets/sounds/cancel.wav"),
    }
}

pub struct Audio {
    sound: Sound,
}

impl Audio {
    pub fn new(mut sound: Sound) -> Self {
        sound.set_music_volume(MUSIC).ok();
        Self { sound }
    }

    pub fn play(&mut self, cue: Cue) {
        self.sound.play(&sound_of(cue), Mix::FULL).ok();
    }

    /// Plays this frame's cues, each from its place. Wick is near enough to be heard in full.
    pub fn follow(&mut self, adventure: &Adventure) {
        for (cue, at) in adventure.cues.iter() {
            let mix = adventure.camera().hear(at, 127, fx!(12)..fx!(96));
            self.sound.play(&sound_of(cue), mix).ok();
        }
    }

    /// Its memory is freed once another song has taken its place.
    pub fn play_song(&mut self, song: Loaded<SongData<'static>>) {
        self.sound.play_loaded_music(&song, Playback::Repeat).ok();
    }

    pub fn stop_song(&mut self) {
        self.sound.stop_music().ok();
    }

    pub fn hush(&mut self, is_hushed: bool) {
        self.sound.set_music_volume(if is_hushed { MUSIC / 3 } else { MUSIC }).ok();
    }

    pub fn start_ambience(&mut self, stream: SoundStream) {
        self.sound.play_stream(stream.rate(), stream).ok();
    }

    pub fn stop_ambience(&mut self) {
        self.sound.stop_stream().ok();
    }
}
