//! Shapes, cameras, blending and depth.

use crate::looking::assert_effect;
use crate::picture::*;

#[test]
fn corner_colours_blend_across_a_polygon() {
    assert_effect("colored_polygon", |top| {
        let corners = top.quarters(0.0, 0.0, 1.95).into_iter().zip([YELLOW, BLUE, RED, GREEN]);
        corners.into_iter().all(|(got, color)| near(got, color, 1))
            && near(top.flat(0.0, 0.0), [15, 15, 8], 1)
    });
}

#[test]
fn each_primitive_covers_its_area() {
    assert_effect("primitives", |top| {
        let covered = |cell: usize| {
            let (left, up) = (8 + cell % 3 * 80, cell / 3 * 96);
            top.area((left, up), (left + 80, up + 96)).count(|color| color != BLACK)
        };
        // Lines and dots are up to two pixels wide.
        let expected = [2048, 4096, 4096, 4096, 400];
        (0..5).all(|cell| covered(cell).abs_diff(expected[cell]) < 140)
            && (6..=12).contains(&covered(5))
    });
}

#[test]
fn every_vertex_command_gives_the_same_square() {
    assert_effect("vertex_commands", |top| {
        let cell = |column: usize| top.area((64 * column, 0), (64 * column + 64, 192));
        cell(0).count(|color| color == WHITE) == 32 * 32
            && (1..4).all(|column| cell(column) == cell(0))
    });
}

#[test]
fn the_camera_sees_each_block_where_geometry_says() {
    assert_effect("camera", |top| {
        [[2.0, 0.0, 0.0], [0.0, 0.0, 2.0], [2.0, 0.8, 0.0]].into_iter().enumerate().all(
            |(channel, block)| {
                let (x, y) = project(seen_from([4.0, 4.0, 6.0], [0.0; 3], block));
                mostly(channel, top.at(x, y))
            },
        )
    });
}

#[test]
fn culling_hides_the_side_that_it_names() {
    assert_effect("culling", |top| {
        let columns = [-2.5, 0.0, 2.5].map(|x| [top.flat(x, 1.25), top.flat(x, -1.25)]);
        columns == [[RED, BLACK], [BLACK, BLUE], [RED, BLUE]]
    });
}

#[test]
fn only_perspective_shrinks_with_distance() {
    assert_effect("projections", |top| {
        let ratio = |left: usize| {
            let half = top.area((left, 0), (left + 128, 192));
            half.count(|color| color[2] > 3) as f64 / half.count(|color| color[0] > 3) as f64
        };
        // (5 / 11)^2 is 0.21.
        (0.12..0.3).contains(&ratio(0)) && (0.95..1.05).contains(&ratio(128))
    });
}

#[test]
fn a_translucent_polygon_mixes_with_what_is_behind() {
    assert_effect("translucency", |top| {
        near(top.flat(0.0, 0.0), [15, 0, 15], 1) && top.flat(-2.0, 1.0) == RED
    });
}

#[test]
fn the_nearest_pane_counts_most() {
    // Each pane halves what is behind it.
    assert_effect("sorted_translucency", |top| near(top.at(135, 100), [16, 8, 4], 1));
}

#[test]
fn two_passes_show_the_far_faces() {
    assert_effect("two_pass", |top| top.colors().len() > 6);
}

#[test]
fn a_highlight_adds_the_tables_colour() {
    assert_effect("highlight", |top| {
        let ([red, _, blue], shade) = (top.at(105, 55), top.at(150, 130));
        red > blue + 10 && shade[0] == shade[2]
    });
}

#[test]
fn a_decal_keeps_its_colour_and_shows_the_polygon_around_it() {
    assert_effect("decal", |top| {
        let (modulated, decal) =
            ([top.flat(-2.0, 0.0), top.flat(-3.4, 1.4)], [top.flat(2.0, 0.0), top.flat(3.4, 1.4)]);
        modulated == [GREEN, [8; 3]] && near(decal[0], WHITE, 1) && near(decal[1], GREEN, 1)
    });
}

#[test]
fn a_shadow_falls_on_the_floor_and_nowhere_else() {
    assert_effect("shadow_volume", |top| {
        let (floor, shade) = (top.at(128, 165), top.at(128, 128));
        // Alpha 20 leaves 11/32.
        let sky_between = top.area((100, 70), (150, 85)).count(|color| near(color, [3, 6, 9], 2));
        near(shade, floor.map(|level| level * 11 / 32), 1) && sky_between == 0
    });
}

#[test]
fn an_equal_depth_passes_only_when_asked() {
    assert_effect("depth_equal", |top| {
        [-1.5, -0.5, 0.5, 1.5].map(|x| top.flat(x, 0.0)) == [GREEN, RED, GREEN, RED]
    });
}

#[test]
fn w_buffering_tells_distant_depths_apart() {
    assert_effect("depth_buffering", |top| top.at(128, 96) == GREEN && top.at(70, 40) == RED);
}
