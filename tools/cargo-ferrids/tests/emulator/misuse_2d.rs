//! Safe programs that use the 2D engines in an unusual order.

use std::sync::LazyLock;

use crate::harness::*;
use crate::picture::*;

static ORDERS: LazyLock<Run> = LazyLock::new(|| fixture("orders_2d", ""));

/// Whether each pixel is the colour that `expected` gives for its x and y.
fn is(screen: &Picture, expected: impl Fn(usize, usize) -> Color) -> bool {
    (0..192).all(|y| (0..256).all(|x| screen.at(x, y) == expected(x, y)))
}

fn square(left: usize, top: usize) -> impl Fn(usize, usize) -> Color {
    move |x, y| {
        if (left..left + 32).contains(&x) && (top..top + 32).contains(&y) { RED } else { BLACK }
    }
}

/// Whether a pixel of this word, at the top left of a console, is lit in the font's drawing.
fn ink(word: &str) -> impl Fn(usize, usize) -> bool {
    let art = std::fs::read(repository().join("src/assets/built_in_font.txt")).unwrap();
    let art: Vec<u8> = art.into_iter().filter(|byte| b"#.".contains(byte)).collect();
    move |x, y| {
        word.as_bytes().get(x / 8).is_some_and(|&letter| {
            let glyph = usize::from(letter - b' ');
            y < 8
                && (1..6).contains(&(x % 8))
                && art[(glyph / 16 * 8 + y) * 80 + glyph % 16 * 5 + x % 8 - 1] == b'#'
        })
    }
}

/// Asserts that the program stops with this message, and names its own line that has `call`.
#[track_caller]
fn assert_panics(run: &Run, program: &str, call: &str, message: &str) {
    let source = repository().join(format!("tests/roms/src/bin/{program}.rs"));
    let source = std::fs::read_to_string(source).unwrap();
    let line =
        source.lines().enumerate().filter(|(_, line)| line.contains(call)).last().unwrap().0 + 1;
    let Outcome { log, error, bottom, .. } = run.attempt();
    let report = log + &error.unwrap_or_default();
    assert!(
        report.contains(&format!("{program}.rs:{line}:")) && report.contains(message),
        "{report}"
    );
    // Only the screen comes out of DeSmuME, and the crash screen is the same on both.
    assert!(
        run.on(CORES[1]).attempt().bottom.area((0, 0), (256, 48)) == bottom.area((0, 0), (256, 48))
    );
}

#[test]
fn text_fits_after_a_bitmap() {
    let (Outcome { log, top, .. }, hello) = (misuse("bitmap_then_text").go(), ink("Hello"));
    assert!(log.contains("163840 free"));
    assert!(is(&top, |x, y| if hello(x, y) { WHITE } else { BLACK }));
}

#[test]
fn a_small_bank_can_follow_a_large_one() {
    let Outcome { top, bottom, .. } = misuse("larger_first").go();
    assert!(is(&top, |_, _| BLACK) && top == bottom);
}

#[test]
fn layers_keep_their_pictures_when_they_or_their_banks_move() {
    let hello = ink("Hello");
    for key in ["A", "B"] {
        let Outcome { top, bottom, .. } = ORDERS.holding(key).frames(30).go();
        let expected = |x, y| match (x / 8, y / 8) {
            (0 | 2, 0) => RED,
            (_, 1) if hello(x, y - 8) => WHITE,
            _ => BLUE,
        };
        assert!(is(&top, expected) && is(&bottom, expected), "{key}");
    }
}

#[test]
fn sprites_keep_their_pictures_when_a_bank_is_added() {
    let Outcome { top, bottom, .. } = ORDERS.holding("LEFT").frames(30).go();
    let expected = |x: usize, y| if x < 16 && y < 8 { [RED, GREEN][x / 8] } else { BLACK };
    assert!(is(&top, expected) && is(&bottom, expected));
}

#[test]
fn a_dropped_sheet_is_not_reused_while_drawn_or_on_screen() {
    let Outcome { top, .. } = misuse("dropped_sheet").go();
    assert!(is(&top, square(112, 80)));
    let Outcome { top, bottom, .. } = ORDERS.holding("RIGHT").go();
    assert!(is(&top, square(0, 0)) && is(&bottom, |_, _| BLACK));
}

#[test]
fn two_3d_screens_refuse_a_sub_engine_that_is_in_use() {
    let (run, source) = (misuse("dual_with_console"), "misuse/dual_with_console");
    assert_panics(&run, source, "DualScreen::new", "drop the console");
    assert_panics(&ORDERS.holding("UP"), "orders_2d", "DualScreen::new", "sprite sheets");
}

#[test]
fn fades_work_on_3d_on_sprites_and_on_two_3d_screens() {
    let Outcome { top, bottom, .. } = misuse("fade_3d").go();
    assert!(is(&top, |_, _| BLACK) && top == bottom);
    let Outcome { top, bottom, .. } = ORDERS.holding("R").go();
    assert_eq!(top.at(128, 96), WHITE);
    assert!(is(&bottom, |x, y| if y < 32 && matches!(x / 32, 0 | 2) { WHITE } else { BLACK }));
    let Outcome { top, bottom, .. } = ORDERS.holding("START").go();
    assert!(is(&top, |_, _| WHITE) && top == bottom);
}

#[test]
fn a_scale_of_nothing_draws_nothing() {
    let run = misuse("sprite_pop_in");
    assert!((1..512).contains(&run.frames(12).go().top.count(|color| color == RED)));
    assert!(is(&run.frames(40).go().top, square(112, 80)));
    let Outcome { top, bottom, .. } = ORDERS.holding("L").go();
    assert!(is(&top, |_, _| BLACK));
    assert!(is(&bottom, |x, y| if x % 128 < 8 && y % 128 < 8 { RED } else { BLACK }));
}

#[test]
fn a_panic_for_misuse_names_the_games_line() {
    assert_panics(&ORDERS.holding("DOWN"), "orders_2d", "corner(1)", "no such tile");
    assert_panics(&ORDERS, "orders_2d", "set_priority", "a priority is 0 to 3");
}
