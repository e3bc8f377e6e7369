//! LDtk's projects, written here from its schema.

use anyhow::Result;
use ferrids::assets::{Flip, ObjectShape, PropertyValue, TileShape};
use ferrids::collision::TileBody;
use ferrids::prelude::*;
use ferrids_convert::tiled::TiledMap;
use ferrids_convert::{Sources, ldtk, picture};
use serde_json::{Value, json};

use crate::folder;

/// Tile 0 is red, with a green top left pixel. Tile 1 is blue in its left half, and otherwise clear.
fn sheet() -> Vec<u8> {
    let pixel = |x, y| match (x, y) {
        (0, 0) => [0, 255, 0, 255],
        (..16, _) => [255, 0, 0, 255],
        (..24, _) => [0, 0, 255, 255],
        _ => [0; 4],
    };
    picture::to_png(&image::RgbaImage::from_fn(32, 16, |x, y| pixel(x, y).into())).unwrap()
}

fn tile(id: u32, x: i32, y: i32, flips: u8) -> Value {
    json!({ "px": [x, y], "src": [16 * id, 0], "f": flips, "t": id, "d": [0], "a": 1 })
}

fn layer(name: &str, kind: &str, more: Value) -> Value {
    let mut layer = json!({
        "__identifier": name, "__type": kind, "__cWid": 4, "__cHei": 2, "__gridSize": 16,
        "__opacity": 1, "__pxTotalOffsetX": 0, "__pxTotalOffsetY": 0, "layerDefUid": 1,
        "__tilesetDefUid": if kind == "IntGrid" { None } else { Some(9) }, "visible": true,
    });
    layer.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    layer
}

fn level(name: &str, layers: Value) -> Value {
    json!({
        "identifier": name, "iid": format!("iid of {name}"), "pxWid": 64, "pxHei": 32, "worldX": 256,
        "worldY": -64, "__bgColor": "#FF0000", "layerInstances": layers,
    })
}

fn project(layers: Value) -> Value {
    let names = ["walls", "water", "OneWay", "slope_up", "Slope_down_low", "dirt", ""];
    let values = (1..8).zip(names).map(|(value, name)| {
        let (name, group) = (Some(name).filter(|it| !it.is_empty()), u8::from(name == "dirt"));
        json!({ "value": value, "identifier": name, "color": "#0000FF", "groupUid": group })
    });
    json!({
        "jsonVersion": "1.5.3", "worldLayout": "Free", "worlds": [], "levels": [level("Cave", layers)],
        "defs": {
            "entities": [{ "uid": 5, "renderMode": "Ellipse" }],
            "layers": [{
                "uid": 1, "intGridValues": Vec::from_iter(values.rev()),
                "intGridValuesGroups": [{ "uid": 1, "identifier": "Earth" }],
            }],
            "tilesets": [{ "uid": 9, "identifier": "Sheet", "relPath": "art/sheet.png", "tileGridSize": 16 }],
        },
    })
}

fn read_with(
    project: &Value,
    level: Option<&str>,
    solid: Option<&[&str]>,
) -> Result<(TiledMap, String)> {
    let apart = self::level("Apart", json!([layer("Far", "Tiles", json!({}))])).to_string();
    let folder = folder(&[
        ("world.ldtk", project.to_string().as_bytes()),
        ("world/Apart.ldtkl", apart.as_bytes()),
        ("art/sheet.png", &sheet()),
    ]);
    let solid = solid.map(|names| names.iter().map(|it| it.to_string()).collect());
    let (options, mut sources) =
        (ldtk::Options { level: level.map(Into::into), solid }, Sources::default());
    let map = TiledMap::read_level(&folder.path().join("world.ldtk"), &options, 224, &mut sources)?;
    Ok((map, sources.warnings.join("\n")))
}

fn read(project: &Value) -> TiledMap {
    let (map, warnings) = read_with(project, None, None).unwrap();
    assert_eq!(warnings, "");
    map
}

fn error(project: &Value, level: Option<&str>) -> String {
    let error = format!("{:#}", read_with(project, level, None).err().unwrap());
    assert!(error.contains("world.ldtk"), "{error}");
    error
}

