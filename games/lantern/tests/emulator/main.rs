//! The ROM on an emulator. It needs `cargo ferrids` installed, or named by `FERRIDS_TOOL`.

mod session;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use session::{ROM, Session};

/// Three bytes a pixel, with the top screen first.
fn pixels(path: impl AsRef<Path>) -> Vec<u8> {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let samples = reader.next_frame(&mut bytes).unwrap().color_type.samples();
    bytes.chunks(samples).flat_map(|pixel| &pixel[..3]).copied().collect()
}

/// The mean difference in a channel, of 255, over these rows.
fn difference(one: &[u8], other: &[u8], rows: std::ops::Range<usize>) -> usize {
    let bytes = rows.start * 768..rows.end * 768;
    bytes.clone().map(|at| usize::from(one[at].abs_diff(other[at]))).sum::<usize>() / bytes.len()
}

#[track_caller]
fn assert_smooth(log: &str) {
    assert!(!log.contains("dropped") && !log.contains("too many"), "{log}");
}

#[test]
fn a_script_finishes_the_game_across_a_save_and_a_restart() {
    assert!(fs::metadata(&*ROM).unwrap().len() > 4 << 20, "the ROM would fit in RAM");
    let mut session = Session::new("whole");
    session.load().shoot("title").press("A").play("harbour").play("mistwood");
    session.load().press("A").wait(30).press("START").press("UP").shoot("paused").press("A");
    let first = session.run();
    print!("{first}");
    assert_smooth(&first);
    assert!(
        first.matches("Saved.").count() == 2 && first.contains("Back to the loader"),
        "{first}"
    );

    session.load().shoot("continue").press("A").play("vault").play("lighthouse");
    let second = session.wait(90).shoot("ending").run();
    print!("{second}");
    assert_smooth(&second);
    assert!(second.contains("The Glass Vault, with 10 sparks"), "{second}");
    assert!(second.contains("The End. You caught 15 of the 15 sparks."), "{second}");

    // The rows leave out the hearts and the speech.
    for name in &session.looks {
        let [seen, expected] = [session.folder.as_path(), Path::new("tests/pictures")]
            .map(|folder| pixels(folder.join(name).with_extension("png")));
        let difference = difference(&seen, &expected, 20..136);
        // This core has an older formula for specular light, and the bridge is over shining water.
        let bound = if name == "mistwood_bridge" { 7 } else { 3 };
        assert!(difference < bound, "{name} is {difference} from the host's picture");
    }
}

#[test]
fn the_stylus_works_the_menus_and_the_map_with_no_card() {
    let mut session = Session::new("stylus");
    session
        .with(&["--no-sd"])
        .load()
        .shoot("no_card")
        .press("touch 128,60")
        .load()
        .press("touch 9,9");
    for _ in 0..8 {
        session.press("A");
    }
    session.wait(30).shoot("plain").press("touch 108,134").shoot("pinned");
    session.press("touch 220,172").shoot("paused").press("touch 128,60").shoot("resumed");
    assert_smooth(&session.wait(1).run());

    let [plain, pinned, paused, resumed] = ["plain", "pinned", "paused", "resumed"]
        .map(|name| pixels(session.folder.join(name).with_extension("png")));
    let reds = |screen: &[u8]| {
        screen.chunks(3).filter(|rgb| rgb[0] > 190 && rgb[1] < 140 && rgb[2] < 140).count()
    };
    let half = plain.len() / 2;
    assert!(reds(&pinned[half..]) > reds(&plain[half..]) + 15, "no pin on the map");
    let beam = |screen: &[u8]| {
        (40..100).map(|y| reds(&screen[y * 768..][3 * 170..3 * 210])).sum::<usize>()
    };
    assert!(beam(&pinned) > beam(&plain) + 100, "no beam in the world");
    assert!(difference(&pinned, &paused, 192..384) > 50, "no menu");
    assert!(pinned[half..] == resumed[half..], "the map did not come back as it was");
}
