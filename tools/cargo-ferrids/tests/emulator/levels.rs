//! Level changes, and other things that meet at their limits.

use std::sync::LazyLock;

use crate::harness::*;
use crate::picture::{BLACK, BLUE, GREEN, RED, YELLOW, mostly, near};

static ROM: LazyLock<Run> = LazyLock::new(|| fixture("levels", ""));

fn case(key: &str, frames: u32) -> Outcome {
    let outcome = ROM.holding(key).frames(frames).go();
    assert_eq!(outcome.log, "done\n");
    outcome
}

#[test]
fn textures_that_fill_a_bank_fit_after_a_title_and_the_bound_one_follows_its_move() {
    let outcome = case("A", 24);
    assert!(mostly(0, outcome.top.at(128, 96)), "{:?}", outcome.top.at(128, 96));
}

#[test]
fn sprites_share_equal_colours_and_get_every_one_that_the_old_level_had() {
    let Outcome { top, bottom, .. } = case("B", 16);
    let coins: Vec<_> = (0..20).map(|coin| top.at(12 * coin + 4, 4)).collect();
    assert!(coins[0] != BLACK && coins[0] != BLUE && coins[..19] == [coins[0]; 19], "{coins:?}");
    assert_eq!(coins[19], BLUE);
    assert_eq!([4, 12, 20, 28, 36].map(|x| bottom.at(x, 4)), [RED, GREEN, BLUE, YELLOW, RED]);
    assert_eq!(bottom.count(|color| color != BLACK), 5 * 64);
}

#[test]
fn a_wave_in_any_direction_finds_a_scrolling_map_s_cells() {
    let Outcome { top, bottom, .. } = case("X", 18);
    for picture in [top, bottom] {
        assert_eq!(picture.count(|[red, green, _]| green > red), 256 * 192);
    }
}

#[test]
fn sounds_give_back_the_whole_heap_and_a_stream_takes_any_two_channels() {
    case("Y", 50);
}

/// This core differs from the host's renderer on faces that are nearly edge on, and by a step in a few
/// blends.
#[test]
fn a_level_looks_as_its_preview_does() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("cellar.png");
    let mut preview = tool();
    preview.arg("preview").arg(repository().join("tests/host/level/cellar.glb"));
    preview.args(["--level", "--camera", "view", "--bounces", "1", "--polygons", "500", "--out"]);
    succeed(preview.arg(&out));
    let (preview, top) = (image::open(out).unwrap().into_rgb8(), case("L", 24).top);
    let beyond = |steps: i32| {
        let differs = |(x, y, pixel): &(u32, u32, &image::Rgb<u8>)| {
            let expected = pixel.0.map(|level| i32::from(level >> 3));
            !near(top.at(*x as usize, *y as usize), expected, steps)
        };
        preview.enumerate_pixels().filter(differs).count()
    };
    let (inexact, wrong) = (beyond(0), beyond(1));
    assert!(inexact < 256 * 192 / 50 && wrong < 256 * 192 / 200, "{inexact} and {wrong} differ");
    assert!(top.colors().len() > 100);
}

/// tests/host/level/looks.rs has the same places.
#[test]
fn a_level_s_water_scrolls_and_its_fire_flips() {
    let top = case("R", 24).top;
    // The lower left quarters of the water, the rug and the hearth, which all start as red.
    let [water, rug, fire] = [20, 68, 116].map(|x| top.at(x, 171));
    assert!(mostly(1, water) && mostly(0, rug) && mostly(2, fire), "{water:?} {rug:?} {fire:?}");
}

#[test]
fn a_budget_counts_steps_that_take_whole_frames() {
    let folder = tempfile::tempdir().unwrap();
    let card = crate::saves::image(&folder, "16");
    let output = succeed(ROM.frames(90).command().args(["--flashcart", "--sd"]).arg(card));
    assert_eq!(text(&output.stdout), "done\n");
}