#[test]
fn tiles_are_stacked_flipped_faded_and_placed_off_the_grid() {
    let mut faint = tile(1, 0, 16, 0);
    faint["a"] = 0.5.into();
    let tiles = [
        [tile(0, 0, 0, 0), tile(0, 16, 0, 3), tile(0, 32, 0, 0), tile(1, 32, 0, 1)],
        [tile(0, 0, 16, 0), faint, tile(1, 28, 21, 0), tile(0, -15, 31, 1)],
    ];
    let map = read(&project(json!([
        layer("Front", "AutoLayer", json!({ "autoLayerTiles": tiles.as_flattened() })),
        layer("Back", "Tiles", json!({ "gridTiles": [tile(0, 0, 0, 2)], "visible": false })),
    ])));
    let map = map.data();
    assert_eq!((map.bounds(), map.background_color()), ((0..64, 0..32), Some(Rgb15::RED)));
    let layers = Vec::from_iter(map.layers().map(|it| (it.name(), it.is_visible())));
    assert_eq!(layers, [("Back", false), ("Front", true)]);
    assert_eq!(map.layer("Back").unwrap().color_at(0, 15), Some(Rgb15::GREEN));

    let front = map.layer("Front").unwrap();
    let painted = [(0, 0), (31, 15), (32, 0), (0, 31)].map(|(x, y)| front.color_at(x, y));
    assert_eq!(painted, [Some(Rgb15::GREEN); 4]);
    assert_eq!([39, 40].map(|x| front.color_at(x, 5)), [Some(Rgb15::RED), Some(Rgb15::BLUE)]);
    let [red, green, blue] = front.color_at(3, 20).unwrap().channels();
    assert!((15..=16).contains(&red) && green == 0 && (15..=16).contains(&blue));
    for (x, y) in (16..64).flat_map(|x| (16..32).map(move |y| (x, y))) {
        assert_eq!(front.color_at(x, y), ((28..36).contains(&x) && y >= 21).then_some(Rgb15::BLUE));
    }
    let about = |column| front.tile(column, 0).map(|it| (it.tileset(), it.id(), it.flip()));
    let expected = [(0, Flip::None), (0, Flip::Both), (1, Flip::Horizontal)];
    assert_eq!([0, 1, 2].map(about), expected.map(|(id, flip)| Some(("Sheet", id, flip))));
    assert_eq!(about(3), None);
}

#[test]
fn the_names_of_values_give_shapes() {
    const BLOCK: TileShape = TileShape::block(16, 16);
    let project = project(json!([layer(
        "Grid",
        "IntGrid",
        json!({ "intGridCsv": [1, 2, 3, 4, 5, 6, 7, 0] })
    )]));
    let shapes = |solid| {
        let (map, warnings) = read_with(&project, None, solid).unwrap();
        assert_eq!(warnings, "");
        let map = map.data();
        Vec::from_iter((0..8).map(|it| map.layer("Grid").unwrap().shape(it % 4, it / 4)))
    };
    let mut expected = [
        Some(BLOCK),
        None,
        Some(TileShape { is_one_way: true, ..BLOCK }),
        Some(TileShape { top: [16, 0], ..BLOCK }),
        Some(TileShape { top: [8, 16], ..BLOCK }),
        None,
        Some(BLOCK),
        None,
    ];
    assert_eq!(shapes(None), expected);
    (expected[0], expected[1], expected[5], expected[6]) = (None, Some(BLOCK), Some(BLOCK), None);
    assert_eq!(shapes(Some(&["Earth", "2"])), expected);
    let error = format!("{:#}", read_with(&project, None, Some(&["mud"])).err().unwrap());
    assert!(error.contains("`mud`") && error.contains("dirt"), "{error}");

    let map = read(&project);
    let map = map.data();
    let grid = map.layer("Grid").unwrap();
    let dirt = grid.tile(1, 1).unwrap();
    assert_eq!((dirt.class(), dirt.properties().int("value")), ("dirt", Some(6)));
    assert_eq!(
        (dirt.properties().text("group"), grid.color_at(20, 20)),
        (Some("Earth"), Some(Rgb15::BLUE))
    );
}

#[test]
fn layers_of_different_grids_share_the_finer_and_keep_their_slopes() {
    let coarse = json!({ "intGridCsv": [4, 3], "__gridSize": 32, "__cWid": 2, "__cHei": 1, "__pxTotalOffsetY": 100 });
    let map = read(&project(json!([
        layer("Coarse", "IntGrid", coarse),
        layer("Fine", "Tiles", json!({ "gridTiles": [tile(0, 8, 0, 0)], "__gridSize": 8.0 })),
    ])));
    let map = map.data();
    assert_eq!(map.tile_size(), (8, 8));
    assert_eq!(map.layer("Fine").unwrap().color_at(23, 15), Some(Rgb15::RED));
    for right in 1..64 {
        let mut body = TileBody::new((right - 1, 0), (1, 1));
        body.velocity.y = fx!(200);
        body.walk(&map.layer("Coarse").unwrap());
        assert_eq!(body.rect.bottom().floor(), 100 + (32 - right).max(0));
    }
}

