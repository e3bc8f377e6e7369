//! Music and effects.

use ferrids::assets::Samples;
use ferrids::prelude::*;
use ferrids_assets::include_sound;

use super::rules::{Court, Event, Phase};

const MUSIC: SoundData = include_sound!("assets/music.wav", format = "adpcm", loop_start = 0);

pub struct Audio {
    sound: Sound,
    music: Samples<'static>,
}

impl Audio {
    pub fn new(mut sound: Sound) -> Self {
        let mut music = MUSIC.samples();
        sound.start_stream(MUSIC.rate(), &mut stereo(&mut music, 2)).unwrap();
        Self { sound, music }
    }

    pub fn update(&mut self, event: Option<Event>, court: &Court) {
        // The music gives way to the last jingle.
        let over = matches!(court.phase, Phase::Won | Phase::Lost);
        self.sound.feed_stream(&mut stereo(&mut self.music, if over { 4 } else { 2 }));
        let effect = match event {
            None => return,
            Some(Event::Jump) => include_sound!("assets/jump.wav"),
            Some(Event::Gem) => include_sound!("assets/gem.wav"),
            Some(Event::Hurt) => include_sound!("assets/hurt.wav", format = "pcm8"),
            Some(Event::Win) => include_sound!("assets/won.wav", format = "adpcm"),
            Some(Event::Lose) => include_sound!("assets/lost.wav", format = "adpcm"),
        };
        let pan = i32::from(Mix::CENTER) + (court.crab.x * 6).round();
        // With every channel busy, one effect fewer does no harm.
        let _ = self.sound.play(&effect, Mix::new(110, pan as u8));
    }
}

fn stereo(music: &mut Samples, halvings: u32) -> impl Iterator<Item = [i16; 2]> {
    music.map(move |sample| [sample >> halvings; 2])
}
