//! Maps, animated sprites and atlases, as files.

use ferrids::storage::Files;
use ferrids_assets::*;

#[test]
fn each_kind_of_level_file_loads_as_its_include_macro_s_constant() {
    let files = Files::simulated("examples/assets/files");
    let map = files.load(map_file!("examples/tiled_map/assets/world.tmx", compress = true));
    let constant = include_map!("examples/tiled_map/assets/world.tmx");
    assert!(format!("{:?}", map.unwrap().get()) == format!("{constant:?}"));
    let sprite = files.load(animated_sprite_file!("examples/tiled_map/assets/robot.aseprite"));
    let constant = include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
    assert!(format!("{:?}", sprite.unwrap().get()) == format!("{constant:?}"));
    let atlas = files.load(atlas_file!("examples/painter/sprites"));
    let constant = include_atlas!("examples/painter/sprites");
    assert!(format!("{:?}", atlas.unwrap().get()) == format!("{constant:?}"));
}
