//! Songs, and their reports.

use ferrids::sound::{Playback, SongEvent};
use ferrids_assets::include_music;

use super::*;

/// Five patterns, each of 64 rows in 8.88 seconds. The last has a marker on each beat.
pub(super) const HARBOUR: SongData = include_music!("../../../examples/assets/harbour.xm");

fn row(sound: &Sound) -> Option<usize> {
    sound.music_position().map(|at| 64 * at.order + at.row)
}

fn loudness(sound: &[[i16; 2]]) -> f64 {
    sound.as_flattened().iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn a_song_keeps_time_through_a_change_of_tempo_a_pause_and_a_jump() {
    listen(|Ds { mut sound, .. }| {
        wait(1);
        sound.play_music(&HARBOUR, Playback::Repeat).unwrap();
        // A row lasts 8.3 frames.
        wait(587);
        assert_eq!(row(&sound), Some(70));
        assert!(sound.music_levels().iter().any(|&level| level > 0));
        sound.set_music_tempo(200).unwrap();
        wait(83);
        assert_eq!(row(&sound), Some(90));
        sound.pause_music().unwrap();
        wait(100);
        assert_eq!(row(&sound), Some(90));
        sound.jump_music(3).unwrap();
        wait(10);
        assert_eq!(row(&sound), Some(192));
        sound.resume_music().unwrap();
        wait(44);
        assert_eq!(row(&sound), Some(202));
        sound.stop_music().unwrap();
        assert_eq!((row(&sound), sound.music_levels()), (None, [0; 16]));
        end()
    });
}

#[test]
fn a_song_reports_its_markers_and_then_loops_or_ends() {
    let heard = listen(|Ds { mut sound, .. }| {
        sound.set_music_tempo(400).unwrap();
        for (playback, last) in
            [(Playback::Repeat, SongEvent::Looped), (Playback::Once, SongEvent::Ended)]
        {
            wait(1);
            sound.play_music(&HARBOUR, playback).unwrap();
            sound.jump_music(4).unwrap();
            wait(131);
            assert!(sound.is_music_playing());
            wait(4);
            // The first is from before the jump.
            let beats = [1].into_iter().chain([1, 2, 2, 2].into_iter().cycle().take(16));
            for expected in beats.map(SongEvent::Marker).chain([last]) {
                assert_eq!(sound.next_music_event(), Some(expected));
            }
            assert_eq!(sound.is_music_playing(), playback == Playback::Repeat);
        }
        end()
    });
    assert_eq!(heard[heard.len() - 1000..], [[0; 2]; 1000]);
}

fn player(mut ds: Ds) -> ! {
    ds.sound.play_music(&HARBOUR, Playback::Repeat).unwrap();
    loop {
        wait(1);
        ds.input.update();
        match ds.input.keys() {
            Keys::A => ds.sound.pause_music().unwrap(),
            Keys::B => ds.sound.set_music_volume(32).unwrap(),
            _ => {}
        }
    }
}

#[test]
fn a_volume_scales_a_song_and_a_pause_silences_it() {
    let [full, paused, quarter] = [Keys::X, Keys::A, Keys::B]
        .map(|key| loudness(Machine::start(player).run(10).press(key).run(100).sound()));
    assert!(paused == 0.0 && (quarter / full - 0.25).abs() < 0.01, "{}", quarter / full);
}

#[test]
fn a_song_goes_on_after_sleep_from_the_very_sample() {
    let awake = Machine::start(player).run(200).sound().to_vec();
    let mut ds = Machine::start(player);
    let asleep = ds.run(30).hold(Keys::LID).run(13).run(100).sound();
    assert!(asleep.iter().all(|&sample| sample == [0; 2]));
    let after = ds.release(Keys::LID).run(10).run(50).sound();
    let frame = awake.windows(after.len()).position(|same| same == after).unwrap() as f64 / FRAME;
    // Thirty frames, eleven with the lid closed, and those since it opened.
    assert!((49.0..52.0).contains(&frame), "{frame}");
}
