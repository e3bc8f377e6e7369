//! Plays from switching on to the end of the harbour in Chromium, at the console's speed and on one core,
//! and compares its frames with the host's. It needs Linux, and a computer that is otherwise idle.

#[path = "../../../tools/cargo-ferrids/tests/emulator/web/chromium.rs"]
mod chromium;
#[path = "../tests/scripts/mod.rs"]
mod script;

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use chromium::Chromium;
use ferrids::prelude::*;
use game::place::Place;
use script::Script;

fn main() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lantern/page");
    let mut build = Command::new(env::var_os("FERRIDS_TOOL").unwrap_or("cargo-ferrids".into()));
    assert!(build.args(["build", "--web", "--out"]).arg(&folder).status().unwrap().success());
    let size = |name| fs::metadata(folder.join(name)).unwrap().len();
    let (page, rom) = (size("index.html") + size("game.js"), size("lantern.nds"));
    println!("The Last Lantern's page has {page} bytes, and its ROM {rom}");

    let mut script = Script::default();
    script.load().press(Keys::A).turn_page().play(Place::Harbour).look_every(1, 1);
    let (mut ds, start) = (script::switch_on(), Instant::now());
    script.on_host(&mut ds, |ds, _| _ = black_box((ds.top(), ds.bottom())));
    let native = 1000.0 * start.elapsed().as_secs_f64() / script.keys.len() as f64;

    let mut browser = Chromium::start(&folder.with_file_name("profile"), &["taskset", "-c", "0"]);
    let keys = Vec::from_iter(script.keys.iter().map(Keys::bits));
    browser.prepare(&format!("const KEYS = {keys:?};\n{}", include_str!("browser.js")));
    browser.open_folder(&folder);
    let figures = browser.get("speakers.wake(), played");
    let end = ds.log().lines().find(|line| line.starts_with("Tallow Harbour is done")).unwrap();
    assert!(browser.log().contains(end), "the two played different games");

    let [frames, shown, seconds, each, slowest, pieces, dry] =
        ["frames", "shown", "seconds", "each", "slowest", "pieces", "dry"]
            .map(|name| figures[name].as_f64().unwrap());
    println!("On the host, a frame takes {native:.2} ms");
    println!("In Chromium it takes {each:.2} ms, or {:.2} times that", each / native);
    println!("99 frames of 100 take under {slowest:.1} ms");
    println!("It ran {:.2} frames a second, and showed {shown} of {frames}", frames / seconds);
    println!("The sound ran dry {dry} times in {pieces} frames");
}
