//! Crab Court, played by scripts.

use std::fs;

use crate::harness::*;
use crate::picture::*;
use crate::sound::record;

#[test]
fn a_script_wins_without_dropping_a_frame() {
    let script = fs::read_to_string(repository().join("examples/crab_court/win.txt")).unwrap();
    let Outcome { log, top, bottom, .. } = example("crab_court").input(&script).frames(560).go();
    let count = |text| log.matches(text).count();
    assert_eq!(
        [count(" Gem at"), count(" Win at"), count("Hurt"), count("dropped")],
        [7, 1, 0, 0],
        "{log}"
    );
    assert!(top.area((0, 16), (256, 48)).count(|color| mostly(1, color)) > 800, "no green banner");
    assert_eq!(bottom.area((12, 12), (180, 180)).count(|color| color[1] > 26 && color[2] < 20), 0);
}

#[test]
fn the_title_has_music_and_the_button_jumps_with_a_sound() {
    let run = example("crab_court").frames(80);
    let Outcome { top, bottom, .. } = run.go();
    assert!(
        top.area((0, 16), (256, 48)).count(|color| mostly(0, color)) > 800
            && top.colors().len() > 500
    );
    assert!(bottom.area((192, 8), (250, 38)).count(|color| mostly(0, color)) > 200);
    let jump = run.input("30: START; 50-52: touch 220,150");
    assert!(jump.go().log.contains("Jump"));
    let (music, both) = (record(&run)[0].level(52..58), record(&jump)[0].level(52..58));
    assert!(music > 0.005 && both > 1.5 * music, "{music} and {both}");
}
