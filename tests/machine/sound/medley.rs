//! Seeded games that use every sound driver at once, through level changes and the lid's sleep.
//! `FERRIDS_ROUNDS` says how many.
//!
//! Each is played twice: with a stream that counts, and with a silent one. The difference between the two is
//! then the stream alone, whatever else was playing.

use std::time::Duration;

use fastrand::Rng;
use ferrids::sound::{Duty, Gain, MusicError, Playback, Priority, SoundError, Voice};
use ferrids::storage::{AssetFile, Loaded};
use ferrids::system::{clear_second_handler, heap, set_second_handler};
use ferrids_assets::{music_file, sound_file};

use super::music::HARBOUR;
use super::*;

const FRAMES: u32 = 400;
const SONGS: [AssetFile<SongData>; 2] = [
    music_file!("../../../examples/assets/harbour.xm"),
    music_file!("../../../examples/assets/sixteen.xm"),
];
/// Only the last loops.
const SOUNDS: [AssetFile<SoundData>; 3] = [
    sound_file!("../../../examples/assets/tone.wav"),
    sound_file!("../../../examples/assets/tone.wav", format = "pcm8"),
    sound_file!("../../../examples/assets/tone.wav", loop_start = 0),
];

/// What the game has asked for, and so what it may expect.
struct Game {
    ds: Ds,
    rng: Rng,
    is_muted: bool,
    level: [Option<Loaded<SoundData<'static>>>; 3],
    /// Each with whether it must play until it is stopped.
    voices: heapless::Vec<(Voice, bool), 64>,
    /// How many of its samples have been taken.
    stream: Option<usize>,
    has_song: bool,
    /// The frames since a recording was started.
    capture: Option<u32>,
}

impl Game {
    fn source(is_muted: bool, taken: &mut usize) -> impl Iterator<Item = [i16; 2]> {
        let source = counter().skip(*taken % COUNTS as usize).inspect(|_| *taken += 1);
        source.map(move |sample| if is_muted { [0; 2] } else { sample })
    }

    fn play(&mut self) {
        let Self { ds, rng, level, .. } = self;
        // Quiet enough that sixteen do not clip.
        let (mix, kind) = (Mix::new(rng.u8(..5), rng.u8(..128)), rng.usize(..6));
        let priority = rng.choice([Priority::Low, Priority::Normal, Priority::High]).unwrap();
        let played = ds.sound.with_priority(priority, |sound| match kind {
            3 => sound.play(&STEADY, mix),
            4 => sound.play_square(rng.u32(32..4000), Duty::Half, mix),
            5 => sound.play_noise(rng.u32(256..60_000), mix),
            _ => {
                let load = || ds.files.load(SOUNDS[kind]).unwrap();
                sound.play_loaded(level[kind].get_or_insert_with(load), mix)
            }
        });
        match played {
            Ok(voice) => {
                assert!(ds.sound.is_playing(voice));
                if self.voices.is_full() {
                    ds.sound.stop(self.voices.remove(0).0).unwrap();
                }
                self.voices.push((voice, kind >= 2 && priority == Priority::High)).unwrap();
            }
            Err(error) => assert_eq!(error, SoundError::NoChannel),
        }
    }

    fn change_voice(&mut self) {
        let Self { ds: Ds { sound, .. }, rng, voices, .. } = self;
        let Some(at) = rng.choice(0..voices.len()) else { return };
        match rng.u8(..4) {
            0 => sound.set_mix(voices[at].0, Mix::new(rng.u8(..5), rng.u8(..))).unwrap(),
            1 => sound.set_rate(voices[at].0, rng.u32(256..48_000)).unwrap(),
            _ => {
                let (voice, _) = voices.remove(at);
                sound.stop(voice).unwrap();
                assert!(!sound.is_playing(voice));
            }
        }
    }

    fn change_song(&mut self) {
        let Self { ds: Ds { sound, files, .. }, rng, has_song, .. } = self;
        match rng.usize(..9) {
            song @ 0..3 => {
                let started = match SONGS.get(song) {
                    Some(&file) => {
                        sound.play_loaded_music(&files.load(file).unwrap(), Playback::Repeat)
                    }
                    None => sound.play_music(&HARBOUR, Playback::Repeat),
                };
                started.map(|()| *has_song = true)
            }
            3 => sound.stop_music().map(|()| *has_song = false),
            4 => sound.pause_music(),
            5 => sound.resume_music(),
            6 => sound.set_music_tempo(rng.u16(25..=400)),
            7 => sound.set_music_volume(rng.u8(..16)),
            _ => {
                return assert_eq!(
                    sound.jump_music(0).err(),
                    (!*has_song).then_some(MusicError::NoSuchOrder)
                );
            }
        }
        .unwrap();
    }

    fn change_stream(&mut self) {
        let Self { ds: Ds { sound, .. }, rng, stream, is_muted, .. } = self;
        if rng.u8(..4) == 0 {
            sound.stop_stream().unwrap();
            *stream = None;
            return;
        }
        let priority = rng.choice([Priority::Low, Priority::Normal, Priority::High]).unwrap();
        let mut taken = 0;
        let start =
            |sound: &mut Sound| sound.start_stream(RATE, &mut Self::source(*is_muted, &mut taken));
        match sound.with_priority(priority, start) {
            Ok(()) => {
                ferrids::println!("stream");
                *stream = Some(taken);
            }
            // Then nothing has changed.
            Err(error) => assert_eq!(error, SoundError::NoChannel),
        }
    }

