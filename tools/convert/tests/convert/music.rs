//! Songs, judged by what the preview plays of them. The emulator's tests compare whole songs with OpenMPT.

use std::fs;

use anyhow::Result;
use ferrids_convert::Sources;
use ferrids_convert::music::{self, Options, PREVIEW_RATE, Song};

use crate::{folder, shared};

const HARBOUR: &[u8] = include_bytes!("../../../../examples/assets/harbour.xm");
/// At speed 6 and tempo 125.
const ROW_SECONDS: f64 = 0.12;
/// A row's note (octave and semitone, or 255), and its effect.
type Row = (u8, u8, u8);

pub fn convert(file: &[u8]) -> Result<(Song, Vec<String>)> {
    let (folder, mut sources) = (folder(&[("mod.song", file)]), Sources::default());
    let song = music::convert(&folder.path().join("mod.song"), &Options::default(), &mut sources)?;
    Ok((song, sources.warnings))
}

/// An S3M whose channels all play these rows on a loop of 15 frames: 557.5 Hz at octave 4. Each
/// channel is a semitone above the last, and the twenty-first starts again.
fn s3m(channels: u8, rows: &[Row]) -> Vec<u8> {
    let mut file = vec![0; 0x100];
    let mut put = |at: usize, bytes: &[u8]| file[at..][..bytes.len()].copy_from_slice(bytes);
    put(32, &[1, 0, 1, 0, 1, 0, 0, 0, 0x20, 0x13, 1, 0]);
    put(44, b"SCRM\x40\x06\x7D\x30");
    put(64, &[255; 32]);
    put(64, &vec![0; channels.into()]);
    put(96, &[0, 0xA, 0, 0x10, 0]);
    put(0xA0, &[1]);
    put(0xAE, &[0xF, 0, 15, 0, 0, 0, 0, 0, 0, 0, 15, 0, 0, 0, 64, 0, 0, 1, 0xAB, 0x20]);
    let wave = |at: u8| (100.0 * (f32::from(at) / 15.0 * std::f32::consts::TAU).sin()) as i8 as u8;
    put(0xF0, &Vec::from_iter((0..15).map(wave)));
    file.extend([0, 0]);
    for &(note, effect, parameter) in rows {
        let key = |n: u8| note.saturating_add(n % 20 / 12 * 16 + n % 20 % 12);
        let cell = |n: u8| [0xA0 | n, key(n), u8::from(note != 255), effect & 31, parameter];
        file.extend((0..channels).flat_map(cell).chain([0]));
    }
    file
}

/// The left speaker in each row.
fn rows(song: &Song, count: usize) -> Vec<Vec<i16>> {
    let length = (ROW_SECONDS * f64::from(PREVIEW_RATE)) as usize;
    let heard = music::preview(&song.bytes, count * length);
    heard
        .chunks(length)
        .map(|row| row[16..length - 16].iter().map(|sides| sides[0]).collect())
        .collect()
}

fn hertz(samples: &[i16]) -> f64 {
    let rises =
        Vec::from_iter((1..samples.len()).filter(|&at| samples[at - 1] < 0 && samples[at] >= 0));
    (rises.len() - 1) as f64 * f64::from(PREVIEW_RATE) / (rises[rises.len() - 1] - rises[0]) as f64
}

#[test]
fn a_loop_of_any_length_is_in_tune_and_slides_go_by_the_period() {
    let played = [(0x40, 0, 0), (0x10, 0, 0), (0x70, 0, 0), (0x40, b'F', 10), (255, 0, 0)];
    let heard = rows(&convert(&s3m(1, &played)).unwrap().0, 5);
    // Five ticks each take 40 from a period of 1712.
    for (row, ratio) in [(0, 1.0), (1, 0.125), (2, 8.0), (4, 1712.0 / 1512.0)] {
        let found = hertz(&heard[row]) / (8363.0 / 15.0);
        assert!((found / ratio - 1.0).abs() < 0.003, "row {row}: {found}");
    }
}

#[test]
fn a_volume_slide_remembers_its_step() {
    let played = [(0x40, 0, 0), (255, b'D', 4), (255, 0, 0), (255, b'D', 0), (255, 0, 0)];
    let heard = rows(&convert(&s3m(1, &played)).unwrap().0, 5);
    let peak = |row: usize| f64::from(*heard[row].iter().max().unwrap());
    for (row, volume) in [(2, 44.0), (4, 24.0)] {
        assert!((64.0 * peak(row) / peak(0) - volume).abs() < 0.5, "row {row}");
    }
}

