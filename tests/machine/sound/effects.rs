//! Samples, square waves and noise.

use ferrids::sound::{Duty, Priority, SoundError};
use ferrids::storage::AssetFile;
use ferrids::system::heap;
use ferrids_assets::sound_file;

use super::*;

/// Noise, after a word that is a fair header for ADPCM.
static WORDS: [u32; 300] = {
    let (mut words, mut at) = ([0x20_1040u32; 300], 1);
    while at < words.len() {
        words[at] =
            words[at - 1].wrapping_mul(1_664_525).wrapping_add(1_013_904_223).rotate_left(9);
        at += 1;
    }
    words
};
const FORMATS: [SoundFormat; 3] = [SoundFormat::Pcm8, SoundFormat::Pcm16, SoundFormat::Adpcm];

/// The mixer and `samples` each have a decoder of their own.
#[test]
fn each_format_sounds_as_it_decodes_both_once_and_in_a_loop() {
    fn game<const FORMAT: usize>(mut ds: Ds) -> ! {
        let data = SoundData::new(FORMATS[FORMAT], RATE, &WORDS);
        let once = ds.sound.play(&data, LEFT).unwrap();
        let looped = ds.sound.play(&data.looping_from(80), RIGHT).unwrap();
        assert!(ds.sound.is_playing(once));
        wait(12);
        assert!(!ds.sound.is_playing(once) && ds.sound.is_playing(looped));
        end()
    }
    for (format, game) in FORMATS.into_iter().zip([game::<0>, game::<1>, game::<2>]) {
        let (heard, data) = (listen(game), SoundData::new(format, RATE, &WORDS));
        let ten_bits = |data: SoundData| Vec::from_iter(data.samples().take(6000).map(|s| s & !63));
        assert!(side(&heard, 0) == ten_bits(data), "{format:?}");
        assert!(side(&heard, 1)[..6000] == ten_bits(data.looping_from(80)), "{format:?}");
    }
}

#[test]
fn volume_pan_and_the_master_volume_act_at_once() {
    let heard = listen(|mut ds| {
        wait(1);
        let voice = ds.sound.play(&STEADY, Mix::FULL).unwrap();
        wait(2);
        ds.sound.set_mix(voice, Mix::new(64, 32)).unwrap();
        wait(3);
        ds.sound.set_master_volume(32).unwrap();
        wait(4);
        ds.sound.stop(voice).unwrap();
        end()
    });
    assert_eq!(levels(&heard)[1..4], [([0x800; 2], 2), ([0x600, 0x200], 3), ([0x180, 0x80], 4)]);
    assert_eq!(heard.last(), Some(&[0; 2]));
}

#[test]
fn a_square_wave_has_its_pitch_and_duty_and_noise_its_rate() {
    let heard = listen(|mut ds| {
        let square = ds.sound.play_square(440, Duty::OneQuarter, LEFT).unwrap();
        ds.sound.play_noise(4000, RIGHT).unwrap();
        wait(40);
        ds.sound.set_rate(square, 1000).unwrap();
        wait(40);
        end()
    });
    let (square, noise) = (side(&heard, 0), side(&heard, 1));
    assert!(
        (pitch(&square[..20_000]) - 440.0).abs() < 0.5
            && (pitch(&square[23_000..]) - 1000.0).abs() < 1.0
    );
    let high = square.iter().filter(|&&level| level > 0).count();
    assert!((high as f64 / square.len() as f64 - 0.25).abs() < 0.005);
    // One step in four is a rise.
    assert!((pitch(&noise) / 1000.0 - 1.0).abs() < 0.05, "{}", pitch(&noise));
}

#[test]
fn sixteen_sounds_add_up_and_a_seventeenth_needs_a_priority() {
    let heard = listen(|mut ds| {
        wait(1);
        let voices = [(); 16].map(|()| ds.sound.play(&STEADY, Mix::new(16, Mix::LEFT)).unwrap());
        assert_eq!(ds.sound.play(&STEADY, RIGHT), Err(SoundError::NoChannel));
        wait(2);
        ds.sound.with_priority(Priority::High, |sound| sound.play(&STEADY, RIGHT)).unwrap();
        assert!(!ds.sound.is_playing(voices[0]) && ds.sound.is_playing(voices[1]));
        // It has ended, so this does nothing.
        ds.sound.stop(voices[0]).unwrap();
        wait(2);
        ds.sound.stop_all().unwrap();
        end()
    });
    assert_eq!(levels(&heard)[1..3], [([0x2000, 0], 2), ([0x1E00, 0x1000], 2)]);
}

#[test]
fn a_loaded_sound_plays_out_after_its_drop_while_others_are_loaded() {
    const TONE: AssetFile<SoundData> = sound_file!("../../../examples/assets/tone.wav");
    const OTHER: AssetFile<SoundData> =
        sound_file!("../../../examples/assets/tone.wav", format = "pcm8");
    let kept = listen(|mut ds| {
        let tone = ds.files.load(TONE).unwrap();
        wait(1);
        ds.sound.play_loaded(&tone, LEFT).unwrap();
        wait(30);
        end()
    });
    let dropped = listen(|mut ds| {
        let tone = ds.files.load(TONE).unwrap();
        wait(1);
        ds.sound.play_loaded(&tone, LEFT).unwrap();
        drop(tone);
        ds.sound.play_loaded(&ds.files.load(OTHER).unwrap(), RIGHT).unwrap();
        assert!(heap::used_bytes() >= TONE.loaded_size() + OTHER.loaded_size());
        wait(30);
        drop(ds.files.load(OTHER));
        assert_eq!(heap::used_bytes(), 0);
        end()
    });
    assert!(side(&kept, 0) == side(&dropped, 0) && side(&kept, 0) != side(&dropped, 1));
}

#[test]
fn a_crash_silences_every_sound() {
    let mut ds = Machine::start(|mut ds| {
        ds.sound.play(&STEADY, LEFT).unwrap();
        ds.sound.start_stream(RATE, &mut counter()).unwrap();
        ds.sound.start_echo(std::time::Duration::from_millis(20), 100).unwrap_err();
        wait(3);
        panic!("out of luck")
    });
    assert_ne!(ds.run(2).sound().last(), Some(&[0; 2]));
    assert!(ds.try_run(5).unwrap_err().to_string().contains("out of luck"));
    assert!(ds.run(5).sound().iter().all(|&sample| sample == [0; 2]));
}
