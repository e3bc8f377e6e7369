//! Streamed maps, animated sprites and the painter, each compared over the whole screen.

#[path = "../../../../examples/painter/scene.rs"]
mod scene;

use ferrids::render::Simulator;
use ferrids_convert::Sources;
use ferrids_convert::atlas::Atlas;
use image::RgbaImage;

use crate::hardware_2d::{LIVE, assert_picture};
use crate::harness::*;
use crate::picture::{BLACK, Color, Picture, WHITE};

pub fn open(path: &str) -> RgbaImage {
    image::open(repository().join(path)).unwrap().into_rgba8()
}

/// The example's art, as plain pictures that no converter has touched.
struct Art {
    /// For each cell: the ground's tile in red, the plant's in green, and the plant's flips in blue.
    world: RgbaImage,
    tiles: RgbaImage,
    robot: RgbaImage,
    windmill: RgbaImage,
    /// The number of the tile that water shows.
    water: u8,
}

/// The nearest colour of five bits a channel, unless the pixel is transparent.
pub fn solid(image: &RgbaImage, x: i32, y: i32) -> Option<Color> {
    let pixel = image.get_pixel(x as u32, y as u32);
    (pixel[3] > 0).then(|| [0, 1, 2].map(|channel| (i32::from(pixel[channel]) * 31 + 127) / 255))
}

impl Art {
    fn new() -> Self {
        let [world, robot, windmill] = ["world", "robot", "windmill"]
            .map(|name| open(&format!("tools/cargo-ferrids/tests/emulator/expected/{name}.png")));
        Self {
            world,
            tiles: open("examples/tiled_map/assets/tiles.png"),
            robot,
            windmill,
            water: 3,
        }
    }

    fn map(&self, x: i32, y: i32) -> Color {
        let [ground, plant, flips, _] = self.world.get_pixel(x as u32 / 16, y as u32 / 16).0;
        let ground = if ground == 3 { self.water } else { ground };
        let tile = |number: u8, (x, y): (i32, i32)| {
            let id = i32::from(number.checked_sub(1)?);
            solid(&self.tiles, 1 + id % 4 * 18 + x, 1 + id / 4 * 18 + y)
        };
        let mirror = |at: i32, bit: u8| if flips & bit != 0 { 15 - at % 16 } else { at % 16 };
        let (across, down) = (mirror(x, 4), mirror(y, 2));
        let turned = if flips & 1 != 0 { (down, across) } else { (across, down) };
        tile(plant, turned).or(tile(ground, (x % 16, y % 16))).unwrap()
    }

    /// The screen with the robot's feet here, and it and the windmills on these frames.
    fn screen(&self, feet: (i32, i32), pose: i32, faces_left: bool, sails: i32) -> Vec<Color> {
        let pixel = |(x, y): (i32, i32)| {
            let (across, down) = (if faces_left { 139 - x } else { x - 116 }, y - 74);
            let is_robot = (0..24).contains(&across) && (0..40).contains(&down);
            let robot = is_robot.then(|| solid(&self.robot, 24 * pose + across, down)).flatten();
            let (x, y) = (feet.0 - 128 + x, feet.1 - 112 + y);
            let windmill = [(1956, 1980), (3880, 215)].into_iter().find_map(|(left, top)| {
                let is_inside = (0..72).contains(&(x - left)) && (0..88).contains(&(y - top));
                is_inside.then(|| solid(&self.windmill, 72 * sails + x - left, y - top))?
            });
            robot.or(windmill).unwrap_or_else(|| self.map(x, y))
        };
        (0..192).flat_map(|y| (0..256).map(move |x| (x, y))).map(pixel).collect()
    }
}

fn differences(picture: &Picture, expected: &[Color]) -> usize {
    (0..256 * 192).filter(|&index| picture.at(index % 256, index / 256) != expected[index]).count()
}

const START: (i32, i32) = (2051, 2069);
const FAR_SHORE: (i32, i32) = (3805, 333);

#[test]
fn a_tiled_map_streams_in_every_direction_without_dropping_a_frame() {
    let art = Art::new();
    // A dropped frame would miss a step of 8 pixels.
    for (keys, feet, faces_left) in [
        ("20-99: B+RIGHT+DOWN", (START.0 + 640, START.1 + 640), false),
        ("20-59: B+UP; 60-99: B+LEFT", (START.0 - 320, START.1 - 320), true),
        ("20-21: LEFT", (START.0 - 2, START.1), true),
    ] {
        let run = example("tiled_map").frames(104).input(&format!("0-: L; {keys}"));
        assert_eq!(differences(&run.go().top, &art.screen(feet, 0, faces_left, 0)), 0, "{run:?}");
    }
}

#[test]
fn a_tiled_map_shows_no_stale_tile_in_any_frame_of_a_jump() {
    let art = Art::new();
    let screens = [START, FAR_SHORE].map(|feet| art.screen(feet, 0, false, 0));
    let seen = [20, 21, 22, 23, 24].map(|frames| {
        let top = example("tiled_map").frames(frames).input("0-: L; 20: A").go().top;
        screens.iter().position(|screen| differences(&top, screen) == 0)
    });
    assert!(seen.is_sorted() && seen[0] == Some(0) && seen[4] == Some(1), "{seen:?}");
}

