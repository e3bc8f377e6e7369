//! Windows, mosaic, palettes, bitmaps, scanline effects and captured frames, pixel for pixel.

use std::sync::LazyLock;

use crate::harness::*;
use crate::picture::*;

static ROM: LazyLock<Run> = LazyLock::new(|| fixture("hardware_2d", "").frames(24));

/// The program's palette.
fn color(index: usize) -> Color {
    [index % 8 * 4, index / 8 % 8 * 4, index / 64 * 4 + 3].map(|level| level as i32)
}

/// Which colour its tile has at this place.
fn ramp(x: usize, y: usize) -> usize {
    y % 8 * 8 + x % 8
}

type Expected<'a> = &'a dyn Fn(usize, usize) -> Color;

#[track_caller]
fn assert_shows(key: &str, top: Expected, bottom: Expected) {
    assert_shows_on(&CORES, key, top, bottom);
}

#[track_caller]
fn assert_shows_on(cores: &[&'static str], key: &str, top: Expected, bottom: Expected) {
    let mut faults = Vec::new();
    for core in cores {
        let outcome = ROM.on(core).holding(key).go();
        for (name, screen, expected) in
            [("top", outcome.top, top), ("bottom", outcome.bottom, bottom)]
        {
            let places = (0..192).flat_map(|y| (0..256).map(move |x| (x, y)));
            let pixels = places.map(|(x, y)| (x, y, screen.at(x, y), expected(x, y)));
            let wrong: Vec<_> = pixels.filter(|it| it.2 != it.3).collect();
            if let [first, .., last] | [first @ last] = wrong[..] {
                faults
                    .push(format!("{core}, {name}: {} wrong, {first:?} to {last:?}", wrong.len()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn windows_choose_layers_and_effects_over_a_mosaic() {
    let expected = |x, y| match (x, y) {
        (20..100, 30..90) => WHITE,
        (60..200, 60..) | (210..242, 10..42) => color(ramp(x / 3 * 3, y)),
        _ => GREEN,
    };
    assert_shows("A", &expected, &expected);
}

#[test]
fn layers_share_tiles_and_extended_palettes_beside_the_standard_one() {
    let expected = |x, y| match (x, y) {
        (..128, ..8) => color(255 + ramp(x, y)),
        (..128, _) => color(ramp(x, y)),
        _ if ramp(x, y) == 0 => WHITE,
        _ => color(1 + ramp(x, y)),
    };
    assert_shows("B", &expected, &expected);
}

#[test]
fn sprites_have_palettes_bitmaps_alpha_and_mosaic_and_keep_them_when_dropped() {
    let expected = |x, y| match (x, y) {
        (..8, ..8) => color(ramp(x, y)),
        (8..16, ..8) => color(255 + ramp(x, y)),
        (16..24, ..8) => color(16 * y + x - 8),
        (24..32, ..8) => color(16 * y + x - 24).map(|level| level / 2),
        (64..72, ..8) => color(ramp(x / 4 * 4, y / 4 * 4)),
        (..32, 32..64) => color(30),
        _ => BLACK,
    };
    assert_shows_on(&["melonds"], "X", &expected, &expected);
    // This DeSmuME has no mosaic for sprites.
    let plain = |x, y| expected(if (64..72).contains(&x) && y < 8 { x - 64 } else { x }, y);
    assert_shows_on(&["desmume"], "X", &plain, &plain);
}

fn indexed(x: usize, y: usize) -> Color {
    match (x, y) {
        (..16, ..8) => color(ramp(x, y)),
        (33.., 50..60) => color(9),
        _ => BLACK,
    }
}

#[test]
fn the_largest_bitmap_scrolls_and_the_smallest_repeats_under_a_full_width_window() {
    assert_shows("Y", &indexed, &|x, y| {
        if x % 128 < 5 && !(100..120).contains(&y) { BLUE } else { RED }
    });
}

#[test]
fn only_the_flipped_page_shows() {
    assert_shows("L", &|x, y| if x < 77 && y >= 20 { YELLOW } else { BLACK }, &indexed);
}

#[test]
fn each_line_has_its_own_scroll_and_backdrop_frame_after_frame() {
    assert_shows("R", &|x, y| color(ramp(x + y / 3, 2 * y)), &|_, y| color(y));
}

#[test]
fn each_line_has_its_own_transform_and_window() {
    let slant = |x: usize, y: usize| {
        if x + 20 >= y && x < (2 * y).min(255) { BLACK } else { color(ramp(x, y)) }
    };
    assert_shows("UP", &|x, y| color(ramp(y / 2 + x / 2, 191 - y)), &slant);
}

#[test]
fn a_captured_frame_is_a_layer_on_either_engine() {
    let moved = |x: usize, y| x.checked_sub(3).map_or(BLACK, |x| color(ramp(x, y)));
    assert_shows("DOWN", &moved, &|x, y| color(ramp(x, y)));
}

#[test]
fn a_captured_frame_is_a_texture_and_tiles_have_their_own_16_colours() {
    assert_shows("LEFT", &|x, y| color(ramp(x, y)), &|x, y| match (x, y) {
        (..8, ..8) => color(14),
        (8..16, ..8) => color(15),
        (16..24, ..8) => color(100 + y),
        _ => BLACK,
    });
}

#[test]
fn a_mosaic_out_of_range_names_the_game() {
    let Outcome { log, error, .. } = ROM.attempt();
    let report = log + &error.unwrap_or_default();
    assert!(report.contains("hardware_2d.rs:") && report.contains("1 to 16"), "{report}");
}

#[test]
fn a_picture_converted_to_palettes_of_15_is_itself_and_its_reflection() {
    let meadow = image::open(repository().join("examples/assets/meadow.png")).unwrap().into_rgb8();
    let at =
        |x: usize, y: usize| meadow.get_pixel(x as u32, y as u32).0.map(|it| i32::from(it) >> 3);
    for core in CORES {
        let run = example("tile_palettes").on(core);
        let (plain, mirrored) = (run.go(), run.holding("B").go().top);
        for (x, y) in (0..192).flat_map(|y| (0..256).map(move |x| (x, y))) {
            assert!(near(plain.top.at(x, y), at(x, y), 1), "{core}: {x}, {y}");
            assert!(near(mirrored.at(x, y), at(x, 191 - y), 1), "{core}: {x}, {y}");
        }
        // The fish's tail is red, and each palette moves that to another channel.
        assert_eq!(
            [0, 1, 2].map(|fish| plain.bottom.at(28 + 56 * fish + 19, 112)),
            [RED, BLUE, GREEN]
        );
    }
}
