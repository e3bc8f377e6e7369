//! Input, the lid, timers, the clock and the heap.

use crate::harness::*;
use crate::picture::*;

/// The frame, by the game's count, of each time that `event` is logged.
fn frames_of(log: &str, event: &str) -> Vec<u32> {
    log.lines().filter_map(|line| line.strip_suffix(event)?.trim().parse().ok()).collect()
}

#[test]
fn every_key_is_pressed_repeated_and_released() {
    let keys = ["A", "B", "X", "Y", "L", "R", "START", "SELECT", "UP", "LEFT", "DOWN", "RIGHT"];
    let script: String = (0..)
        .zip(keys)
        .map(|(index, key)| format!("{}-{}: {key};", 10 + 4 * index, 11 + 4 * index))
        .collect();
    let log = diagnosed("input").frames(120).input(&(script.clone() + "70-110: X")).go().log;
    let start = frames_of(&log, "A pressed")[0];
    for (index, key) in (0..).zip(keys) {
        let first = |event| frames_of(&log, &format!(" {key} {event}"))[0] - start;
        assert_eq!([first("pressed"), first("released")], [4 * index, 4 * index + 2], "{log}");
    }
    assert_eq!(frames_of(&log, "X repeated"), [start + 90, start + 96]);
}

#[test]
fn a_touch_lands_on_its_pixel() {
    let script = "10-12: touch 0,0; 20-22: touch 128,96; 30-32: touch 255,191; 40-42: touch 30,170";
    let bottom = diagnosed("input").frames(50).input(script).go().bottom;
    assert_eq!(
        [(0, 0), (128, 96), (255, 191), (30, 170)].map(|(x, y)| bottom.at(x, y)),
        [YELLOW; 4]
    );
    assert_eq!(bottom.count(|color| color != BLACK), 4);
    // This core has another calibration.
    let other = diagnosed("input").on("desmume").frames(50).input(script).go().bottom;
    assert_eq!(other.area((127, 95), (130, 98)).count(|color| color == YELLOW), 1);
}

#[test]
fn a_closed_lid_stops_the_game_until_it_opens() {
    let closed_for = |script: &str| {
        let log = diagnosed("input").frames(150).input(script).go().log;
        assert_eq!(frames_of(&log, "A pressed").len(), 1, "{log}");
        frames_of(&log, "LID released")[0] - frames_of(&log, "LID pressed")[0]
    };
    // Ten frames before it sleeps, and a few while the hardware settles.
    assert!((10..30).contains(&closed_for("20-119: lid; 140: A")));
    assert_eq!(closed_for("10: SELECT; 20-119: lid; 140: A"), 100);
}

#[test]
fn timers_agree_with_the_frames_and_the_clock_with_this_machine() {
    for (core, name) in CORES.into_iter().zip(["melonDS", "DeSmuME"]) {
        let outcome = diagnosed("timers").on(core).frames(50).go();
        let field =
            |name: &str| outcome.log.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        assert!(field("ticks: ").parse::<u32>().unwrap().abs_diff(30 * 560_190) < 3000);
        assert_eq!(
            (field("beats: "), field("name: "), field("language: ")),
            ("501", name, "English")
        );
        let seconds = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() as f64;
        let [year, month, day] =
            [0..4, 5..7, 8..10].map(|at| field("time: ")[at].parse::<f64>().unwrap());
        let days = (year - 1970.0) * 365.2425 + (month - 1.0) * 30.44 + day - 1.0;
        assert!((days - seconds / 86_400.0).abs() < 5.0, "{}", outcome.log);
        assert!(outcome.bottom.count(|color| color == WHITE) > 2000);
    }
}

#[test]
fn the_heap_has_the_free_ram_and_the_log_facade_prints() {
    let log = example("heap").go().log;
    let first = "INFO heap: the copy sums to 349300, with 400000 bytes in use\n";
    assert!(log.starts_with(&format!("{first}WARN heap: 0 bytes in use, 39")), "{log}");
}