    fn change_capture(&mut self) {
        let Self { ds: Ds { sound, .. }, rng, voices, capture, .. } = self;
        let started = match rng.u8(..3) {
            0 => return sound.stop_capture().map(|()| *capture = None).unwrap(),
            // An echo that was heard would repeat the stream.
            1 => sound.start_echo(Duration::from_millis(rng.u64(..600)), 0).map(|()| false),
            _ => sound.start_capture(rng.usize(..500)).map(|()| true),
        };
        let Ok(is_recording) = started else {
            return assert!(self.stream.is_some() && started == Err(SoundError::NoChannel));
        };
        *capture = is_recording.then_some(0);
        let before = voices.len();
        voices.retain(|&(voice, lasts)| !lasts || sound.is_playing(voice));
        assert!(before - voices.len() <= 2, "a capture cuts two channels");
    }

    /// Some games stop everything between levels, and some let it play on.
    fn change_level(&mut self, stops: bool) {
        self.level = [const { None }; 3];
        if stops {
            self.ds.sound.stop_all().unwrap();
            assert!(!self.voices.iter().any(|voice| self.ds.sound.is_playing(voice.0)));
            self.voices.clear();
            (self.stream, self.has_song, self.capture) = (None, false, None);
            drop(self.ds.files.load(SOUNDS[0]));
            assert_eq!(heap::used_bytes(), 0);
        }
    }

    fn frame(&mut self) {
        for _ in 0..self.rng.u8(..4) {
            match self.rng.u8(..100) {
                0..45 => self.play(),
                45..70 => self.change_voice(),
                70..82 => self.change_song(),
                82..86 => self.change_stream(),
                86..90 => self.change_capture(),
                90..93 => {
                    self.ds.microphone.start(self.rng.u32(2000..=32_768), Gain::High).unwrap()
                }
                93..95 => self.ds.microphone.stop(),
                95 => set_second_handler(|_| {}),
                96 => clear_second_handler(),
                level => self.change_level(level == 97),
            }
        }
        wait(1);
        let Ds { sound, microphone, .. } = &mut self.ds;
        if let Some(taken) = &mut self.stream {
            assert!(sound.feed_stream(&mut Self::source(self.is_muted, taken)));
        }
        assert!(self.voices.iter().all(|&(voice, lasts)| !lasts || sound.is_playing(voice)));
        let notes = sound.music_levels().iter().filter(|&&level| level > 0).count();
        let voices = self.voices.iter().filter(|voice| sound.is_playing(voice.0)).count();
        assert!(notes + voices + 2 * usize::from(self.stream.is_some()) <= 16);
        assert_eq!(sound.is_music_playing(), self.has_song);
        self.capture = self.capture.map(|frames| frames + 1);
        // One that starts after a load may end in the next frame.
        assert!(self.capture == Some(1) || sound.captured().is_some() == self.capture.is_some());
        microphone.read(&mut [0; 1000]);
        assert_eq!((microphone.lost(), microphone.level()), (0, 0));
    }
}

/// The pen gives the seed, and A mutes the stream.
fn game(mut ds: Ds) -> ! {
    wait(1);
    ds.input.update();
    let ((x, y), is_muted) = (ds.input.touch().unwrap(), ds.input.held(Keys::A));
    ds.sound.set_music_volume(15).unwrap();
    let mut game = Game {
        ds,
        rng: Rng::with_seed((256 * y + x) as u64),
        is_muted,
        level: [const { None }; 3],
        voices: heapless::Vec::new(),
        stream: None,
        has_song: false,
        capture: None,
    };
    (0..FRAMES).for_each(|_| game.frame());
    game.change_level(true);
    end()
}

/// Gives the sound, and how many streams were started.
fn play(seed: i32, keys: Keys) -> (Vec<[i16; 2]>, usize) {
    let (mut ds, mut rng, mut sound) =
        (Machine::start(game), Rng::with_seed(seed as u64), Vec::new());
    ds.touch(seed % 256, seed / 256).hold(keys);
    while ds.exit().is_none() {
        assert!(ds.frame() < 10 * FRAMES, "seed {seed} never ends");
        for (lid, longest) in [(Keys::empty(), 150), (Keys::LID, 40)] {
            if let Err(crash) = ds.release(Keys::LID).hold(lid).try_run(rng.u32(1..longest)) {
                panic!("seed {seed}: {crash}");
            }
            sound.extend(ds.sound());
        }
    }
    assert_eq!((ds.exit(), sound.last()), (Some(Exit::Success), Some(&[0; 2])), "seed {seed}");
    (sound, ds.log().lines().count())
}

#[test]
fn nothing_else_disturbs_a_stream_or_a_high_sound_and_nothing_leaks() {
    let rounds = std::env::var("FERRIDS_ROUNDS").map_or(6, |rounds| rounds.parse().unwrap());
    let count = |[left, right]: [i16; 2]| left / 64 - 1 + 31 * (right / 64 - 1);
    let mut checked = 0;
    for seed in 0..rounds {
        let [(with, streams), (without, _)] = [Keys::empty(), Keys::A].map(|keys| play(seed, keys));
        assert_eq!(with.len(), without.len());
        let (mut starts, mut next, mut last_at) = (0, None, 0);
        for at in (0..with.len()).filter(|&at| with[at] != without[at]) {
            let heard = count([0, 1].map(|side| with[at][side] - without[at][side]));
            // The speakers are off in sleep, and for some frames after it.
            let has_slept = at - last_at > 547 && with[at - 540..at] == [[0; 2]; 540];
            if Some(heard) != next && !has_slept {
                assert_eq!(heard, 0, "seed {seed} breaks at sample {at}");
                starts += 1;
            }
            (next, last_at, checked) = (Some((heard + 1) % COUNTS), at, checked + 1);
        }
        assert!(starts <= streams, "seed {seed}");
    }
    assert!(checked > 50_000 * rounds, "the streams hardly played");
}
