//! Songs, recorded from melonDS, the host and the preview, against OpenMPT's playing of them.

use std::f32::consts::TAU;
use std::path::Path;
use std::process::Command;

use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::sound::Playback;
use ferrids::storage::io::Read;
use tempfile::TempDir;

use crate::harness::*;
use crate::sound::record;
use crate::system::SYSTEM;

const RATE: usize = 16_000;
const HARBOUR: &str = "examples/assets/harbour.xm";

/// Runs a command that ends in a WAV file's name, and gives that in [`mono`].
fn listen(command: &mut Command) -> Vec<f32> {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("out.wav");
    succeed(command.arg(&path));
    let mut reader = hound::WavReader::open(path).unwrap();
    mono(reader.spec().sample_rate, reader.samples().map(Result::unwrap))
}

/// Left and right samples as one channel at `RATE`, from their first sound.
fn mono(rate: u32, samples: impl Iterator<Item = i16>) -> Vec<f32> {
    let step = f64::from(rate) / RATE as f64;
    let both = Vec::from_iter(samples.map(f64::from));
    // Start-up moves the speakers' resting level, in steps of one size.
    let moves = |pair: &[f64]| pair[0].abs() < 4096.0 && (pair[4] - pair[0]).abs() > 128.0;
    let start = both.windows(5).step_by(2).position(moves).expect("it is silent");
    let mut sums = vec![0.0];
    both[2 * start..]
        .chunks(2)
        .for_each(|pair| sums.push(sums[sums.len() - 1] + pair[0] + pair[1]));
    // Each new sample is the mean of those that it covers.
    let sum =
        |at: f64| sums[at as usize] + at.fract() * (sums[at as usize + 1] - sums[at as usize]);
    let count = ((sums.len() - 2) as f64 / step) as usize;
    (0..count)
        .map(|at| ((sum((at + 1) as f64 * step) - sum(at as f64 * step)) / step) as f32)
        .collect()
}

fn emulated(run: &Run) -> Vec<f32> {
    listen(run.command().arg("--audio"))
}

/// A game on the host's console plays the song.
fn on_the_host(song: &Path, frames: u32) -> Vec<f32> {
    let folder = TempDir::new().unwrap();
    succeed(tool().arg("music").arg(song).arg("--out").arg(folder.path().join("song.bin")));
    let game = |mut ds: Ds| {
        let (mut file, mut word) = (ds.files.open("song.bin").unwrap(), [0; 4]);
        let words = std::iter::from_fn(|| {
            file.read_exact(&mut word).ok().map(|()| u32::from_le_bytes(word))
        });
        let song = SongData::new(Vec::from_iter(words).leak()).unwrap();
        ds.sound.play_music(&song, Playback::Repeat).unwrap();
        loop {
            wait_for_vblank();
        }
    };
    let mut ds = Machine::start(game).with_files(folder.path());
    mono(Machine::SAMPLE_RATE, ds.run(frames).sound().as_flattened().iter().copied())
}

fn openmpt(song: &Path, options: &[&str]) -> Vec<f32> {
    let mut command = Command::new("openmpt123");
    listen(
        command.args(["--batch", "--quiet", "--no-float"]).args(options).arg(song).arg("--output"),
    )
}

/// The correlation of two recordings' spectra, each less its mean, over up to 30 seconds.
fn likeness(one: &[f32], other: &[f32]) -> f32 {
    let length = one.len().min(other.len()).min(30 * RATE);
    let hann: [f32; 2048] = std::array::from_fn(|at| 0.5 - 0.5 * (TAU * at as f32 / 2048.0).cos());
    let [one, other] = [one, other].map(|samples| {
        let spectrum = |window: &[f32]| {
            let mut window = std::array::from_fn(|at| window[at] * hann[at]);
            let bins = &microfft::real::rfft_2048(&mut window)[6..512];
            Vec::from_iter(bins.iter().map(|bin| bin.re.hypot(bin.im).sqrt()))
        };
        let mut spectra =
            Vec::from_iter(samples[..length].windows(2048).step_by(1024).map(spectrum));
        for bin in 0..506 {
            let mean = spectra.iter().map(|bins| bins[bin]).sum::<f32>() / spectra.len() as f32;
            spectra.iter_mut().for_each(|bins| bins[bin] -= mean);
        }
        spectra.concat()
    });
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    (dot(&one, &other) / (dot(&one, &one) * dot(&other, &other)).sqrt()) as f32
}

#[track_caller]
fn assert_alike(what: &str, one: &[f32], other: &[f32], least: f32) {
    let likeness = likeness(one, other);
    println!("{what}: {likeness:.3}");
    assert!(likeness >= least, "{what}: {likeness}");
}