#[test]
fn a_tiled_map_s_water_moves_and_its_changes_last_through_a_jump() {
    let mut art = Art::new();
    let mut changed = [0; 2];
    // Within 48 pixels of the start, trees become stumps and flowers go.
    for (x, y) in (125..=131).flat_map(|x| (126..=132).map(move |y| (x, y))) {
        let cell = &mut art.world.get_pixel_mut(x, y).0;
        if let Some(kind) = [6, 8].iter().position(|&plant| plant == cell[1]) {
            (cell[1], cell[2], changed[kind]) = ([11, 0][kind], 0, changed[kind] + 1);
        }
    }
    let top = example("tiled_map").frames(36).input("0-: L; 20: X; 24: A; 30: A").go().top;
    assert!(!changed.contains(&0), "{changed:?}");
    assert_eq!(differences(&top, &art.screen(START, 0, false, 0)), 0);

    // 33 frames are 552 ms, and each of the water's lasts 400.
    let top = example("tiled_map").frames(58).input("0-19: L; 20: A; 53-: L").go().top;
    assert!(differences(&top, &art.screen(FAR_SHORE, 0, false, 5)) > 100);
    art.water = 9;
    assert_eq!(differences(&top, &art.screen(FAR_SHORE, 0, false, 5)), 0);
}

#[test]
fn a_scrolling_map_takes_edits_and_live_tiles_come_from_a_picture() {
    let (art, quarters) = (Art::new(), open("examples/assets/quarters.png"));
    let ground = |x: i32, y: i32| {
        let id = i32::from(art.world.get_pixel(x as u32 / 16, y as u32 / 16)[0]) - 1;
        solid(&art.tiles, 1 + id % 4 * 18 + x % 16, 1 + id / 4 * 18 + y % 16).unwrap()
    };
    let run = LIVE.holding("Y");
    let Outcome { top, bottom, .. } = run.go();
    assert_picture(&run, &top, |x, y| match (1923 + x, 1957 + y) {
        (x @ ..2000, y @ 2000..2048) => ground(x - 1904 + 80, y - 2000 + 160),
        (2080.., ..1976) => BLACK,
        (x, y) => ground(x, y),
    });
    // Of three sprites of one pixel, one is behind the picture.
    assert_picture(&run, &bottom, |x, y| match (x, y) {
        (17, 10) | (200, 17) => WHITE,
        (..128, ..128) => solid(&quarters, x, y).unwrap(),
        _ => BLACK,
    });
}

#[test]
fn frames_stream_through_a_small_bank_while_the_screen_shows_others() {
    let (art, panes) = (Art::new(), open("examples/assets/quarters.png"));
    for frames in [27, 28, 45] {
        let run = LIVE.holding("R").frames(frames);
        let top = run.go().top;
        let step = top.at(255, 0)[2];
        assert!(step > 0, "{run:?}");
        assert_picture(&run, &top, |x, y| {
            // The pixel of a frame of this size, at this corner of its picture.
            let part = |image, (x, y): (i32, i32), size: (i32, i32), corner: (i32, i32)| {
                let is_inside = (0..size.0).contains(&x) && (0..size.1).contains(&y);
                is_inside.then(|| solid(image, corner.0 + x, corner.1 + y))?
            };
            let pane = (step % 4 * 32, step % 16 / 4 * 32);
            (part(&art.robot, (x - 120, y - 130), (24, 40), (0, 0)).map(|_| [31, step, 0]))
                .or(part(&art.robot, (133 - x, y - 120), (24, 40), (step % 5 * 24, 0)))
                .or(part(&art.windmill, (x - 100, y - 80), (72, 88), (step % 6 * 72, 0)))
                .or(part(&panes, (x + 8, y - 100), (32, 32), pane))
                .unwrap_or([0, 0, step])
        });
    }
}

#[test]
fn a_sprite_with_no_bank_is_an_error_that_main_returns() {
    let error = LIVE.holding("SELECT").attempt().error.unwrap();
    assert!(error.contains("main returned an error: out of sprite memory"), "{error}");
    assert!(error.contains("drop something, at tests/roms/src/bin/live_2d.rs:"), "{error}");
}

#[test]
fn the_sprites_on_a_tiled_map_keep_their_files_durations() {
    // 57 frames are 953 ms: the robot blinks from 900 to 1,050, and each of six sails lasts 100.
    let top = example("tiled_map").frames(82).input("0-19: L; 77-: L").go().top;
    assert_eq!(differences(&top, &Art { water: 10, ..Art::new() }.screen(START, 1, false, 3)), 0);
}

#[test]
fn the_painter_draws_on_the_emulator_what_it_does_on_the_host() {
    let folder = repository().join("examples/painter/sprites");
    let atlas =
        Atlas::read(&folder, &Default::default(), Default::default(), &mut Sources::default());
    let (atlas, mut ds) = (atlas.unwrap(), Simulator::new());
    let texture = ds.textures.load(&atlas.data().texture()).unwrap();
    scene::draw(&mut ds.gl, &atlas.data(), &texture, 0);
    let picture = ds.picture();
    assert_eq!(picture.diagnostics(), []);
    let color = |pixel: &ferrids::render::Pixel| pixel.to_rgb8().map(|level| i32::from(level >> 3));
    let expected: Vec<_> = picture.pixels().iter().map(color).collect();
    let top = example("painter").holding("B").go().top;
    let places = (0..192).flat_map(|y| (0..256).map(move |x| (x, y)));
    let found = places.map(|(x, y)| (x, y, top.at(x, y), expected[256 * y + x]));
    // Inside the rocket that is turned, this core puts nine pixels on the far side of a texel's edge.
    let (turned, others): (Vec<_>, Vec<_>) = found
        .filter(|pixel| pixel.2 != pixel.3)
        .partition(|(x, y, ..)| (70..170).contains(x) && (72..130).contains(y));
    assert!(others.is_empty() && turned.len() <= 9, "{others:?} {turned:?}");
}
