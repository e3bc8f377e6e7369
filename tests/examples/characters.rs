//! The wizard, and Crab Court's crabs.

use ferrids::input::Keys;

use crate::example;
use crate::looking::top;
use crate::picture::{Color, Picture, mostly};

fn is_robe(color: Color) -> bool {
    mostly(2, color)
}

/// How many pixels his robe and hat have entered or left.
fn movement(before: &Picture, after: &Picture) -> usize {
    let pixels = (0..192).flat_map(|y| (0..256).map(move |x| (x, y)));
    pixels.filter(|&(x, y)| is_robe(before.at(x, y)) != is_robe(after.at(x, y))).count()
}

#[test]
fn the_wizard_is_lit_holds_his_staff_and_changes_gait() {
    let [(idle, stood), (_, ran), (unarmed, _)] =
        [Keys::DOWN, Keys::A, Keys::DOWN | Keys::B].map(|keys| {
            let mut ds = example("animation");
            let before = top(ds.hold(keys).run(45));
            let moved = movement(&before, &top(ds.run(9)));
            (before, moved)
        });
    let shades = idle.colors().into_iter().filter(|&color| is_robe(color)).count();
    assert!(idle.count(is_robe) > 1500 && shades > 80, "{shades}");
    let gem = |top: &Picture| top.count(|[red, green, blue]| red.min(blue) > green + 5);
    assert!(gem(&idle) > 150 && gem(&unarmed) == 0, "{} {}", gem(&idle), gem(&unarmed));
    assert!(stood > 0 && ran > 2 * stood, "{stood} {ran}");
}

#[test]
fn standing_still_in_crab_court_loses() {
    let mut ds = example("crab_court");
    let log = ds.run(30).press(Keys::START).run(870).log();
    assert!(log.matches("Hurt").count() == 2 && log.contains("Lost:"), "{log}");
    let hearts = Picture::new(ds.bottom().pixels()).area((192, 8), (250, 38));
    assert_eq!(hearts.count(|color| mostly(0, color)), 0, "a heart is left");
}
