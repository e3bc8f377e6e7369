//! Texture formats, coordinates and edits.

use crate::harness::*;
use crate::picture::*;

const QUARTERS: [Color; 4] = [RED, GREEN, BLUE, YELLOW];
const BEHIND: Color = [8; 3];

#[test]
fn a_texture_is_modulated_by_the_vertex_colour() {
    assert_effect("texture", |top| {
        top.quarters(-2.0, 0.0, 0.7) == QUARTERS
            && top.quarters(2.0, 0.0, 0.7) == [[15, 0, 0], GREEN, BLACK, [15, 31, 0]]
    });
}

#[test]
fn all_seven_formats_give_the_same_picture_and_colour_0_can_be_clear() {
    assert_effect("texture_formats", |top| {
        let cell = |index: u8| {
            top.quarters(f64::from(index % 4) * 2.0 - 3.0, 1.0 - f64::from(index / 4) * 2.0, 0.4)
        };
        (0..7).all(|index| cell(index) == QUARTERS) && cell(7) == [BEHIND, GREEN, BLUE, YELLOW]
    });
}

#[test]
fn the_4x4_modes_follow_gbateks_table() {
    let modes = [
        [RED, GREEN, BLUE, BEHIND],
        [RED, GREEN, [15, 15, 0], BEHIND],
        [RED, GREEN, BLUE, YELLOW],
        [RED, GREEN, [19, 11, 0], [11, 19, 0]],
    ];
    assert_effect("compressed_texture", |top| {
        (0..16).all(|i| {
            near(top.at(72 + i / 4 % 2 * 64 + i % 4 * 16, 64 + i / 8 * 64), modes[i / 4][i % 4], 1)
        })
    });
}

#[test]
fn edges_clamp_repeat_and_mirror() {
    assert_effect("texture_wrap", |top| {
        let row = |x: f64| [-0.75, -0.25, 0.25, 0.75].map(|along| top.flat(x + along, 0.75));
        [-2.5, 0.0, 2.5].map(row)
            == [[RED, GREEN, GREEN, GREEN], [RED, GREEN, RED, GREEN], [RED, GREEN, GREEN, RED]]
    });
}

#[test]
fn each_source_of_coordinates_maps_the_texture_its_own_way() {
    assert_effect("texture_matrix", |top| {
        [-3.0, -1.0, 1.0, 3.0].map(|x| top.quarters(x, 0.0, 0.4))
            == [QUARTERS, [GREEN, RED, YELLOW, BLUE], QUARTERS, QUARTERS]
    });
}

#[test]
fn an_edit_reaches_every_texture_that_shares_the_palette() {
    assert_effect("shared_palette", |top| {
        [-3.4, -0.9, 1.6].map(|x| top.flat(x, 0.0)) == [GREEN, GREEN, RED]
    });
}

#[test]
fn live_edits_change_texels_and_colours_without_a_flash() {
    assert_effect("live_texture", |top| {
        top.colors() == [BLACK, BEHIND, RED, GREEN, BLUE, YELLOW].into()
    });
    let [early, late] = [8, 18].map(|frames| diagnosed("live_texture").frames(frames).go());
    assert_eq!(early.log, "32x32\n");
    assert!(early.top.at(66, 34) != late.top.at(66, 34), "the palette did not cycle");
    assert!(early.top.at(66, 74) == BLACK && late.top.at(66, 74) != BLACK, "no row was added");
}

/// The red level at the middle of each texel of the fade.
fn fade(top: &Picture) -> Vec<i32> {
    (0..32).map(|alpha| top.at(66 + 4 * alpha, 96)[0]).collect()
}

#[test]
fn each_texel_blends_by_its_own_alpha() {
    assert_effect("translucent_texture", |top| {
        (0..).zip(fade(top)).all(|(alpha, red)| (red - alpha).abs() <= 1)
    });
}

#[test]
fn the_alpha_test_cuts_at_its_threshold() {
    assert_effect("alpha_test", |top| fade(top)[..16] == [0; 16] && fade(top)[16] >= 15);
}
