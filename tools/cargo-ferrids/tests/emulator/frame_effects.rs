//! The 3D engine's registers: fog, edges, the rear plane and toon shading; lists by DMA, and capture.

use crate::harness::*;
use crate::picture::*;

/// The middle of the road at 3, 5, 8 and 12 units from the camera.
fn road(top: &Picture) -> [Color; 4] {
    [3.0, 5.0, 8.0, 12.0].map(|distance| top.at(128, project([0.0, -1.0, -distance]).1))
}

#[test]
fn fog_grows_evenly_with_distance() {
    // The road's red is 31 and the fog's is 6, from 2 units to 14.
    assert_effect("fog", |top| {
        road(top).iter().zip([29, 25, 18, 10]).all(|(color, red)| (color[0] - red).abs() <= 1)
    });
}

#[test]
fn alpha_fog_lets_the_2d_layer_through() {
    assert_effect("alpha_fog", |top| {
        road(top).is_sorted_by(|a, b| a[0] > b[0] && a[2] < b[2]) && road(top)[3][2] > 18
    });
}

#[test]
fn antialiasing_softens_edges() {
    assert_effect("antialiasing", |top| top.count(|color| color != BLACK && color != WHITE) > 300);
}

#[test]
fn edges_take_the_colour_of_their_id() {
    assert_effect("edge_marking", |top| {
        let (left, right) = (top.area((0, 0), (120, 192)), top.area((160, 0), (256, 192)));
        let count = |part: &Picture, edge| part.count(|color| near(color, edge, 1));
        count(&left, RED) > 150
            && count(&right, GREEN) > 100
            && count(&left, GREEN) + count(&right, RED) == 0
    });
}

#[test]
fn text_covers_the_3d_picture() {
    assert_effect("text_over_3d", |top| {
        top.count(|color| color == WHITE) > 80 && mostly(2, top.at(128, 110))
    });
}

#[test]
fn a_bitmap_shows_through_the_rear_plane() {
    assert_effect("picture_under_3d", |top| {
        [top.at(4, 4), top.at(20, 4)] == [[0, 8, 24], [0, 12, 31]] && mostly(0, top.at(128, 96))
    });
}

#[test]
fn the_clear_images_depth_hides_parts_of_a_polygon() {
    assert_effect("clear_image", |top| {
        top.at(132, 96) == YELLOW && mostly(0, top.at(144, 96)) && top.at(12, 160) == [0, 20, 20]
    });
}

#[test]
fn blended_capture_leaves_a_trail() {
    assert_effect("motion_blur", |top| top.colors().len() > 8);
}

#[test]
fn both_screens_show_their_own_scene_on_every_frame() {
    for frames in [16, 17] {
        assert_effect_in(&diagnosed("dual_screen").frames(frames), |outcome| {
            let corners = [outcome.top.at(255, 191), outcome.bottom.at(255, 191)];
            mostly(0, outcome.top.at(128, 96))
                && mostly(1, outcome.bottom.at(128, 96))
                && corners == [[3, 3, 8]; 2]
        });
    }
}

#[test]
fn the_clear_colour_surrounds_the_viewport() {
    assert_effect("clear_color", |top| {
        top.at(64, 144) == WHITE && top.area((128, 0), (256, 192)).colors() == [[4, 12, 24]].into()
    });
}

#[test]
fn lists_are_drawn_from_main_ram_and_from_the_stack() {
    let covered =
        |top: &Picture, left| top.area((left, 40), (left + 85, 150)).count(|color| color != BLACK);
    assert_effect("display_list", |top| top.at(128, 110) == RED && covered(top, 0) > 4000);
    assert_effect("display_list", |top| (500..2000).contains(&covered(top, 171)));
}

#[test]
fn the_toon_ball_has_just_the_shades_of_its_table() {
    assert_effect("toon", |top| {
        top.colors() == [[10, 18, 28], [10, 3, 2], [24, 10, 3], [31, 24, 10]].into()
    });
}