#[test]
fn tags_and_custom_data_become_properties_and_shapes() {
    let tiles = [tile(1, 0, 0, 0), tile(1, 16, 0, 1), tile(1, 32, 0, 2), tile(0, 48, 0, 0)];
    let mut project = project(json!([layer("Tiles", "Tiles", json!({ "gridTiles": tiles }))]));
    let set = &mut project["defs"]["tilesets"][0];
    set["enumTags"] = json!([{ "enumValueId": "SlopeUp", "tileIds": [1] }, { "enumValueId": "Hot", "tileIds": [0] }]);
    set["customData"] = json!([{ "tileId": 0, "data": "harm=3" }]);
    let map = read(&project);
    let map = map.data();
    let tiles = map.layer("Tiles").unwrap();
    let edges = [0, 1, 2, 3].map(|it| tiles.shape(it, 0).map(|it| [it.top, it.bottom]));
    assert_eq!(
        edges,
        [Some([[16, 0], [16, 16]]), Some([[0, 16], [16, 16]]), Some([[0, 0], [0, 16]]), None]
    );
    let hot = tiles.tile(3, 0).unwrap().properties();
    assert_eq!((hot.bool("tags.Hot"), hot.text("data")), (Some(true), Some("harm=3")));
}

#[test]
fn entities_keep_their_pivots_and_every_kind_of_field() {
    let field = |name: &str, kind: &str, value: Value| json!({ "__identifier": name, "__type": kind, "__value": value });
    let fields = [
        field("life", "Int", json!(-3)),
        field("speed", "Float", json!(2)),
        field("awake", "Bool", json!(true)),
        field("tint", "Color", json!("#00FF00")),
        field("loot", "LocalEnum.Item", json!("Key")),
        field("unset", "String", Value::Null),
        field("path", "Array<Point>", json!([{ "cx": 1, "cy": 2 }, null])),
        field("friend", "EntityRef", json!({ "entityIid": "b", "levelIid": "iid of Cave" })),
        field("exit", "EntityRef", json!({ "entityIid": "z", "levelIid": "iid of Hill" })),
        field("icon", "Tile", json!({ "tilesetUid": 9, "x": 16, "y": 0, "w": 16, "h": 8 })),
    ];
    let entities = json!([
        { "__identifier": "Bat", "iid": "a", "defUid": 5, "px": [24, 32], "__pivot": [0.5, 1], "width": 9,
          "height": 20, "__tags": ["enemy"], "fieldInstances": fields },
        { "__identifier": "Door", "iid": "b", "defUid": 6, "px": [0, 0], "width": 8, "height": 8 },
    ]);
    let things = layer(
        "Things",
        "Entities",
        json!({ "entityInstances": entities, "__pxTotalOffsetX": 100 }),
    );
    let mut project = project(json!([things]));
    project["levels"][0]["fieldInstances"] = json!([field("song", "FilePath", json!("a.xm"))]);
    project["levels"][0]["__neighbours"] = json!([{ "levelIid": "iid of Hill", "dir": "e" }]);
    project["levels"].as_array_mut().unwrap().push(level("Hill", json!([])));
    let (map, warnings) = read_with(&project, Some("Cave"), None).unwrap();
    let map = map.data();
    let bat = map.object("Bat").unwrap();
    assert_eq!((bat.class(), bat.shape(), &*warnings), ("Bat", ObjectShape::Ellipse, ""));
    assert_eq!((bat.position(), bat.size()), ((fx!(119.5), fx!(12)), (fx!(9), fx!(20))));
    use PropertyValue::*;
    for (name, value) in [
        ("life", Int(-3)),
        ("speed", Float(fx!(2))),
        ("awake", Bool(true)),
        ("tint", Color(Rgb15::GREEN)),
        ("loot", Text("Key")),
        ("path.count", Int(2)),
        ("path.0.x", Int(116)),
        ("path.0.y", Int(32)),
        ("friend", Object(map.object("Door").unwrap().id())),
        ("exit.level", Text("Hill")),
        ("exit.iid", Text("z")),
        ("icon.tileset", Text("Sheet")),
        ("icon.height", Int(8)),
        ("entity.tags.enemy", Bool(true)),
        ("entity.pivot.x", Float(fx!(0.5))),
    ] {
        assert_eq!(bat.properties().get(name), Some(value), "{name}");
    }
    assert_eq!(bat.properties().get("unset"), None);
    let own = map.properties();
    assert_eq!((own.text("song"), own.int("level.y")), (Some("a.xm"), Some(-64)));
    assert_eq!(
        ["name", "side"].map(|it| own.text(&format!("level.neighbors.0.{it}"))),
        [Some("Hill"), Some("e")]
    );
}

