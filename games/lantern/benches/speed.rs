//! Plays from switching on to the end of the harbour, on melonDS and on the host, and compares the times.

#[path = "../tests/emulator/rom.rs"]
mod rom;
#[path = "../tests/scripts/mod.rs"]
mod script;

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use ferrids::prelude::*;
use game::place::Place;
use rom::Emulator;
use script::Script;

/// Seconds that this process has run for, with every child that has ended. Only Linux tells.
fn processor_time() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let hundredths = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(4);
    hundredths.map(|field| Some(field.parse::<f64>().ok()? / 100.0)).sum()
}

/// `play` gives its log.
fn seconds(play: impl FnOnce() -> String) -> f64 {
    let (start, before) = (Instant::now(), processor_time());
    let log = play();
    assert!(log.contains("Tallow Harbour is done"), "{log}");
    let used = processor_time().zip(before).map(|(after, before)| after - before);
    used.unwrap_or(start.elapsed().as_secs_f64())
}

fn main() {
    let mut script = Script::default();
    script.load().press(Keys::A).turn_page().play(Place::Harbour).looks.clear();
    let (frames, emulator) = (script.keys.len(), Emulator::new("speed"));
    let core = seconds(|| emulator.run(&script, &[]));
    let report = |name: &str, seconds: f64| {
        let (each, times) = (1000.0 * seconds / frames as f64, core / seconds);
        println!("{name:<32}{seconds:6.2} s {each:6.2} ms a frame {times:5.1} times as fast");
    };
    println!("The Last Lantern, {frames} frames");
    report("melonDS", core);
    for (name, step) in [("host, one frame in 100 seen", 100), ("host, every frame seen", 1)] {
        let host = seconds(|| {
            let mut ds = script::switch_on();
            script.look_every(step, step).on_host(&mut ds, |ds, _| {
                black_box((ds.top(), ds.bottom()));
            });
            ds.log().into()
        });
        report(name, host);
    }
}
