//! The fields of Tiled's formats that are easy to overlook, and the shapes of tiles.

use ferrids::assets::{MapChanges, MapLayer, PropertyValue, TileShape};
use ferrids::math::{F32, Rect, Rgb15, Vec2};
use ferrids_convert::Sources;
use ferrids_convert::picture::{RgbaImage, to_png};
use ferrids_convert::tiled::TiledMap;

use crate::{folder, png};

/// Three columns of two tiles. Tile n has 4n + 4 of red, and green and blue that tell its quarters apart.
fn sheet(side: u32) -> Vec<u8> {
    let pixel = |x: u32, y: u32| {
        let [red, green, blue] =
            color(y / side * 3 + x / side, x % side * 2 / side, y % side * 2 / side).to_rgb8();
        [red, green, blue, 255].into()
    };
    to_png(&RgbaImage::from_fn(3 * side, 2 * side, pixel)).unwrap()
}

fn color(tile: u32, right: u32, down: u32) -> Rgb15 {
    Rgb15::new(4 * tile as u8 + 4, 31 * right as u8, 31 * down as u8)
}

fn try_read(map: &[u8], more: &[(&str, &[u8])]) -> anyhow::Result<(TiledMap, String)> {
    let (large, small) = (sheet(16), sheet(8));
    let own =
        [("maps/m.tmx", map), ("maps/t.png", &large), ("maps/small.png", &small), (".git", b"")];
    let (folder, mut sources) = (folder(&[&own, more].concat()), Sources::default());
    let map = TiledMap::read(&folder.path().join("maps/m.tmx"), 224, &mut sources)?;
    Ok((map, sources.warnings.join("\n")))
}

fn tmx(body: &str) -> String {
    format!(
        r#"<map orientation="orthogonal" width="8" height="1" tilewidth="16" tileheight="16">{body}</map>"#
    )
}

fn read(body: &str) -> (TiledMap, String) {
    try_read(tmx(body).as_bytes(), &[]).unwrap()
}

fn tileset(attributes: &str, body: &str) -> String {
    format!(
        r#"<tileset firstgid="1" name="set" tilewidth="16" tileheight="16" {attributes}>
        <image source="t.png"/>{body}</tileset>"#
    )
}

fn layer(attributes: &str, body: &str, numbers: &[u32]) -> String {
    let data: Vec<_> = numbers.iter().map(u32::to_string).collect();
    let (width, data) = (data.len(), data.join(","));
    format!(
        r#"<layer name="a" width="{width}" height="1" {attributes}>{body}<data encoding="csv">{data}</data></layer>"#
    )
}

