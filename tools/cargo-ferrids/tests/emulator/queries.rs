//! Reading answers back from the engine.

use crate::harness::*;
use crate::picture::*;

#[test]
fn a_full_frame_stops_at_the_limit_and_raises_the_flag() {
    assert_effect_in(&example("gpu_usage"), |outcome| {
        outcome.log == "polygons 1536\nvertices 6144\noverflow true\nlines ahead 48\n"
    });
}

#[test]
fn the_box_test_spares_hidden_blocks_and_no_others() {
    // The view is 2.98 units each way at the blocks' backs, and their near sides are 0.85 + 1.25 n.
    let run = diagnosed("box_test");
    assert_effect_in(&run, |outcome| outcome.log == "5 sent\n");
    let scene = |run: &Run| run.go().top.area((0, 30), (256, 192));
    assert!(scene(&run) == scene(&run.holding("B")));
}

#[test]
fn the_position_test_finds_the_pixel() {
    let (x, y) = project([1.5, 0.8, -6.0]);
    let (left, up) = (x / 8 * 8, y / 8 * 8);
    assert_effect("position_test", |top| {
        top.area((left, up), (left + 8, up + 8)).count(|color| color == WHITE) > 5
            && mostly(2, top.at(left - 2, y))
    });
}

#[test]
fn picking_finds_the_block_under_the_cross() {
    let picked = |top: &Picture| [50, 128, 206].map(|x| top.at(x, 85)[0] > 8);
    assert_effect("picking", |top| picked(top) == [true, false, false]);
    assert_eq!(
        picked(&diagnosed("picking").holding("RIGHT").frames(80).go().top),
        [false, true, false]
    );
    assert_eq!(picked(&diagnosed("picking").holding("UP").frames(80).go().top), [false; 3]);
}
