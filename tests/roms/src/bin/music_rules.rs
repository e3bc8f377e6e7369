//! Checks a song's events, its sharing of the channels and its memory.

#![no_std]
#![no_main]

use ferrids::prelude::*;
use ferrids::sound::{MusicError, Playback, Priority, SongEvent, SoundError};
use ferrids::storage::AssetFile;
use ferrids::system::heap;
use ferrids_assets::{include_music, include_sound, music_file};

const HARBOUR: AssetFile<SongData> = music_file!("../../../../examples/assets/harbour.xm");
const SIXTEEN: SongData = include_music!("../../../../examples/assets/sixteen.xm");
const HUM: SoundData = include_sound!("../../../../examples/assets/tone.wav", loop_start = 0);

fn wait(frames: u32) {
    (0..frames).for_each(|_| wait_for_vblank());
}

fn notes(sound: &Sound) -> usize {
    sound.music_levels().iter().filter(|&&level| level > 0).count()
}

fn priorities(sound: &mut Sound) {
    let play =
        |sound: &mut Sound, rank| sound.with_priority(rank, |sound| sound.play(&HUM, Mix::FULL));
    let rain = play(sound, Priority::Low).unwrap();
    sound.play_music(&SIXTEEN, Playback::Repeat).unwrap();
    wait(2);
    assert!(!sound.is_playing(rain) && notes(sound) == 16);
    // Its channel is the song's now.
    sound.stop(rain).unwrap();
    wait(1);
    assert_eq!((notes(sound), play(sound, Priority::Low)), (16, Err(SoundError::NoChannel)));

    let first = [(); 4].map(|()| sound.play(&HUM, Mix::FULL).unwrap());
    wait(40);
    assert!(first.iter().all(|&voice| sound.is_playing(voice)) && notes(sound) == 12);
    (4..16).for_each(|_| _ = sound.play(&HUM, Mix::FULL).unwrap());
    assert_eq!(sound.play(&HUM, Mix::FULL), Err(SoundError::NoChannel));
    let alarm = play(sound, Priority::High).unwrap();
    assert!(sound.is_playing(alarm) && !sound.is_playing(first[0]) && sound.is_playing(first[1]));
    sound.stop(alarm).unwrap();
    wait(10);
    assert_eq!(notes(sound), 1);
    sound.stop_all().unwrap();
    wait(1);
    assert!(!sound.is_music_playing());
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let sound = &mut ds.sound;
    assert_eq!(sound.jump_music(0), Err(MusicError::NoSuchOrder));
    priorities(sound);

    // The last pattern has sixteen beats, and at this tempo lasts 133 frames.
    sound.set_music_tempo(400).unwrap();
    for (playback, end) in
        [(Playback::Repeat, SongEvent::Looped), (Playback::Once, SongEvent::Ended)]
    {
        sound.play_loaded_music(&ds.files.load(HARBOUR).unwrap(), playback).unwrap();
        assert_eq!(sound.jump_music(5), Err(MusicError::NoSuchOrder));
        sound.jump_music(4).unwrap();
        wait(131);
        assert_eq!(sound.music_position().map(|at| (at.order, at.row / 2)), Some((4, 31)));
        assert!(heap::used_bytes() >= HARBOUR.loaded_size());
        wait(4);
        // The first is from before the jump.
        let beats = [1].into_iter().chain([1, 2, 2, 2].into_iter().cycle().take(16));
        for expected in beats.map(SongEvent::Marker).chain([end]) {
            assert_eq!(sound.next_music_event(), Some(expected));
        }
        assert_eq!(
            sound.music_position().map(|at| at.order),
            (playback == Playback::Repeat).then_some(1)
        );
    }
    drop(ds.files.load(HARBOUR));
    assert!(heap::used_bytes() < HARBOUR.loaded_size());

    ferrids::println!("every rule held");
    ferrids::debug::exit(ferrids::debug::Exit::Success)
}
