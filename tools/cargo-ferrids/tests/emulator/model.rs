//! The lighting model against the emulators, and the examples against the diagnostics.

use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;

#[test]
fn conformance_scores_the_older_cores_as_close_when_matte_and_far_when_shiny() {
    for core in CORES {
        let outcome = example("conformance").on(core).frames(200).go();
        let figures = |name: &str| -> Vec<u32> {
            let line = outcome.log.lines().find(|line| line.starts_with(name)).expect(&outcome.log);
            line.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect()
        };
        let (matte, shiny, score) = (figures("matte"), figures("shiny"), figures("score"));
        assert_eq!(score, [matte[0] + shiny[0], 3072]);
        // These cores are up to about a step and a half out for each light.
        assert!(matte[0] > 100 && matte[2] <= 6 && shiny[2] > 8, "{}", outcome.log);
        assert!(
            outcome.bottom.count(|color| color == [31; 3]) > 1000,
            "the score is not on screen"
        );
    }
}

#[test]
fn the_formulas_part_only_where_there_is_specular_light() {
    let top = example("lighting_formulas").frames(60).go().top;
    let differing =
        |y: usize| top.area((176, y), (256, y + 80)).count(|[red, _, blue]| red > 12 || blue > 12);
    assert!(differing(16) == 0 && differing(104) > 300, "{} and {}", differing(16), differing(104));
}

/// A `build` command with diagnostics on, and the folder that it needs. Optimising the model into each
/// program would take minutes.
fn diagnosed() -> (Command, TempDir) {
    let quick = folder_with_config("[profile.ds]\nlto = false\ndebug = false\nopt-level = 1");
    let mut build = tool();
    build.current_dir(&quick).args([
        "build",
        "--debug",
        "-F",
        "ferrids/diagnostics,ferrids/semihosting",
    ]);
    build.arg("--manifest-path").arg(repository().join("Cargo.toml"));
    (build, quick)
}

#[test]
fn no_example_gets_a_diagnostic() {
    std::sync::LazyLock::force(&EXAMPLES);
    let (build, _folder) = diagnosed();
    for rom in roms_in(&build_examples("diagnosed", build)) {
        let run = Run::new(rom).frames(30);
        let log = run.go().log;
        // That one overflows vertex RAM on purpose.
        let overflows = run.rom.ends_with("gpu_usage.nds");
        assert_eq!(log.matches("diagnostic:").count(), usize::from(overflows), "{run:?}: {log}");
        assert_eq!(log.contains("over 6144 vertices"), overflows);
    }
}

#[test]
fn a_running_game_logs_each_mistake_once() {
    let (mut build, folder) = diagnosed();
    succeed(build.args(["-p", "test-roms", "--bin", "faults", "--out", "faults.nds"]));
    let log = Run::new(folder.path().join("faults.nds")).holding("START").go().log;
    assert_eq!(log.matches("command 1: the normal is not of unit length").count(), 1, "{log}");
}
