//! What differs between consoles and loaders.

use std::sync::LazyLock;

use crate::boot::with_trailer;
use crate::harness::*;
use crate::picture::*;

static LOADER: LazyLock<Run> = LazyLock::new(|| fixture("loader", ""));

#[test]
fn the_selftest_passes_and_follows_the_pen() {
    for core in CORES {
        let outcome = example("selftest").on(core).frames(230).input("210-214: touch 200,150").go();
        let log = outcome.log;
        assert!(log.contains("in DS mode\n") && log.contains(" passed, 0 did not\n"), "{log}");
        assert!(log.matches(": ok\n").count() >= 16 && log.ends_with(" released\n"), "{log}");
        assert_eq!(outcome.bottom.area((199, 149), (202, 152)).count(|color| color == YELLOW), 1);
        assert!(outcome.top.count(|color| near(color, [20, 31, 20], 1)) > 2000);
    }
}

#[test]
fn arguments_just_past_the_program_survive_start_up() {
    // Puts `_arg`, the address and the length of the text that follows it where menus do, and
    // starts the program.
    let text = "fat:/my games/é.nds\0--hard\0".as_bytes();
    let code: [u32; 9] = [
        0xE59F_0010, // ldr r0, the descriptor's address
        0xE59F_1010, // ldr r1, the magic
        0xE28F_2014, // adr r2, the text
        0xE59F_300C, // ldr r3, the length
        0xE880_000E, // stm r0, {r1-r3}
        0xE3A0_F402, // mov pc, #0x02000000
        0x02FF_FE70,
        0x5F61_7267,
        text.len() as u32,
    ];
    let trailer = [code.map(u32::to_le_bytes).as_flattened(), text].concat();
    for core in CORES {
        let log = with_trailer(&LOADER.on(core), &trailer, "argv.nds").go().log;
        assert_eq!(log, "[fat:/my games/é.nds]\n[--hard]\n");
    }
    assert_eq!(LOADER.go().log, "");
    // This core passes the path itself, in a mirror of main RAM.
    assert_eq!(LOADER.on("desmume").go().log, "[fat:/game.nds]\n");
}

#[test]
fn a_game_leaves_through_a_menus_stub_or_else_switches_off() {
    for core in CORES {
        for (key, reaches_loader) in [("A", false), ("B", true), ("X", false)] {
            let output = succeed(LOADER.on(core).holding(key).command().arg("--expect-exit"));
            assert_eq!(text(&output.stdout).contains("in the loader"), reaches_loader);
        }
    }
}

#[test]
fn the_screens_go_off_for_sleep_and_stay_off_for_a_tenth_of_a_second_after_it() {
    let run = LOADER.frames(90).input("0-5: START; 10-60: lid");
    let log = text(&succeed(run.command().arg("--expect-exit")).stdout);
    let frames = log.trim_matches(['[', ']', '\n']).split(", ").map(|count| count.parse().unwrap());
    // The lid is closed for ten frames before the console sleeps, and no frame passes in sleep.
    assert!(matches!(Vec::<u32>::from_iter(frames)[..], [18..=22, 6..=8]), "{log}");
}
