//! The BIOS's formats, the clock, the user's settings and sound capture.

use std::sync::LazyLock;

use crate::harness::*;
use crate::picture::*;
use crate::sound::record;

pub static SYSTEM: LazyLock<Run> = LazyLock::new(|| fixture("system", ""));

fn log_to_exit(run: &Run) -> String {
    text(&succeed(run.command().arg("--expect-exit")).stdout)
}

#[test]
fn the_decoders_agree_with_the_bios() {
    // The free BIOS in melonDS has no Huffman decoder.
    for (core, absent) in CORES.into_iter().zip([2, 0]) {
        let log = log_to_exit(&SYSTEM.on(core).holding("A").frames(200));
        let count = |verdict| log.matches(verdict).count();
        assert_eq!([count(": true"), count(": absent")], [11 - absent, absent], "{core}: {log}");
    }
}

/// Both cores keep to the computer's clock, so this takes three real seconds.
#[test]
fn seconds_are_heard_until_the_handler_is_cleared_and_a_refused_time_is_reported() {
    let log = log_to_exit(&SYSTEM.on("desmume").holding("B").frames(100_000));
    // This core's own user.
    assert!(log.contains("favorite_color: Green, birthday: Some((6, 23))"), "{log}");
    assert!(log.contains("\nDeSmuME makes you happy!\nErr(Ignored)\n"), "{log}");
    let heard = Vec::from_iter(log.lines().filter_map(|line| line.strip_prefix("heard ")));
    assert!(heard.len() == 2 && heard[0][..19] != heard[1][..19], "{log}");
}

#[test]
fn the_clock_shows_a_time_in_the_users_color() {
    let glyphs = ferrids::compression::decompress(
        include_bytes!("../../../../examples/assets/digits.lz"),
        &mut [0; 3080],
    )
    .unwrap()
    .to_vec();
    for (core, ink) in CORES.into_iter().zip([[12, 16, 19], GREEN]) {
        let top = diagnosed("clock").on(core).go().top;
        let shown = [0, 1, 2, 3, 4].map(|place| {
            let shows = |glyph: &[u8]| {
                (0..40 * 56).all(|at| {
                    let color = if glyph[at / 8] >> (at % 8) & 1 == 0 { [2, 3, 8] } else { ink };
                    top.at(12 + 48 * place + at % 40, 52 + at / 40) == color
                })
            };
            glyphs.chunks(280).position(shows).expect("it is no glyph")
        });
        assert!(matches!(shown, [0..=2, 0..=9, 10, 0..=5, 0..=9]), "{core}: {shown:?}");
    }
}

#[test]
fn a_capture_has_the_mix_sample_for_sample_and_keeps_its_channels() {
    log_to_exit(&SYSTEM.holding("L").frames(100));
    let top = diagnosed("sound_capture").frames(60).go().top;
    for (color, rows) in [([8, 31, 16], 0..96), ([31, 24, 6], 96..192)] {
        let is_lit = |x, y| top.at(x, y) == color;
        assert!((0..256).all(|x| rows.clone().any(|y| is_lit(x, y))));
        assert!(rows.filter(|&y| (0..256).any(|x| is_lit(x, y))).count() > 8);
    }
}

#[test]
fn an_echo_comes_back_on_its_own_side_at_half_the_volume_until_it_is_stopped() {
    let [left, right] = record(&SYSTEM.holding("R").frames(80));
    let start = (8..20).find(|&frame| left.level(frame..frame + 1) > 0.1).unwrap();
    // The beep lasts three frames, and 200 ms is twelve.
    let levels = [0, 12, 24, 36, 48].map(|later| left.level(start + later + 1..start + later + 2));
    for (level, expected) in levels.into_iter().zip([1.0, 0.5, 0.25, 0.125, 0.0]) {
        assert!((level / levels[0] - expected).abs() < 0.01, "{levels:?}");
    }
    assert!(left.level(start + 5..start + 11) < 0.002 && right.level(start..70) < 0.002);
}
