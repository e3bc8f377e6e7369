//! Wins Crab Court again and again for 20,000 frames, and compares its memory at each title screen.

use std::collections::BTreeSet;
use std::process::Command;

const FRAMES: u32 = 20_000;
const ROUND: u32 = 600;

/// The winning script, moved later, and then a press that goes back to the title.
fn round(start: u32) -> String {
    let later = |frame: &str| (frame.parse::<u32>().unwrap() + start).to_string();
    let script = include_str!("../../../examples/crab_court/win.txt").lines();
    let steps = script
        .filter(|line| !line.starts_with('#'))
        .flat_map(|line| line.split(';'))
        .filter_map(|step| step.trim().split_once(':'));
    let steps = steps.map(|(frames, action)| {
        format!("{}:{action};", frames.split('-').map(later).collect::<Vec<_>>().join("-"))
    });
    steps.chain([format!("{}: START;", start + ROUND - 1)]).collect()
}

fn main() {
    let script: String = (0..FRAMES).step_by(ROUND as usize).map(round).collect();
    let output = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .args(["run", "--example", "crab_court", "--headless", "--input", &script])
        .args(["--frames", &FRAMES.to_string()])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let log = String::from_utf8_lossy(&output.stdout);
    let memory: BTreeSet<&str> =
        log.lines().filter_map(|line| Some(line.split_once("Title: ")?.1)).collect();
    let [wins, dropped] = ["Win at", "dropped"].map(|event| log.matches(event).count());
    println!("soak: {FRAMES} frames, {wins} wins, {dropped} dropped; at the title: {memory:?}");
    assert_eq!(memory.len(), 1, "the memory in use changed");
}
