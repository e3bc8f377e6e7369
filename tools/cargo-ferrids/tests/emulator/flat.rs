//! The 2D engines.

use crate::harness::*;
use crate::picture::*;

/// Whether an area of the screen is the meadow from this point on, to the hardware's five bits.
fn shows_meadow(screen: &Picture, left: u32, top: u32) -> bool {
    let meadow = image::open(repository().join("examples/assets/meadow.png")).unwrap().into_rgb8();
    (0..256 * 192).map(|index| (index % 256, index / 256)).all(|(x, y)| {
        let pixel =
            meadow.get_pixel_checked((left + x) % 512, top + y).map_or([0; 3], |pixel| pixel.0);
        near(screen.at(x as usize, y as usize), pixel.map(|level| i32::from(level) >> 3), 1)
    })
}

#[test]
fn a_tiled_background_is_its_picture_and_scrolls_and_swaps() {
    let run = diagnosed("tiles").frames(110);
    let Outcome { top, bottom, .. } = run.go();
    assert!(shows_meadow(&top, 0, 0));
    assert!(mostly(2, bottom.at(192, 66)) && bottom.at(192, 66) == top.at(63, 66));
    assert!(bottom.count(|color| mostly(1, color)) == 0);
    // Across all four of the map's blocks, and around its right edge.
    assert!(shows_meadow(&run.input("20-99: RIGHT; 20-59: DOWN").go().top, 320, 160));
    assert!(shows_meadow(&run.holding("A").go().bottom, 0, 0));
}

#[test]
fn an_affine_map_turns_clockwise_and_repeats() {
    let Outcome { top, bottom, .. } = diagnosed("affine").go();
    // The red quarter was at the top left, and the green at the top right.
    assert!(mostly(0, top.at(128, 40)) && mostly(1, top.at(184, 96)) && mostly(2, top.at(72, 96)));
    assert_eq!(top.at(60, 30), BLACK);
    assert!(top.count(|color| color != BLACK).abs_diff(128 * 128) < 16);
    assert!(mostly(0, bottom.at(128, 74)) && bottom.count(|color| color == BLACK) == 0);
}

#[test]
fn sprites_have_frames_flips_turns_and_order() {
    let Outcome { top, bottom, .. } = diagnosed("sprites").frames(12).go();
    // The fish has its tail at x = 3 and its body at x = 19.
    assert_eq!([top.at(19, 32), top.at(35, 32), top.at(83, 32)], [YELLOW, RED, [31, 0, 31]]);
    assert_eq!([top.at(140, 32), top.at(124, 32), top.at(3, 166)], [YELLOW, RED, RED]);
    assert!(near(top.at(179, 32), [15, 0, 15], 1));
    assert_eq!([top.at(64, 86), top.at(64, 118), top.at(64, 140)], [YELLOW, RED, RED]);
    assert!(top.at(141, 116) == RED && mostly(1, top.at(149, 116)));
    assert_eq!(bottom.at(15 * 15 + 28, 7 * 13 + 17), RED);
}

#[test]
fn layers_blend_and_fade_by_gbateks_sums() {
    let cases = [
        ("A", [23, 0, 7], BLUE),
        ("B", RED, BLUE),
        ("X", [31, 15, 15], BLUE),
        ("Y", [11, 0, 4], [0, 0, 15]),
    ];
    for (key, pane, backdrop) in cases {
        let top = diagnosed("blending").holding(key).go().top;
        assert!(near(top.at(128, 96), pane, 1) && near(top.at(9, 9), backdrop, 1), "{key}");
    }
}

#[test]
fn embedded_graphics_draws_on_a_bitmap() {
    let top = diagnosed("bitmap").go().top;
    assert!(top.count(|color| color == RED).abs_diff(7854) < 16);
    assert_eq!(top.count(|color| color == GREEN), 95 * 91);
    assert!(top.count(|color| color == WHITE) > 150 && top.at(0, 0) == BLUE);
}
