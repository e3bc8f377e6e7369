//! Saves in the background, on a slow card.

use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;
use crate::sound::tracks;

/// Asserts that it counts its saves and logs nothing else, and that both tones are steady. Gives the count.
#[track_caller]
fn saves_smoothly(mut run: Command, frames: usize) -> usize {
    let folder = TempDir::new().unwrap();
    let wav = folder.path().join("out.wav");
    let log = text(&succeed(run.arg("--audio").arg(&wav)).stdout);
    assert!(log.lines().zip(1..).all(|(line, count)| line == format!("saved {count}")), "{log}");
    let [left, right] = tracks(&wav);
    for start in (40..frames - 35).step_by(30) {
        assert!(left.purity(start..start + 35, 500.0) > 0.97, "{start}");
        assert!(right.purity(start..start + 35, 300.0) > 0.97, "{start}");
    }
    log.lines().count()
}

#[test]
fn no_frame_is_dropped_and_the_music_has_no_gap_however_slow_the_card() {
    let folder = TempDir::new().unwrap();
    let card = crate::saves::image(&folder, "16");
    let run = |frames, options: &[&str]| {
        let mut run = example("autosave").frames(frames).command();
        run.arg("--sd").arg(&card).args(options);
        saves_smoothly(run, frames as usize)
    };
    // The first save makes its folders and files.
    assert!(run(300, &["--sd-delay=100"]) >= 3);
    // The music comes from the card that is being written. A save is two writes, of 15 frames each.
    assert!((2..=200 / 30).contains(&run(200, &["--sd-delay=250", "--flashcart"])));
}