#[needs::shared_files]
fn other_peoples_songs_sound_as_they_do_in_openmpt_on_the_emulator_and_the_host() {
    let folder = repository().join("../shared/music");
    let rom = fixture("songs", "shared");
    let songs = [
        ("nb_roots.mod", "X", 30),
        ("lasse_haen_pyykit.xm", "A", 8),
        ("k_jose_-_getaway.it", "B", 30),
    ];
    for (name, key, seconds) in songs {
        let (song, frames) = (folder.join(name), 60 * seconds + 30);
        let expected = openmpt(&song, &["--end-time", "31"]);
        let heard = emulated(&rom.holding(key).frames(frames));
        assert_alike(name, &heard, &expected, 0.8);
        let (hosted, least) = (on_the_host(&song, frames), likeness(&heard, &expected) - 0.01);
        assert_alike(&format!("{name} on the host"), &hosted, &expected, least);
        assert_alike(&format!("{name} on the host and melonDS"), &hosted, &heard, 0.95);
    }
}

#[test]
fn a_song_keeps_time_while_the_game_stalls_and_the_preview_sounds_the_same() {
    let heard = emulated(&example("music").frames(720).holding("Y"));
    let song = repository().join(HARBOUR);
    let expected = openmpt(&song, &["--end-time", "15"]);
    assert_alike("emulator", &heard, &expected, 0.9);
    assert!(likeness(&heard, &expected[2 * RATE..]) < 0.3, "any sound would pass");
    let preview = listen(tool().arg("music").arg(song).args(["--seconds", "12", "--preview"]));
    assert_alike("preview", &heard, &preview, 0.95);
}

#[test]
fn a_song_and_a_recording_at_the_highest_rate_leave_each_other_alone() {
    let run = SYSTEM.frames(320).input("100-139: blow; 120-200: touch 50,50");
    let expected = openmpt(&repository().join(HARBOUR), &["--end-time", "4.8"]);
    assert_alike("with the microphone", &emulated(&run), &expected, 0.9);
    let log = run.go().log;
    let numbers = Vec::from_iter(log.split_whitespace().map(|word| word.parse().unwrap()));
    let frames: &[[u32; 2]] = numbers.as_chunks().0;
    // 32,768 samples a second, at 59.8261 frames.
    let count: u32 = frames[10..300].iter().map(|frame| frame[0]).sum();
    assert!((f64::from(count) / (290.0 * 547.72) - 1.0).abs() < 0.003, "{count}");
    let is_loud = |frame: &[u32; 2]| frame[1] > 1000;
    assert!(frames[100..130].iter().all(is_loud), "{log}");
    assert!(!frames[..85].iter().chain(&frames[170..]).any(is_loud), "{log}");
}

#[test]
fn a_jump_and_a_tempo_sound_as_they_do_in_openmpt() {
    let song = repository().join(HARBOUR);
    // Both are asked for in a pause, so that the sound starts with them. A pattern lasts 8.88 s.
    let script = "0-12: A; 20: R; 24: R; 28: RIGHT; 40: A";
    let heard = emulated(&example("music").frames(340).input(script));
    let silence =
        heard.windows(800).position(|quiet| quiet.iter().all(|s| s.abs() < 200.0)).unwrap();
    let start = silence + heard[silence..].iter().position(|sample| sample.abs() >= 200.0).unwrap();
    let options = ["--tempo", "1.5", "--end-time", "20"];
    let expected = openmpt(&song, &options);
    assert_alike("jump", &heard[start..], &expected[(8.888 / 1.5 * RATE as f32) as usize..], 0.8);
}

#[test]
fn volume_scales_a_song_and_a_pause_or_sleep_holds_it() {
    let play = |script: &str| record(&example("music").frames(150).input(script));
    let [full, _] = play("");
    let [half, _] = play("20: DOWN; 24: DOWN; 28: DOWN; 32: DOWN");
    assert!((half.level(40..140) / full.level(40..140) - 63.0 / 128.0).abs() < 0.03);
    let [paused, _] = play("40: A; 80: A");
    assert!(paused.level(44..79) < 0.001);
    assert!((paused.level(90..140) / full.level(50..100) - 1.0).abs() < 0.1);
    // The core gives no samples while it sleeps, so the song must go on without a seam.
    let [slept, _] = play("30-70: LID");
    assert!((slept.level(60..110) / full.level(60..110) - 1.0).abs() < 0.1);
}

#[test]
fn events_priorities_and_memory_follow_their_rules() {
    let rom = fixture("music_rules", "");
    let outcome = rom.frames(460).attempt();
    assert!(outcome.log.contains("every rule held"), "{}", outcome.log);
}