fn property(name: &str, kind: &str, value: &str) -> String {
    format!(r#"<properties><property name="{name}" type="{kind}" value="{value}"/></properties>"#)
}

/// The shapes of a row of tiles, whose tileset says this of each from the first on.
fn shapes(tiles: &[&str], of_layer: &str, numbers: &[u32]) -> (Vec<Option<TileShape>>, String) {
    let tiles: String =
        (0..).zip(tiles).map(|(id, it)| format!(r#"<tile id="{id}">{it}</tile>"#)).collect();
    let (map, warnings) = read(&(tileset("", &tiles) + &layer("", of_layer, numbers)));
    let data = map.data();
    ((0..numbers.len() as i32).map(|x| data.layer_named("a").shape(x, 0)).collect(), warnings)
}

fn drawn(objects: &str) -> String {
    format!("<objectgroup>{objects}</objectgroup>")
}

fn polygon(points: &str) -> String {
    drawn(&format!(r#"<object><polygon points="{points}"/></object>"#))
}

const BLOCK: TileShape = TileShape::block(16, 16);
const PLATFORM: TileShape = TileShape { is_one_way: true, ..BLOCK };

#[test]
fn a_tile_that_says_nothing_is_solid_unless_others_say_that_they_are() {
    let [solid, open] = ["true", "false"].map(|it| property("solid", "bool", it));
    let (block, one_way) = (Some(BLOCK), property("oneWay", "bool", "true"));
    let whole = drawn(r#"<object width="16" height="16"/>"#);
    for (first, of_layer, expected) in [
        ("", "", [block, block]),
        (&open, "", [None, block]),
        (&one_way, "", [Some(PLATFORM), block]),
        (&solid, "", [block, None]),
        (&whole, "", [block, None]),
        (&whole, &solid, [block, block]),
        (&(whole.clone() + &open), "", [None, block]),
        ("", &open, [None, None]),
        (&open, &one_way, [None, Some(PLATFORM)]),
        (&property("Collides", "string", "true"), "", [block, None]),
        (&property("is_solid", "int", "1"), "", [block, None]),
        (&property("collision", "string", "one-way"), "", [Some(PLATFORM), block]),
    ] {
        let (found, warnings) = shapes(&[first], of_layer, &[1, 2, 0]);
        assert_eq!(
            (&found[..2], found[2], &*warnings),
            (&expected[..], None, ""),
            "{first} {of_layer}"
        );
    }
}

#[test]
fn a_slope_is_flipped_and_turned_with_its_tile() {
    let numbers: Vec<u32> = (0..8).map(|flips| flips << 29 | 1).collect();
    let (found, warnings) =
        shapes(&[&polygon("0,16 16,8 16,16")], &property("solid", "bool", "true"), &numbers);
    let shape =
        |left, right, top, bottom| Some(TileShape { left, right, top, bottom, is_one_way: false });
    // The diagonal is bit 0, top to bottom is bit 1, and left to right is bit 2.
    let expected = [
        shape(0, 16, [16, 8], [16, 16]),
        shape(8, 16, [16, 0], [16, 16]),
        shape(0, 16, [0, 0], [0, 8]),
        shape(8, 16, [0, 0], [0, 16]),
        shape(0, 16, [8, 16], [16, 16]),
        shape(0, 8, [0, 16], [16, 16]),
        shape(0, 16, [0, 0], [8, 0]),
        shape(0, 8, [0, 0], [16, 0]),
    ];
    assert_eq!((&found[..], &*warnings), (&expected[..], ""));
}

#[test]
fn any_trapezoid_is_found_again_though_it_is_drawn_freehand() {
    let mut rng = fastrand::Rng::with_seed(24);
    for _ in 0..30 {
        let expected = [(); 6].map(|()| {
            let (left, top) = (rng.u8(0..16), [rng.u8(0..16), rng.u8(0..16)]);
            let bottom = [rng.u8(top[0]..=16), rng.u8(top[1] + 1..=16)];
            TileShape { left, right: rng.u8(left + 1..=16), top, bottom, is_one_way: false }
        });
        let tiles = expected.map(|TileShape { left, right, top, bottom, .. }| {
            let mut near = |at: u8| f64::from(at) + 0.8 * rng.f64() - 0.4;
            let corners = [(left, top[0]), (right, top[1]), (right, bottom[1]), (left, bottom[0])];
            polygon(&corners.map(|(x, y)| format!("{},{}", near(x), near(y))).join(" "))
        });
        let (found, warnings) = shapes(
            &tiles.each_ref().map(String::as_str),
            &property("solid", "bool", "true"),
            &[1, 2, 3, 4, 5, 6],
        );
        assert_eq!((&found[..], &*warnings), (&expected.map(Some)[..], ""));
    }
}

#[test]
fn shapes_are_joined_and_those_that_fit_no_trapezoid_are_named_to_a_game_that_means_them() {
    let tiles = [
        drawn(
            r#"<object width="8" height="4"/><object x="16" width="4" height="8" rotation="90"/>"#,
        ),
        drawn(r#"<object y="2" type="one-way"><polyline points="0,0 16,0"/></object>"#),
        drawn(r#"<object x="2" y="2" width="12" height="12"><ellipse/></object>"#),
        drawn(r#"<object width="4" height="16"/><object x="12" width="4" height="16"/>"#),
        drawn(r#"<object x="8" y="8" width="30" height="8"/>"#),
        drawn(r#"<object x="3" y="3"><point/></object>"#),
    ];
    let tiles = tiles.each_ref().map(String::as_str);
    let (found, warnings) = shapes(&tiles, "", &[1, 2, 3, 4, 5, 6]);
    let expected = [
        Some(TileShape::block(16, 4)),
        Some(TileShape { top: [2; 2], bottom: [3; 2], ..PLATFORM }),
        Some(TileShape { left: 2, right: 14, top: [2; 2], bottom: [14; 2], ..BLOCK }),
        Some(BLOCK),
        Some(TileShape { left: 8, top: [8; 2], ..BLOCK }),
        None,
    ];
    assert_eq!(found, expected);
    assert!(
        warnings.contains("approximates tile 2 of `set`, 3 of `set`, 4 of `set`;"),
        "{warnings}"
    );
    assert_eq!(shapes(&tiles, "", &[3, 4, 5]).1, "");
}

#[test]
fn a_name_that_a_map_lacks_is_refused_with_those_that_it_has() {
    let objects = r#"<objectgroup name="things"><object name="start" type="hero"/><object type="bat"/>
        <object name="exit" type="bat"/></objectgroup>"#;
    let map =
        read(&(tileset("", r#"<tile id="0" type="coin"/>"#) + &layer("", "", &[1]) + objects)).0;
    let data = map.data();
    let message = |look: &(dyn Fn() + std::panic::RefUnwindSafe)| {
        *std::panic::catch_unwind(look).unwrap_err().downcast::<String>().unwrap()
    };
    assert_eq!(
        message(&|| _ = data.layer_named("b")),
        "there is no layer of tiles named `b`. There is: a"
    );
    assert!(message(&|| _ = data.object_layer_named("a")).ends_with("There is: things"));
    assert!(message(&|| _ = data.object_named("Exit")).ends_with("There is: start, exit"));
    assert!(message(&|| _ = data.class_named("cat")).ends_with("There is: coin, hero, bat"));
    assert!(message(&|| _ = data.layer_named("a").tile_of_class("door")).contains("`spare_tiles`"));
    assert_eq!((data.object_named("exit").class(), data.class_named("coin")), ("bat", "coin"));
}

#[test]
fn changes_to_a_layer_agree_with_a_plain_table() {
    let chunk =
        |x: i32, y: i32| format!(r#"<chunk x="{x}" y="{y}" width="2" height="1">1,2</chunk>"#);
    let spare = property("spare_tiles", "string", "door");
    let set = tileset(
        "",
        &format!(r#"<tile id="4" type="door">{}</tile>"#, property("solid", "bool", "false")),
    );
    let body = format!(
        r#"{set}<layer name="a" offsetx="5">{spare}<data encoding="csv">{}{}</data></layer>"#,
        chunk(-20, -9),
        chunk(18, 30)
    );
    let map =
        try_read(tmx(&body).replace("<map", r#"<map infinite="1""#).as_bytes(), &[]).unwrap().0;
    let (data, mut rng) = (map.data(), fastrand::Rng::with_seed(5));
    let layer = data.layer_named("a");
    let places = || (-12..34).flat_map(|y| (-23..23).map(move |x| Vec2::new(x, y)));
    let ids = |layer: MapLayer<'_>| {
        Vec::from_iter(places().map(|at| layer.tile(at.x, at.y).map(|it| it.id())))
    };
    let (original, mut changes) = (ids(layer), MapChanges::new());
    let mut expected = original.clone();
    for _ in 0..300 {
        let (index, at) = places().enumerate().nth(rng.usize(..expected.len())).unwrap();
        let tile = [None, layer.tile(-19, -9), Some(layer.tile_of_class("door"))][rng.usize(..3)];
        match tile {
            Some(tile) => changes.put_tile(layer, at, tile),
            None => changes.remove_tile(layer, at),
        }
        if Rect::new(-20, -9, 40, 40).contains(at) {
            expected[index] = tile.map(|it| it.id());
        }
    }
    let now = changes.applied_to(layer);
    assert!(ids(now) == expected && ids(now.original()) == original);
    for ((at, id), was) in places().zip(expected).zip(original) {
        assert_eq!(now.shape(at.x, at.y).is_some(), id.is_some_and(|id| id != 4));
        assert_eq!(now.color_at(16 * at.x + 5, 16 * at.y), id.map(|id| color(id, 0, 0)));
        let found: Vec<_> = now.tiles_in(now.tile_area(at)).map(|(at, it)| (at, it.id())).collect();
        assert_eq!(found, Vec::from_iter(id.map(|id| (at, id))));
        if at.x == 0 {
            assert_eq!(now.changed_places().any(|it| it == at), id != was);
        }
    }
    assert_eq!(layer.tiles_in((i32::MIN / 2, i32::MIN / 2, i32::MAX, i32::MAX)).count(), 4);
}

#[test]
fn members_that_were_not_saved_come_from_the_project_above() {
    let project = br##"{"propertyTypes": [
        {"name": "Enemy", "type": "class", "useAs": ["object", "tile"], "members": [
            {"name": "hp", "type": "int", "value": 3},
            {"name": "stats", "type": "class", "propertyType": "Stats", "value": {"jump": 9}}]},
        {"name": "Stats", "type": "class", "useAs": ["property"], "members": [
            {"name": "jump", "type": "float", "value": 4}, {"name": "speed", "type": "int", "value": 2},
            {"name": "tint", "type": "color", "value": "#ffff0000"}]},
        {"name": "Cave", "type": "class", "members": [{"name": "dark", "type": "bool", "value": true}]},
        {"name": "Loop", "type": "class", "members": [{"name": "a", "type": "class", "propertyType": "Loop"}]}]}"##;
    let stats = r#"<properties><property name="stats" type="class" propertytype="Stats">"#
        .to_owned()
        + &property("speed", "int", "7")
        + "</property></properties>";
    let set = tileset(
        r#"class="Cave""#,
        &format!(r#"<tile id="0" type="Enemy">{}</tile>"#, property("hp", "int", "5")),
    );
    let map = tmx(&format!(
        r#"{set}<group name="g" class="Cave"><objectgroup name="o" class="Cave" parallaxx="0.5">
        <object name="bat" type="Enemy"/><object name="rat" gid="1">{stats}</object>
        <object name="wrong" type="Stats"/></objectgroup></group>"#
    ));
    let files = [("game.tiled-project", &project[..])];
    let (converted, warnings) =
        try_read(map.replace("<map", r#"<map class="Cave""#).as_bytes(), &files).unwrap();
    let data = converted.data();
    let of = |name| Vec::from_iter(data.object_named(name).properties().iter().map(|it| it.1));
    let expected = |hp, speed| {
        let jump = PropertyValue::Float(F32::from_int(9));
        [PropertyValue::Int(hp), jump, PropertyValue::Int(speed), PropertyValue::Color(Rgb15::RED)]
    };
    assert_eq!(
        (of("bat"), of("rat"), of("wrong")),
        (expected(3, 2).into(), expected(5, 7).into(), vec![])
    );
    let objects = data.object_layer_named("o");
    for it in [
        data.properties(),
        objects.properties(),
        data.group_properties("g").unwrap(),
        data.tileset_properties("set").unwrap(),
    ] {
        assert_eq!(it.bool("dark"), Some(true));
    }
    assert_eq!(
        (data.class(), objects.class(), objects.parallax().0, &*warnings),
        ("Cave", "Cave", F32::from_f64(0.5), "")
    );

    assert!(
        try_read(map.as_bytes(), &[]).unwrap().1.contains("the class `Stats` lacks its defaults")
    );
    let error = try_read(map.replace("Enemy", "Loop").as_bytes(), &files).err().unwrap();
    assert!(format!("{error:#}").contains("hold themselves"));
    let damaged = try_read(map.as_bytes(), &[("game.tiled-project", b"{")]).unwrap().1;
    assert!(damaged.contains("game.tiled-project: classes lack its defaults"), "{damaged}");
    let types = br#"<objecttypes><objecttype name="Enemy"><property name="hp" type="int" default="8"/></objecttype></objecttypes>"#;
    let old = try_read(map.as_bytes(), &[("maps/objecttypes.xml", types)]).unwrap().0;
    assert_eq!(old.data().object_named("bat").properties().int("hp"), Some(8));
}

#[test]
fn a_declared_encoding_is_followed_and_a_guess_is_named() {
    let title = |declared: &str, bytes: &[u8]| {
        let text = format!("{declared}{}", tmx(&property("title", "string", "@")));
        let (start, end) = text.split_once('@').unwrap();
        let (map, warnings) = try_read(&[start.as_bytes(), bytes, end.as_bytes()].concat(), &[])?;
        anyhow::Ok((map.data().properties().text("title").unwrap().to_owned(), warnings))
    };
    let xml = |name: &str| format!("<?xml version='1.0' encoding='{name}'?>");
    for (declared, bytes, expected, warning) in [
        (xml("windows-1251"), &b"\xCF\xF0\xE8\xE2\xE5\xF2"[..], "Привет", ""),
        (xml("Shift_JIS"), b"\x93\xFA\x96\x7B", "日本", ""),
        (xml("utf-16"), "é".as_bytes(), "é", ""),
        (xml("ISO-8859-1"), "é".as_bytes(), "é", "is read as the UTF-8"),
        (xml("UTF-8"), b"\xE9", "é", "is read as Windows-1252"),
        (String::new(), b"\xE9", "é", "is read as Windows-1252"),
    ] {
        let (found, warnings) = title(&declared, bytes).unwrap();
        assert!(found == expected && warnings.contains(warning), "{found} {warnings}");
        assert_eq!(warnings.is_empty(), warning.is_empty());
    }
    assert!(
        format!("{:#}", title(&xml("cp437"), b"\x82").unwrap_err()).contains("cp437, is not read")
    );
}

#[test]
fn a_tile_object_is_where_tiled_draws_it() {
    let offset = r#"<tileoffset x="-8" y="4"/>"#;
    let collection = r#"<tileset firstgid="1" tilewidth="64" tileheight="64"><tile id="0"><image source="coin.png"/></tile></tileset>"#;
    for (set, attributes, expected) in [
        (tileset("", offset), r#"width="16" height="16""#, (8, 20, 16, 16)),
        (tileset("", offset), r#"width="32" height="8""#, (0, 26, 32, 8)),
        (tileset("", offset), r#"rotation="90""#, (28, 24, 16, 16)),
        (tileset(r#"objectalignment="center""#, offset), "", (0, 28, 16, 16)),
        (
            tileset(r#"fillmode="preserve-aspect-fit""#, ""),
            r#"width="48" height="32""#,
            (24, 0, 32, 32),
        ),
        (collection.into(), "", (16, 20, 10, 12)),
    ] {
        let map = tmx(&format!(
            r#"{set}<objectgroup><object name="it" gid="1" x="16" y="32" {attributes}/></objectgroup>"#
        ));
        let map = try_read(map.as_bytes(), &[("maps/coin.png", &png(10, 12, [255; 4]))]).unwrap().0;
        assert_eq!(
            map.data().object_named("it").area(),
            Rect::<i32>::from(expected).to_fixed(),
            "{attributes}"
        );
    }
}

#[test]
fn tiles_keep_their_numbers_when_their_picture_is_widened() {
    let saved =
        [tileset(r#"columns="2""#, ""), tileset("", "").replace("<image", r#"<image width="32""#)];
    for set in saved {
        let (map, warnings) = read(&(set + &layer("", "", &[2, 3, 4])));
        let found = [0, 16, 32].map(|x| map.data().layer_named("a").color_at(x, 0).unwrap());
        assert_eq!(found, [1, 3, 4].map(|tile| color(tile, 0, 0)));
        assert!(warnings.contains("t.png has 3 columns of tiles, and had 2"), "{warnings}");
    }
}

#[test]
fn tiles_fill_the_grid_if_asked_and_a_picture_may_be_embedded() {
    use base64::Engine;
    let digits = base64::engine::general_purpose::STANDARD.encode(sheet(8));
    let embedded =
        format!(r#"<image format="png"><data encoding="base64">{digits}</data></image>"#);
    for image in [r#"<image source="small.png"/>"#, &embedded] {
        let half = drawn(r#"<object y="4" width="8" height="4"/>"#);
        let set = format!(
            r#"<tileset firstgid="1" tilewidth="8" tileheight="8" tilerendersize="grid">{image}<tile id="4">{half}</tile></tileset>"#
        );
        let (map, warnings) = read(&(set + &layer("", "", &[5])));
        let data = map.data();
        let layer = data.layer_named("a");
        assert!((0..256).all(|at| layer.color_at(at as i32 % 16, at as i32 / 16)
            == Some(color(4, at % 16 / 8, at / 128))));
        assert_eq!((layer.shape(0, 0), &*warnings), (Some(TileShape { top: [8; 2], ..BLOCK }), ""));
    }
}

#[test]
fn what_is_lost_is_named_and_so_are_tiled_s_other_files() {
    let set = tileset("", "");
    for (body, warning) in [
        (layer(r#"mode="multiply""#, "", &[1]), "the layer `a` loses its blend mode, `multiply`"),
        (r#"<group name="g" mode="add"/>"#.into(), "the layer `g` loses its blend mode"),
        (layer(r##"mode="normal" tintcolor="#ffffff""##, "", &[1]), ""),
        (
            r#"<objectgroup name="o" opacity="0.5"><object gid="1"/></objectgroup>"#.into(),
            "loses its opacity",
        ),
        (r#"<objectgroup opacity="0.5"><object/></objectgroup>"#.into(), ""),
        (
            r#"<objectgroup><object gid="1" opacity="0.5"/></objectgroup>"#.into(),
            "objects lose their opacity",
        ),
        (
            r#"<objectgroup><object><text bold="1">a</text></object></objectgroup>"#.into(),
            "texts lose their font",
        ),
    ] {
        let warnings = read(&(set.clone() + &body)).1;
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{body}: {warnings}"
        );
    }
    for (file, cause) in [
        (&*set, "but a tileset"),
        (r#"{"maps": []}"#, "but a world"),
        ("return {}", "formats to save in"),
    ] {
        assert!(format!("{:#}", try_read(file.as_bytes(), &[]).err().unwrap()).contains(cause));
    }
}
