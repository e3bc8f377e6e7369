//! What the tool says and leaves behind, when things go well and when they do not.

use std::fs;
use std::io::Cursor;
use std::time::Duration;

use image::AnimationDecoder;
use image::codecs::png::PngDecoder;
use tempfile::TempDir;

use crate::harness::*;

#[test]
fn a_program_too_big_is_an_error_with_its_sizes() {
    let folder = TempDir::new().unwrap();
    let build = ["build", "-p", "test-roms", "--bin", "too_big", "-F", "too-big", "--out"];
    let message = fail(tool().args(build).arg(folder.path().join("big.nds")));
    assert!(message.contains("too_big") && message.contains("too big for main RAM"), "{message}");
    assert!(
        message.contains("there are 4128768") && message.contains("zeroed statics 52"),
        "{message}"
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_logo_is_taken_from_a_file() {
    let folder = TempDir::new().unwrap();
    let (logo, rom) = (folder.path().join("logo.bin"), folder.path().join("new folder/a.nds"));
    let mut build = tool();
    build
        .args(["build", "-p", "test-roms", "--bin", "faults", "--logo"])
        .arg(&logo)
        .arg("--out")
        .arg(&rom);
    fs::write(&logo, [7; 100]).unwrap();
    assert!(fail(&mut build).contains("logo.bin: a logo is 156 bytes"));
    fs::write(&logo, [7; 156]).unwrap();
    succeed(&mut build);
    assert_eq!(fs::read(rom).unwrap()[0xC0..0x15C], [7; 156]);
}

#[test]
fn a_bad_rom_is_named_and_never_reaches_the_emulator() {
    let folder = TempDir::new().unwrap();
    let (path, good) = (folder.path().join("bad.nds"), fs::read(example("hello").rom).unwrap());
    let cases =
        [(&good[..0], "too short"), (&good[1..], "not a DS ROM"), (&good[..0x8100], "truncated")];
    for (bytes, cause) in cases {
        fs::write(&path, bytes).unwrap();
        let message = fail(&mut Run::new(path.clone()).command());
        assert!(message.contains("bad.nds") && message.contains(cause), "{message}");
    }
}

#[test]
fn test_reports_each_outcome_as_cargo_does() {
    let output = tool().args(["test", "-p", "outcome-roms", "--frames", "20"]).output().unwrap();
    let report = text(&output.stdout);
    let lines = [
        "running 6 tests",
        "test does_not_panic - should panic ... FAILED",
        "test fails ... FAILED",
        "test hangs ... FAILED",
        "test panics - should panic ... ok",
        "test passes ... ok",
        "test skipped ... ignored",
        "---- fails stdout ----\nseen\npanicked at tests/outcomes/tests/ds.rs:16:",
        "did not finish within 20 frames",
        "test result: FAILED. 2 passed; 3 failed; 1 ignored; 0 measured; 0 filtered out",
    ];
    assert!(
        lines.iter().all(|line| report.contains(line)) && !report.contains("unseen"),
        "{report}"
    );
    assert!(!output.status.success());
    let filtered =
        succeed(tool().args(["test", "-p", "outcome-roms", "--core", "desmume", "passes"]));
    assert!(
        text(&filtered.stdout)
            .contains("1 passed; 0 failed; 0 ignored; 0 measured; 5 filtered out")
    );
}

#[test]
fn a_recording_has_the_chosen_frames_of_the_chosen_screen() {
    let folder = TempDir::new().unwrap();
    let mut run = example("lit_cube").frames(20).input("21: A").command();
    run.current_dir(&folder).args(["--screen", "top", "--record", "a.png"]);
    run.args(["--record-frames=13-18", "--screenshot-at=13=13.png", "--screenshot-at=18=18.png"]);
    assert!(text(&succeed(&mut run).stderr).contains("warning: the input goes on to frame 21"));

    let file = Cursor::new(fs::read(folder.path().join("a.png")).unwrap());
    let frames = PngDecoder::new(file).unwrap().apng().unwrap().into_frames();
    let frames = frames.collect_frames().unwrap();
    let still = |name: &str| image::open(folder.path().join(name)).unwrap().into_rgba8();
    assert_eq!((frames.len(), frames[0].buffer().dimensions()), (6, (256, 192)));
    assert!(*frames[0].buffer() == still("13.png") && *frames[5].buffer() == still("18.png"));
    let length: Duration = frames.iter().map(|frame| Duration::from(frame.delay())).sum();
    assert_eq!(length, Duration::from_millis(100));
}

#[test]
fn a_recording_that_cannot_be_made_is_refused_before_the_build() {
    let cases = [
        ("a.mp4", "a.mp4: an animation's name must end in .gif or .png"),
        ("a.gif --frames 7180", "at most 7179 frames"),
        ("a.gif --record-frames 601-", "frames run from 1 to 600"),
    ];
    for (words, cause) in cases {
        let message = fail(tool().args(["run", "--headless", "--record"]).args(words.split(' ')));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn doctor_says_what_is_missing_and_how_to_get_it() {
    succeed(tool().arg("doctor"));
    let output = tool().arg("doctor").env("PATH", "").env_remove("RUSTC").output().unwrap();
    assert!(!output.status.success());
    assert!(text(&output.stdout).contains("rustup component add rust-src"));
}

#[test]
#[cfg(unix)]
fn run_hands_the_rom_to_desktop_melonds() {
    let rom = example("hello").rom;
    let output = succeed(tool().arg("run").arg(&rom).env("FERRIDS_MELONDS", "echo"));
    assert_eq!(text(&output.stdout).trim(), rom.to_str().unwrap());
}