#[test]
fn a_level_is_found_by_name_in_any_world_or_file() {
    let mut apart = level("Apart", Value::Null);
    apart["externalRelPath"] = "world/Apart.ldtkl".into();
    let mut project = project(json!([]));
    project["levels"] = json!([]);
    project["worlds"] = json!([
        { "identifier": "Day", "levels": [level("Town", json!([])), apart] },
        { "identifier": "Night", "levels": [level("Town", json!([layer("Stars", "Tiles", json!({}))]))] },
    ]);
    for (name, layer) in [("Apart", "Far"), ("Night/Town", "Stars")] {
        assert!(read_with(&project, Some(name), None).unwrap().0.data().layer(layer).is_some());
    }
    assert!(error(&project, None).contains("`Day/Town`, `Day/Apart`, `Night/Town`"));
    assert!(error(&project, Some("Town")).ends_with("`Day/Town`, `Night/Town`"));
    assert!(error(&project, Some("Twon")).contains("no level `Twon`"));
    assert!(error(&level("Lone", json!([])), None).contains("level = \"Lone\""));
}

#[test]
fn what_the_hardware_cannot_show_is_named_in_a_warning() {
    let mut faint = tile(0, 0, 0, 0);
    faint["a"] = 0.7.into();
    let mut project = project(json!([
        layer("Mist", "Tiles", json!({ "gridTiles": [faint] })),
        layer("Icons", "Tiles", json!({ "gridTiles": [tile(0, 0, 0, 0)], "__tilesetDefUid": 3 })),
        layer("Pond", "IntGrid", json!({ "intGridCsv": [2, 0, 0, 0, 0, 0, 0, 0] })),
    ]));
    let icons =
        json!({ "uid": 3, "identifier": "I", "embedAtlas": "LdtkIcons", "tileGridSize": 16 });
    project["defs"]["tilesets"].as_array_mut().unwrap().push(icons);
    project["defs"]["layers"][0]["parallaxFactorX"] = 0.25.into();
    project["defs"]["layers"][0]["parallaxScaling"] = true.into();
    project["levels"][0]["bgRelPath"] = "sky.png".into();
    let (map, warnings) = read_with(&project, None, None).unwrap();
    for part in ["`Mist` has see-through", "`Icons` loses", "not scaled", "sky.png", "`solid = "] {
        assert!(warnings.contains(part), "{part}: {warnings}");
    }
    let map = map.data();
    let mist = map.layer("Mist").unwrap();
    assert_eq!((mist.parallax(), mist.offset()), ((fx!(0.75), fx!(1)), (-8, 0)));
}

#[test]
fn a_bad_project_gets_an_error_with_the_cause() {
    let good = project(json!([layer("L", "Tiles", json!({ "gridTiles": [tile(0, 0, 0, 0)] }))]));
    let layer = "/levels/0/layerInstances/0";
    for (place, value, cause) in [
        ("/jsonVersion".into(), json!("0.5.0"), "save it again"),
        ("/levels/0/pxWid".into(), json!(4_000_000_000u32), "the limit"),
        ("/defs/tilesets/0/relPath".into(), json!("gone.png"), "cannot find gone.png"),
        (format!("{layer}/__gridSize"), json!(12), "multiple of 8"),
        (format!("{layer}/__gridSize"), json!(0), "multiple of 8"),
        (format!("{layer}/__type"), json!("Voxels"), "`Voxels`"),
        (format!("{layer}/layerDefUid"), json!(77), "does not define"),
        (format!("{layer}/gridTiles/0/src"), json!([64, 0]), "outside the picture"),
        (format!("{layer}/gridTiles/0/t"), json!(u32::MAX), "too high"),
        (format!("{layer}/gridTiles/0"), json!({}), "missing field `px`"),
    ] as [(String, _, _); _]
    {
        let mut project = good.clone();
        *project.pointer_mut(&place).unwrap() = value;
        let error = error(&project, None);
        assert!(error.contains(cause), "{place}: {error}");
    }
}