#[test]
fn loops_delays_and_jumps_set_the_length_and_a_held_note_outlasts_the_repeat() {
    // Rows 1 and 2 play three times, row 3 twice, and row 4 goes back to row 1.
    let played =
        [(0x40, 0, 0), (255, b'S', 0xB0), (255, b'S', 0xB2), (255, b'S', 0xE1), (255, b'C', 1)];
    let (song, warnings) = convert(&s3m(1, &played)).unwrap();
    assert!((song.seconds - 10.0 * ROW_SECONDS).abs() < 1e-6 && warnings.is_empty());
    assert!((hertz(&rows(&song, 50)[49]) - 557.5).abs() < 0.2);
}

#[test]
fn what_a_song_loses_is_reported() {
    let warnings =
        |channels, row: Row| convert(&s3m(channels, &[(255, 0, 0), row])).unwrap().1.concat();
    assert_eq!(warnings(16, (0x40, 0, 0)), "");
    // Notes in unison count as one.
    let crowded = warnings(24, (0x40, 0, 0));
    assert!(crowded.contains("up to 20 notes") && crowded.contains("order 0, row 1"), "{crowded}");
    assert_eq!(warnings(8, (0x40, b'S', 0x91)), "");
    let surround = warnings(9, (0x40, b'S', 0x91));
    assert!(surround.contains("mod.song: surround") && !surround.contains("cut"), "{surround}");
}

#[test]
fn surround_inverts_the_right_speaker_until_a_pan_or_s90() {
    let (on, off) = ((255, b'S', 0x91), (255, b'S', 0x90));
    let played = [(0x40, 0, 0), on, (0x40, 0, 0), (255, b'X', 0x40), on, off];
    let length = (ROW_SECONDS * f64::from(PREVIEW_RATE)) as usize;
    let heard = music::preview(&convert(&s3m(1, &played)).unwrap().0.bytes, 6 * length);
    for (row, sign) in heard.chunks(length).zip([1, -1, -1, 1, -1, 1]) {
        let row = &row[16..length - 16];
        assert!(row.iter().all(|&[left, right]| left == sign * right));
        // 100 of 128 in the sample, a half for the song's volume, and a half for each side.
        assert_eq!(row.iter().map(|sides| sides[0]).max(), Some(6400));
    }
}

#[test]
fn what_is_no_song_is_refused_by_name() {
    let refusal = |file: &[u8]| format!("{:#}", convert(file).unwrap_err());
    assert!(refusal(b"").ends_with("mod.song: it is not a MOD, XM, S3M or IT song; a recording takes include_sound! or stream_file!"));
    assert!(refusal(&[b'a'; 4000]).contains("it is not a MOD"));
    assert!(refusal(b"PK\x03\x04").contains("it is compressed"));
    assert!(refusal(&HARBOUR[..400]).contains("cut short in its patterns"));
    assert!(
        convert(&HARBOUR[..HARBOUR.len() - 100]).unwrap().1[0].contains("cut short in its samples")
    );
}

#[test]
fn a_damaged_file_never_panics_the_converter() {
    damage([HARBOUR.into(), s3m(2, &[(0x40, b'H', 0x44); 8])]);
}

#[needs::shared_files]
fn nor_does_a_damaged_song_of_someone_elses() {
    let names = ["nb_roots.mod", "lasse_haen_pyykit.xm", "k_jose_-_getaway.it"];
    damage(names.map(|name| fs::read(shared("music").join(name)).unwrap()));
}

fn damage(files: impl IntoIterator<Item = Vec<u8>>) {
    let mut random = fastrand::Rng::with_seed(15);
    for file in files {
        for _ in 0..6 {
            let mut file = file.clone();
            for _ in 0..40 {
                let at = random.usize(..file.len().min(3000));
                file[at] = random.u8(..);
            }
            if let Ok((song, _)) = convert(&file) {
                assert_eq!(music::preview(&song.bytes, 2000).len(), 2000);
            }
        }
    }
}

/// The model panics at a read outside the song, by the player or by a channel.
#[test]
fn a_damaged_song_never_hangs_the_player_or_leads_it_astray() {
    let (song, mut random) = (convert(HARBOUR).unwrap().0, fastrand::Rng::with_seed(15));
    let score = song.bytes.len() - song.sample_bytes;
    for round in 0..150 {
        let mut bytes = song.bytes.clone();
        let reach = [64, 600, score][round % 3];
        (0..reach / 16).for_each(|_| bytes[random.usize(4..reach)] = random.u8(..));
        bytes.truncate(if round % 5 == 0 { random.usize(..bytes.len()) } else { bytes.len() });
        assert_eq!(music::preview(&bytes, 4000).len(), 4000);
    }
    // A score that only goes back to itself.
    let circle = [u32::from_le_bytes(*b"SNG1"), 0, 0, 1, 20, 20 << 16 | 0xF200, 0];
    assert_eq!(music::preview(circle.map(u32::to_le_bytes).as_flattened(), 100), [[0; 2]; 100]);
}
