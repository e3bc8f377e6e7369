//! Separate calls blend and cover in their order on the melonDS core, in both depth modes.

use crate::harness::*;
use crate::picture::{BLACK, RED, WHITE, near};

#[test]
fn paint_and_text_keep_the_order_of_their_calls() {
    let run = fixture("call_order", "");
    let picture = |keys: &str| run.holding(keys).go().top;

    // The panels have 17 parts in 32, and the dimming leaves 7 in 32 of all.
    let dimmed = picture("A");
    for (x, y, color) in [(60, 40, [1, 2, 6]), (200, 40, [1, 5, 3]), (128, 150, [2, 3, 6])] {
        assert!(near(dimmed.at(x, y), color, 1), "{x}, {y}: {:?}", dimmed.at(x, y));
    }
    assert_eq!(dimmed.colors().len(), 3);
    for keys in ["A+R", "B", "B+R"] {
        assert!(picture(keys) == dimmed, "{keys}");
    }

    // Twelve letters begin on the wall and end off it.
    let (plain, outlined) = (picture("L"), picture("X"));
    let pixels = || (0..256).flat_map(|x| (0..192).map(move |y| (x, y)));
    let ink: Vec<_> = pixels().filter(|&(x, y)| plain.at(x, y) == WHITE).collect();
    let columns = |x: usize| ink.iter().any(|it| it.0 == x);
    assert_eq!((1..256).filter(|&x| columns(x) && !columns(x - 1)).count(), 12);
    assert_eq!(plain.at(60, 95), RED);
    for (x, y) in pixels() {
        let is_beside =
            (80..110).contains(&y) && ink.iter().any(|it| it.0.abs_diff(x) + it.1.abs_diff(y) == 1);
        let expected = match plain.at(x, y) {
            color if color == WHITE || !is_beside => color,
            _ => BLACK,
        };
        assert_eq!(outlined.at(x, y), expected, "{x}, {y}");
    }
    assert!(picture("R") == plain && picture("X+R") == outlined);
}
