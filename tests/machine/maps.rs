//! Maps that move and change, and that come from files.

use ferrids::assets::{MapChanges, MapData, MapLayer, TileGrid};
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::storage::Loaded;
use ferrids::video::ScrollingMap;
use ferrids_assets::{include_map, map_file};

use crate::idle;

/// Its first row: tile 0 as it is, mirrored and turned; tiles 1 and 2; and nothing. Tile 0 shows 2, 3
/// and 4 for 100, 50 and 200 ms. Tile 1 shows 5 for 100 ms, and then stays on 6. Tile 2 is a `door`.
const POND: MapData = include_map!("pond.tmx");
const WATER: MapLayer = POND.layer_named("Water");
const DOOR: &str = POND.class_named("door");

/// Asserts that the first row shows these tiles of the example's picture.
#[track_caller]
fn assert_shows(ds: &mut Machine, tiles: [Option<usize>; 6]) {
    let file = std::fs::File::open("examples/tiled_map/assets/tiles.png").unwrap();
    let mut reader = png::Decoder::new(std::io::BufReader::new(file)).read_info().unwrap();
    let mut sheet = vec![[0u8; 4]; 72 * 54];
    reader.next_frame(sheet.as_flattened_mut()).unwrap();
    let screen = ds.top();
    for (x, y) in (0..16).flat_map(|y| (0..96).map(move |x| (x, y))) {
        let (s, t) = [(x % 16, y), (15 - x % 16, y), (y, x % 16)][if x < 48 { x / 16 } else { 0 }];
        let pixel = tiles[x / 16]
            .map_or([0; 4], |id| sheet[(1 + id / 4 * 18 + t) * 72 + 1 + id % 4 * 18 + s]);
        let expected = [0, 1, 2].map(|at| (u32::from(pixel[at].min(pixel[3])) * 31 + 127) / 255);
        assert_eq!(screen.pixels()[y * 256 + x].map(|it| u32::from(it >> 3)), expected, "{x}, {y}");
    }
}

#[test]
fn animated_tiles_keep_their_durations_and_flips() {
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.a);
        let other = ScrollingMap::new(&mut ds.main.backgrounds, Layer::L0, WATER).unwrap();
        let mut map = ScrollingMap::new(&mut ds.main.backgrounds, Layer::L1, WATER).unwrap();
        drop(other);
        loop {
            wait_for_vblank();
            ds.input.update();
            if ds.input.held(Keys::A) {
                map.tick();
            }
        }
    });
    ds.run(5);
    // After 0, 84, 100, 134, 150, 334 and 351 ms.
    for (ticks, first, second) in
        [(0, 2, 5), (5, 2, 5), (1, 3, 6), (2, 3, 6), (1, 4, 6), (11, 4, 6), (1, 2, 6)]
    {
        ds.hold(Keys::A).run(ticks).release(Keys::A).run(3);
        assert_shows(&mut ds, [Some(first), Some(first), Some(first), Some(second), Some(2), None]);
    }
}

#[test]
fn a_level_holds_a_loaded_map_and_its_changes_last_through_scrolling() {
    struct Level {
        data: Loaded<MapData<'static>>,
        water: ScrollingMap<'static>,
    }
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.a);
        let data = ds.files.load(map_file!("pond.tmx")).unwrap();
        let water = ScrollingMap::from_loaded(&mut ds.main.backgrounds, Layer::L1, &data, "Water");
        let mut level = Box::new(Level { data, water: water.unwrap() });
        let door = level.water.tiles().find_in(level.data.get().area(), DOOR).unwrap();
        level.water.remove_tile(door);
        level.water.set_scroll((3000, 0));
        level.water.put_tile((5, 0), WATER.tile_of_class("stump"));
        level.water.put_tile((i32::MAX, i32::MIN), WATER.tile_of_class("stump"));
        let Level { data, mut water } = *level;
        drop(data);
        water.set_scroll((0, 0));
        assert!(matches!(water.tiles().tile(5, 0).map(|it| it.class()), Some("stump")));
        assert!(water.shape(4, 0).is_none() && water.shape(5, 0).is_some());
        let mut kept = MapChanges::new();
        for _ in 0..2 {
            (0..10).for_each(|_| wait_for_vblank());
            kept = water.replace_changes(kept);
        }
        idle()
    });
    let row = |fifth, sixth| [Some(2), Some(2), Some(2), Some(5), fifth, sixth];
    assert_shows(ds.run(6), row(None, Some(10)));
    assert_shows(ds.run(10), row(Some(2), None));
    assert_shows(ds.run(10), row(None, Some(10)));
}
