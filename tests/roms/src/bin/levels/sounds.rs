//! The heap and the channels, around sounds that still play.

use alloc::vec::Vec;

use ferrids::assets::{SongData, SoundFormat};
use ferrids::prelude::*;
use ferrids::sound::{Playback, Priority};
use ferrids::storage::AssetFile;
use ferrids::system::heap;
use ferrids_assets::{music_file, sound_file};

use super::wait;

const HUM: AssetFile<SoundData> = sound_file!("hum.wav", format = "pcm16", loop_start = 0);
const SONG: AssetFile<SongData> = music_file!("../../../../../examples/assets/harbour.xm");

fn take(bytes: usize) -> Option<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes).ok()?;
    Some(core::hint::black_box(block))
}

pub fn all(mut ds: Ds) {
    let whole = heap::free_bytes();
    // A sound that has been played leaves nothing behind.
    let (level, hum) = (take(1_800_000).unwrap(), ds.files.load(HUM).unwrap());
    let voice = ds.sound.play_loaded(&hum, Mix::FULL).unwrap();
    wait(2);
    ds.sound.stop(voice).unwrap();
    drop((level, hum));
    assert!(heap::used_bytes() == 0 && take(whole).is_some());

    // One that is stopped, before its drop or after, gives the very next load its memory.
    let rest = take(whole - HUM.loaded_size() * 3 / 2).unwrap();
    for drops_first in [false, true] {
        let mut hum = Some(ds.files.load(HUM).unwrap());
        ds.sound.play_loaded(hum.as_ref().unwrap(), Mix::FULL).unwrap();
        wait(2);
        hum.take_if(|_| drops_first);
        ds.sound.stop_all().unwrap();
    }
    drop((ds.files.load(HUM).unwrap(), rest));

    // A song and a loop play on amid the heap, until the next level needs the very last of it.
    let level = take(1_800_000).unwrap();
    let (hum, song) = (ds.files.load(HUM).unwrap(), ds.files.load(SONG).unwrap());
    ds.sound.play_loaded_music(&song, Playback::Repeat).unwrap();
    let voice = ds.sound.play_loaded(&hum, Mix::FULL).unwrap();
    drop((level, hum, song));
    let next = [1_000_000; 2].map(|bytes| take(bytes).unwrap());
    assert!(take(whole).is_none());
    wait(2);
    assert!(ds.sound.is_playing(voice) && ds.sound.is_music_playing());
    assert!(take(whole - 2_000_000).is_some());
    assert!(!ds.sound.is_playing(voice) && !ds.sound.is_music_playing());
    drop(next);

    // More plays at once than are kept account of.
    let hum = ds.files.load(HUM).unwrap();
    for _ in 0..100 {
        let voice = ds.sound.play_loaded(&hum, Mix::FULL).unwrap();
        ds.sound.stop(voice).unwrap();
    }
    drop(hum);
    assert!(take(whole).is_some());

    stream(&mut ds.sound);
}

/// The oldest `Low` sound is on channel 14, and channel 15 has a `Normal` one.
fn stream(sound: &mut Sound) {
    const RAIN: SoundData = SoundData::new(SoundFormat::Pcm8, 8000, &[0; 4]).looping_from(0);
    let rain = |sound: &mut Sound| {
        sound.with_priority(Priority::Low, |it| it.play(&RAIN, Mix::FULL)).unwrap()
    };
    let voices = [(); 15].map(|()| rain(sound));
    let normal = sound.play(&RAIN, Mix::FULL).unwrap();
    for voice in &voices[..14] {
        wait(1);
        sound.stop(*voice).unwrap();
        rain(sound);
    }
    sound.start_stream(32_768, &mut core::iter::repeat([0, 0])).unwrap();
    assert!(sound.is_playing(normal) && !sound.is_playing(voices[14]));
}
