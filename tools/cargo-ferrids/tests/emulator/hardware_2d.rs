//! Windows, mosaic, palettes, bitmaps, scanline effects and captured frames, pixel for pixel.

use std::sync::LazyLock;

use crate::harness::*;
use crate::maps_and_sprites::{open, solid};
use crate::picture::*;

static ROM: LazyLock<Run> = LazyLock::new(|| fixture("hardware_2d", "").frames(24));

pub static LIVE: LazyLock<Run> = LazyLock::new(|| fixture("live_2d", "").frames(24));

/// The programs' palette.
fn color(index: usize) -> Color {
    [index % 8 * 4, index / 8 % 8 * 4, index / 64 * 4 + 3].map(|level| level as i32)
}

/// Which colour its tile has at this place.
fn ramp(x: usize, y: usize) -> usize {
    y % 8 * 8 + x % 8
}

fn wrong_pixels(
    screen: &Picture,
    expected: impl Fn(i32, i32) -> Color,
) -> Vec<(usize, usize, Color, Color)> {
    let places = (0..192).flat_map(|y| (0..256).map(move |x| (x, y)));
    let pixels = places.map(|(x, y)| (x, y, screen.at(x, y), expected(x as i32, y as i32)));
    pixels.filter(|it| it.2 != it.3).collect()
}

#[track_caller]
pub fn assert_picture(run: &Run, screen: &Picture, expected: impl Fn(i32, i32) -> Color) {
    let wrong = wrong_pixels(screen, expected);
    if let [first, .., last] | [first @ last] = wrong[..] {
        panic!("{run:?}: {} wrong, {first:?} to {last:?}", wrong.len());
    }
}

/// For an animation of so many frames: the one that the screen is, in every pixel.
#[track_caller]
fn moment(
    run: &Run,
    screen: &Picture,
    frames: i32,
    expected: impl Fn(i32, i32, i32) -> Color,
) -> i32 {
    let errors = |&time: &i32| {
        let places = (0..192).step_by(3).flat_map(|y| (0..256).step_by(17).map(move |x| (x, y)));
        places.filter(|&(x, y)| screen.at(x, y) != expected(time, x as i32, y as i32)).count()
    };
    let time = (0..frames).min_by_key(errors).unwrap();
    assert_picture(run, screen, |x, y| expected(time, x, y));
    time
}

/// `height` times the sine of so many steps of some degrees, rounded down as the examples do.
fn wave(degrees: i32, steps: i32, height: i32) -> i32 {
    ((ferrids::math::Angle::from_degrees(degrees) * steps).sin() * height).floor()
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
            let wrong = wrong_pixels(&screen, |x, y| expected(x as usize, y as usize));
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
    let run = diagnosed("tile_palettes");
    let (plain, mirrored) = (run.go(), run.holding("B").go().top);
    for (x, y) in (0..192).flat_map(|y| (0..256).map(move |x| (x, y))) {
        assert!(near(plain.top.at(x, y), at(x, y), 1), "{x}, {y}");
        assert!(near(mirrored.at(x, y), at(x, 191 - y), 1), "{x}, {y}");
    }
    // The fish's tail is red, and each palette moves that to another channel.
    assert_eq!([0, 1, 2].map(|fish| plain.bottom.at(28 + 56 * fish + 19, 136)), [RED, BLUE, GREEN]);
}

#[test]
fn live_tiles_show_a_level_of_1920_different_ones_in_either_depth() {
    let level = |x: i32, y: i32| {
        let (x, y) = (x as usize + 381, y as usize);
        ramp(x, y) + ((x / 8 * 24 + y / 8) >> (y % 8 / 2 * 3))
    };
    let run = LIVE.frames(60).holding("X");
    let Outcome { top, bottom, .. } = run.go();
    assert_picture(&run, &top, |x, y| color(level(x, y) % 200));
    assert_picture(&run, &bottom, |x, y| color(y as usize / 8 % 3 * 15 + level(x, y) % 15));
}

