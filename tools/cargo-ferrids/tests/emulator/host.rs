//! `run --host`.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;
use crate::picture::*;
use crate::saves::image;

/// With `--debug`, these features and this cargo, it reuses the SDK that the host's tests built.
fn on_host(example: &str) -> Command {
    let mut run = tool();
    run.args(["run", "--host", "--debug", "-F", "alloc,log,save", "--example", example]);
    run.env("CARGO", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/whole_workspace.sh"));
    run.env("REAL_CARGO", env!("CARGO"));
    run
}

fn log(run: &mut Command) -> String {
    text(&succeed(run).stdout)
}

#[test]
fn the_host_takes_a_script_and_saves_pictures_and_sound() {
    let folder = TempDir::new().unwrap();
    let file = |name: &str| folder.path().join(name);
    let script = "100-104: touch 200,150; 110-119: blow; 130-139: A; 150-169: lid; 190-: L+R";
    let mut run = on_host("selftest");
    run.args(["--no-sd", "--expect-exit", "--input", script, "--record-frames=118-119"]);
    for frame in [108, 118, 168] {
        run.arg(format!("--screenshot-at={frame}={}", file(&format!("{frame}.png")).display()));
    }
    let log = log(run.arg("--audio").arg(file("a.wav")).arg("--record").arg(file("a.png")));
    assert!(log.contains("card NoDriver\n") && log.contains(" passed, 0 did not\n"), "{log}");
    assert!(log.ends_with("touch 200,150 released\nleaving\n"), "{log}");

    let [quiet, blown, shut] = ["108.png", "118.png", "168.png"].map(|it| Picture::both(&file(it)));
    assert_eq!(quiet[1].at(200, 150), YELLOW);
    let bar = |[top, _]: &[Picture; 2]| top.area((88, 168), (120, 176)).colors().len();
    assert_eq!((bar(&quiet), bar(&blown)), (1, 2));
    assert!(shut.iter().all(|screen| screen.colors().into_iter().eq([[0; 3]])));
    let read = |name| ::image::open(file(name)).unwrap().into_rgb8();
    assert!(read("a.png") == read("118.png"));

    // A plays a tone. A frame has 547 samples for each ear.
    let mut wav = hound::WavReader::open(file("a.wav")).unwrap();
    assert_eq!(wav.spec().sample_rate, 32_728);
    let samples: Vec<i16> = wav.samples().map(Result::unwrap).collect();
    let is_loud = |frame: usize| samples[1094 * frame..][..1094].iter().any(|it| it.abs() > 1000);
    assert_eq!([125, 135, 145].map(is_loud), [false, true, false]);

    let stays = fail(on_host("selftest").args(["--no-sd", "--expect-exit", "--frames=3"]));
    assert!(stays.ends_with("selftest did not exit within 3 frames\n"), "{stays}");
    assert!(!stays.contains("Compiling"), "{stays}");
}

#[test]
fn the_host_and_an_emulator_share_a_card() {
    let folder = TempDir::new().unwrap();
    let (own, card) = (target_folder().join("ferrids/save.sd.img"), image(&folder, "32"));
    let _ = fs::remove_file(&own);
    // The first run ends in the middle of its save, which is let finish.
    assert_eq!(log(on_host("save").args(["--frames=2", "--sd-delay=20"])), "");
    assert_eq!(log(example("save").frames(50).command().arg("--sd").arg(&own)), "run 2\n");
    assert_eq!(log(on_host("save").args(["--frames=50", "--sd"]).arg(&card)), "run 1\n");
    assert_eq!(log(on_host("save").arg("--frames=50")), "run 3\n");
    assert_eq!(log(example("save").frames(50).command().arg("--sd").arg(&card)), "run 2\n");
    fs::remove_file(own).unwrap();
}

#[test]
fn the_host_has_the_folder_of_files() {
    let length = fs::read(repository().join("examples/assets/files/welcome.txt")).unwrap().len();
    assert_eq!(log(on_host("files").arg("--frames=5")), format!("{length} bytes from Host\n"));
}

#[test]
fn several_consoles_are_named_in_the_log_and_shown_side_by_side() {
    let folder = TempDir::new().unwrap();
    let shot = folder.path().join("all.png");
    let mut run = on_host("selftest");
    run.args(["--consoles=2", "--loss=20", "--no-sd", "--frames=108", "--screenshot"]).arg(&shot);
    let log = log(run.args(["--input", "100-104: touch 200,150"]));
    let numbers = log.lines().map(|line| line.split_once(": ").unwrap().0);
    assert_eq!(BTreeSet::from_iter(numbers), ["console 1", "console 2"].into());
    assert!(log.contains("console 2: card NoDriver\n"), "{log}");
    assert!(log.contains("console 1: touch 200,150") && !log.contains("console 2: touch 200,150"));
    let picture = ::image::open(shot).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (512, 384));
    let is_marked =
        |left: u32| picture[(left + 200, 192 + 150)].0.map(|it| i32::from(it >> 3)) == YELLOW;
    assert_eq!([0, 256].map(is_marked), [true, false]);

    for options in [
        "--host --consoles=0",
        "--host --consoles=17",
        "--host --consoles=2 --loss=101",
        "--host --loss=5",
        "--headless --consoles=2",
        "--web --consoles=2",
        "a.nds --consoles=2",
    ] {
        let output = tool().arg("run").args(options.split(' ')).output().unwrap();
        let error = text(&output.stderr);
        assert!(error.contains("--consoles") || error.contains("--loss"), "{options}: {error}");
        assert!(!output.status.success(), "{options}");
    }
}

#[test]
fn what_needs_a_rom_or_a_core_is_refused() {
    assert!(fail(tool().args(["run", "a.nds", "--host"])).contains("a.nds: --host builds a game"));
    for option in ["--core=melonds", "--ds-only", "--logo=a.bin"] {
        let output = tool().args(["run", "--host", option]).output().unwrap();
        assert!(text(&output.stderr).contains("'--host' cannot be used with"), "{option}");
    }
}
