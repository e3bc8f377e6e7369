//! The lighting model against the emulator, and the diagnostics.

use crate::harness::*;

#[test]
fn conformance_scores_the_older_core_as_close_when_matte_and_far_when_shiny() {
    let outcome = example("conformance").frames(200).go();
    let figures = |name: &str| -> Vec<u32> {
        let line = outcome.log.lines().find(|line| line.starts_with(name)).expect(&outcome.log);
        line.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect()
    };
    let (matte, shiny, score) = (figures("matte"), figures("shiny"), figures("score"));
    assert_eq!(score, [matte[0] + shiny[0], 3072]);
    // This core is up to about a step and a half out for each light.
    assert!(matte[0] > 100 && matte[2] <= 6 && shiny[2] > 8, "{}", outcome.log);
    assert!(outcome.bottom.count(|color| color == [31; 3]) > 1000, "the score is not on screen");
}

#[test]
fn the_formulas_part_only_where_there_is_specular_light() {
    let top = example("lighting_formulas").frames(60).go().top;
    let differing =
        |y: usize| top.area((176, y), (256, y + 80)).count(|[red, _, blue]| red > 12 || blue > 12);
    assert!(differing(16) == 0 && differing(104) > 300, "{} and {}", differing(16), differing(104));
}

#[test]
fn a_running_game_logs_each_mistake_once() {
    let log = diagnosed_fixture("faults").holding("START").go().log;
    assert_eq!(log.matches("command 1: the normal is not of unit length").count(), 1, "{log}");
}