#[test]
fn the_scanlines_example_shows_a_floor_and_then_ripples() {
    let [quarters, meadow] =
        ["quarters", "meadow"].map(|it| open(&format!("examples/assets/{it}.png")));
    let floor = |time: i32, x: i32, y: i32| {
        if y < 64 {
            return [y.min(62) / 2, 8 + y / 3, 31];
        }
        // The game has 12 fraction bits, and the hardware 8.
        let step = (48 << 12) / (y - 56);
        let across = ((-128 * step) >> 4) + x * ((step + 8) >> 4);
        let down = -160 * step - (time << 12);
        solid(&quarters, across >> 8 & 127, down >> 12 & 127).unwrap()
    };
    let ripples = |time: i32, x: i32, y: i32| {
        let half = f64::from(90 * 90 - (y - 96) * (y - 96)).max(0.0).sqrt() as i32;
        let is_inside = (128 - half..128 + half).contains(&x);
        if is_inside { solid(&meadow, x + wave(6, y + time, 6), y).unwrap() } else { BLACK }
    };
    let floors = [30, 35].map(|frames| {
        let run = diagnosed("scanlines").frames(frames);
        moment(&run, &run.go().top, 40, floor)
    });
    assert_eq!(floors[1] - floors[0], 5);
    let run = diagnosed("scanlines").frames(45).input("20: A");
    moment(&run, &run.go().top, 30, ripples);
}

#[test]
fn the_canvas_example_shows_whole_pages_behind_bitmap_sprites() {
    let fish = open("examples/assets/fish.png");
    let expected = |time: i32, x: i32, y: i32| {
        let top = 140 + wave(3, time + x / 16 * 8, 24);
        let shade = if (1..15).contains(&(x % 16)) && y >= top { (top - 110) / 4 } else { 0 };
        let (behind, index) = ([2, shade + 3, shade + 12], (x - 4).div_euclid(36));
        let (across, down) = (x - 4 - 36 * index, y - 30 - index % 2 * 36);
        let is_fish = (0..7).contains(&index) && across < 32 && (0..32).contains(&down);
        let Some(front) = is_fish.then(|| solid(&fish, across, down)).flatten() else {
            return behind;
        };
        let alpha = 4 + 2 * index;
        [0, 1, 2].map(|at| (front[at] * alpha + behind[at] * (16 - alpha)) / 16)
    };
    let times = [30, 31].map(|frames| {
        let run = diagnosed("canvas").frames(frames);
        moment(&run, &run.go().top, 40, expected)
    });
    assert_eq!(times[1] - times[0], 1);
}

#[test]
fn a_picture_shows_from_main_ram_beside_other_dma_until_it_is_dropped() {
    let expected = |x: i32, y: i32| match (x, y) {
        (250.., ..5) => WHITE,
        _ => [0, 5, 10].map(|shift| (257 * y + x) >> shift & 31),
    };
    // This DeSmuME shows each four words of the FIFO in reverse.
    for (core, swap) in CORES.into_iter().zip([0, 6]) {
        let run = LIVE.on(core).frames(40).holding("L");
        let Outcome { top, bottom, log, .. } = run.go();
        assert!(log.contains("done"), "{run:?}: {log}");
        assert_picture(&run, &top, |x, y| expected(x ^ swap, y));
        assert_picture(&run, &bottom, |_, y| color(y as usize));
        let run = run.input("0-34: L");
        assert_picture(&run, &run.go().top, |_, _| GREEN);
    }
    // With R, fills of several lines each hold up the start of a frame.
    for frames in 38..41 {
        let top = LIVE.frames(frames).input("0-: L; 30-: R").go().top;
        assert_eq!(wrong_pixels(&top, expected).iter().find(|pixel| pixel.1 >= 8), None);
    }
}

#[test]
fn the_live_pixels_example_shows_waves_and_hills() {
    let Outcome { top, bottom, .. } = diagnosed("live_pixels").holding("B").frames(20).go();
    let sine = |steps: usize| (steps as f64 / 32768.0 * std::f64::consts::TAU).sin();
    // The game's sine has 12 fraction bits, so it may fall on either side of a whole number.
    let floors = |value: f64| [-0.03, 0.03].map(|error| (value + error).floor() as i32);
    let stripe = |x: i32| {
        let level = (x % 128 - 64).abs().min(63) / 2;
        [level, level * (level / 4) / 9, 22 - level / 2]
    };
    for y in 0..192 {
        let fits = |shift| (0..256).all(|x| top.at(x, y) == stripe(x as i32 + 64 + shift));
        assert!(floors(sine(182 * y) * 48.0).into_iter().any(fits), "row {y}");
    }
    let sky = bottom.at(0, 96);
    let earth = |depth: i32| match (depth / 4).min(14) {
        _ if depth < 0 => sky,
        at => [14 - at * 5 / 6, 27 - at * 4 / 3, 7],
    };
    for x in 0..256 {
        let wave = |period: usize| sine(x % period * 32768 / period);
        let fits = |rise| (96..192).all(|y| bottom.at(x, y) == earth(y as i32 - 136 - rise));
        assert!(floors(wave(331) * 26.0 + wave(89) * 9.0).into_iter().any(fits), "column {x}");
    }
}
