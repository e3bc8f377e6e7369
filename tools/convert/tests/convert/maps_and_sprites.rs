//! Tiled maps, animated sprites and atlases.

use std::time::Duration;

use ferrids::assets::{
    Flip, ObjectShape, PlayDirection, PropertyValue, SpriteData, SpritePlayback,
};
use ferrids::math::{F32, Rgb15};
use ferrids_convert::animated_sprite::AnimatedSprite;
use ferrids_convert::atlas::Atlas;
use ferrids_convert::picture::{RgbaImage, Size, to_png};
use ferrids_convert::tiled::TiledMap;
use ferrids_convert::{Sources, frames};

use crate::folder;

/// No two tiles are alike, however they are turned.
fn color(tile: u32, x: u32, y: u32) -> Rgb15 {
    Rgb15::new(tile as u8 * 8, (x % 7 * 4) as u8, (y % 5 * 6) as u8)
}

/// Four tiles in two rows, with a margin of 1 and a spacing of 2.
fn tileset(side: u32) -> Vec<u8> {
    let mut image = RgbaImage::from_pixel(2 * side + 4, 2 * side + 4, [255; 4].into());
    for (tile, at) in (0..4).flat_map(|tile| (0..side * side).map(move |at| (tile, at))) {
        let (x, y) = (at % side, at / side);
        let [red, green, blue] = color(tile, x, y).to_rgb8();
        let (left, top) = (1 + tile % 2 * (side + 2), 1 + tile / 2 * (side + 2));
        image.put_pixel(left + x, top + y, [red, green, blue, 255].into());
    }
    to_png(&image).unwrap()
}

fn tmx(side: u32, attributes: &str, body: &str) -> String {
    let size = format!(r#"tilewidth="{side}" tileheight="{side}""#);
    format!(
        r#"<map orientation="orthogonal" {size} {attributes}>
        <tileset firstgid="1" name="own" {size} margin="1" spacing="2"><image source="t.png"/></tileset>
        <tileset firstgid="5" source="sets/other.tsj"/>{body}</map>"#
    )
}

fn read(side: u32, map: &[u8]) -> anyhow::Result<TiledMap> {
    let other = format!(
        r#"{{"name": "other", "image": "../t.png", "tilewidth": {side}, "tileheight": {side},
        "margin": 1, "spacing": 2, "tiles": [{{"id": 1, "type": "lava",
        "properties": [{{"name": "harm", "type": "int", "value": 3}}],
        "objectgroup": {{"objects": [{{"x": 1, "y": 2, "ellipse": true}}]}}}}]}}"#
    );
    let template = r#"<template><tileset firstgid="1" source="other.tsj"/>
        <object name="pit" gid="2" width="8" height="8"/></template>"#;
    let folder = folder(&[
        ("map", map),
        ("t.png", &tileset(side)),
        ("sets/other.tsj", other.as_bytes()),
        ("sets/pit.tx", template.as_bytes()),
    ]);
    TiledMap::read(&folder.path().join("map"), 224, &mut Sources::default())
}

fn one_layer(side: u32, data: &str) -> String {
    tmx(
        side,
        r#"width="2" height="2""#,
        &format!(r#"<layer name="a" width="2" height="2">{data}</layer>"#),
    )
}

#[test]
fn a_map_s_accents_and_whole_numbers_are_read_in_any_spelling_or_refused() {
    let json = |name: &[u8]| {
        let start = br#"{"orientation": "orthogonal", "width": 1, "height": 1, "tilewidth": 8,
            "tileheight": 8, "tilesets": [{"firstgid": 1, "source": "sets/other.tsj"}],
            "layers": [{"type": "tilelayer", "width": 1, "height": 1, "data": [2.0], "name": ""#;
        read(8, &[start, name, br#""}]}"#].concat())
    };
    for name in ["Forêt".as_bytes(), "Fore\u{302}t".as_bytes(), b"For\xEAt"] {
        let map = json(name).unwrap();
        assert_eq!(map.data().layer("Forêt").unwrap().tile(0, 0).unwrap().id(), 1);
    }
    let error = format!("{:#}", json(b"For\xC3\xAAt \xE9t").err().unwrap());
    assert!(error.contains("map: line 3 is not UTF-8"), "{error}");
}

#[test]
fn every_encoding_of_a_layer_gives_the_same_tiles() {
    let packed = |how: &str, data: &str| {
        format!(r#"<data encoding="base64" compression="{how}">{data}</data>"#)
    };
    let mut maps = [
        r#"<data encoding="csv">1,0,
            4,6</data>"#
            .into(),
        r#"<data><tile gid="1"/><tile/><tile gid="4"/><tile gid="6"/></data>"#.into(),
        packed("", "AQAAAAAAAAAEAAAABgAAAA=="),
        packed("zlib", "eJxjZIAAFiBmA2IAAFgADA=="),
        packed("gzip", "H4sIAAAAAAACA2NkgAAWIGYDYgDii/LjEAAAAA=="),
        packed("zstd", "KLUv/SAQgQAAAQAAAAAAAAAEAAAABgAAAA=="),
    ]
    .map(|data| one_layer(8, &data).into_bytes())
    .to_vec();
    maps.push(
        one_layer(8, &packed("", "AQAAAAAAAAAEAAAABgAAAA=="))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    );
    for data in [
        "[1, 0, 4, 6]",
        r#""eJxjZIAAFiBmA2IAAFgADA==", "encoding": "base64", "compression": "zlib""#,
    ] {
        let json = format!(
            r#"{{"orientation": "orthogonal", "tilewidth": 8, "tileheight": 8, "width": 2, "height": 2,
            "tilesets": [{{"firstgid": 1, "source": "sets/other.tsj"}}, {{"firstgid": 5, "source": "sets/other.tsj"}}],
            "layers": [{{"type": "tilelayer", "name": "a", "width": 2, "height": 2, "data": {data}}}]}}"#
        );
        maps.push(json.into());
    }
    for map in maps {
        let map = read(8, &map).unwrap();
        let data = map.data();
        let layer = data.layer("a").unwrap();
        let ids = [(0, 0), (8, 7), (7, 8), (15, 15), (16, 0), (-1, 0)]
            .map(|(x, y)| layer.tile_at(x, y).map(|it| it.id()));
        assert_eq!(ids, [Some(0), None, Some(3), Some(1), None, None]);
        let lava = layer.tile(1, 1).unwrap();
        assert_eq!(
            (lava.tileset(), lava.class(), lava.properties().int("harm")),
            ("other", "lava", Some(3))
        );
        assert_eq!(lava.shapes().map(|it| it.shape()).collect::<Vec<_>>(), [ObjectShape::Ellipse]);
    }
}

#[test]
fn tiles_of_every_size_are_flipped_and_turned_as_tiled_does_on_an_infinite_map() {
    for side in [8, 16, 24, 32] {
        let numbers: Vec<_> =
            (0..8u32).map(|flips| (flips << 29 | (1 + flips)).to_string()).collect();
        let chunk = |x, y| {
            format!(r#"<chunk x="{x}" y="{y}" width="8" height="1">{}</chunk>"#, numbers.join(","))
        };
        let layer = format!(
            r#"<group offsetx="3"><layer name="a" offsety="-2"><data encoding="csv">{}{}</data></layer></group>"#,
            chunk(-20, -3),
            chunk(40, 50)
        );
        let map = read(side, tmx(side, r#"infinite="1""#, &layer).as_bytes()).unwrap();
        let (data, size) = (map.data(), side as i32);
        assert_eq!(data.bounds(), (-20 * size..48 * size, -3 * size..51 * size));
        let layer = data.layer("a").unwrap();
        for (flips, at) in (0..8).flat_map(|flips| (0..side * side).map(move |at| (flips, at))) {
            let (x, y, last) = (at % side, at / side, side - 1);
            // Tiled turns a tile clockwise by 5, half way by 6, and anticlockwise by 3.
            let from = [
                (x, y),
                (y, x),
                (x, last - y),
                (last - y, x),
                (last - x, y),
                (y, last - x),
                (last - x, last - y),
                (last - y, last - x),
            ];
            let (s, t) = from[flips as usize];
            for (column, row) in [(-20, -3), (40, 50)] {
                let found = layer.color_at(
                    (column + flips as i32) * size + x as i32 + 3,
                    row * size + y as i32 - 2,
                );
                assert_eq!(found, Some(color(flips % 4, s, t)), "{side}, {flips}, {x}, {y}");
            }
        }
        let turned = layer.tile(-15, -3).unwrap();
        assert_eq!((turned.flip(), turned.is_transposed()), (Flip::Horizontal, true));
        assert!(layer.tile(0, 0).is_none() && layer.tile_at(i32::MIN, i32::MAX).is_none());
    }
}

#[test]
fn objects_have_their_shapes_and_what_templates_and_tiles_give_them() {
    let body = r##"<properties><property name="song">two
lines</property><property name="sky" type="color" value="#80ff0000"/>
        <property name="boss" type="class"><properties><property name="speed" type="float" value="1.5"/></properties></property>
        </properties><objectgroup name="things" offsetx="10">
        <object id="1" name="path" class="route" x="1.5" y="2"><polyline points="0,0 -4,8.25"/></object>
        <object id="2" template="sets/pit.tx" x="0" y="20"/>
        <object id="3" name="sign" gid="6" x="0" y="0" width="8" height="16" rotation="90">
          <properties><property name="harm" type="int" value="-9"/></properties></object>
        <object id="4" name="words" visible="0"><text>Hé &amp; ho</text></object></objectgroup>"##;
    let map = read(8, tmx(8, r#"width="1" height="1""#, body).as_bytes()).unwrap();
    let (data, at) = (map.data(), |x, y| (F32::from_f64(x), F32::from_f64(y)));
    let properties = [
        ("boss.speed", PropertyValue::Float(F32::from_f64(1.5))),
        ("sky", PropertyValue::Color(Rgb15::RED)),
        ("song", PropertyValue::Text("two\nlines")),
    ];
    assert_eq!(data.properties().iter().collect::<Vec<_>>(), properties);
    let [path, pit, sign, words] =
        ["path", "pit", "sign", "words"].map(|name| data.object(name).unwrap());
    assert_eq!(
        (path.class(), path.shape(), path.position()),
        ("route", ObjectShape::Polyline, at(11.5, 2.0))
    );
    assert_eq!(path.points().collect::<Vec<_>>(), [at(0.0, 0.0), at(-4.0, 8.25)]);
    assert_eq!((pit.id(), pit.class(), pit.position()), (2, "lava", at(10.0, 12.0)));
    assert_eq!([pit, sign].map(|it| it.properties().int("harm")), [Some(3), Some(-9)]);
    assert_eq!((sign.position(), sign.tile().unwrap().id()), (at(26.0, 0.0), 1));
    assert_eq!((words.text(), words.is_visible()), (Some("Hé & ho"), false));
}

#[test]
fn a_bad_map_names_its_file_and_the_cause() {
    let csv = |numbers: &str| one_layer(8, &format!(r#"<data encoding="csv">{numbers}</data>"#));
    let good = csv("1,1,1,1");
    for (map, cause) in [
        (csv("1,2,3"), "the layer `a`: it is 2x2, but has 3 tiles"),
        (csv("1,2,x,4"), "`x` is not a tile's number"),
        (csv("1,2,3,9"), "tile 4 is outside ../t.png"),
        (good.replace("orthogonal", "isometric"), "it is isometric"),
        (good.replace("t.png", "lost.png"), "cannot find lost.png"),
        (good.replace(r#""8""#, r#""12""#), "a multiple of 8"),
        (
            good.replace(r#"width="2" height="2""#, r#"width="9000" height="9000""#),
            "as many as 4096x4096",
        ),
        (good[..good.len() - 9].into(), "damaged or truncated"),
        (String::new(), "neither XML nor JSON"),
    ] {
        let error = format!("{:#}", read(8, map.as_bytes()).err().unwrap());
        assert!(error.contains("map: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn the_pieces_of_a_sprite_of_any_size_make_up_its_frames() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let (width, height, colors) = (rng.u32(1..100), rng.u32(1..100), rng.u8(2..30));
        let pixel = |x: u32, y: u32| {
            let is_solid = (x % width + 2 * y + x / width * 9) % 61 < 40;
            is_solid.then(|| Rgb15::gray(((x * 7 + y) % u32::from(colors)) as u8))
        };
        let rgba = |x, y| {
            pixel(x, y)
                .map_or([0; 4], |it| [it.to_rgb8()[0], it.to_rgb8()[0], it.to_rgb8()[0], 255])
                .into()
        };
        let folder =
            folder(&[("a.png", &to_png(&RgbaImage::from_fn(2 * width, height, rgba)).unwrap())]);
        let options = frames::Options { size: Some(Size(width, height)), ..Default::default() };
        let sprite = AnimatedSprite::read(
            &folder.path().join("a.png"),
            &options,
            224,
            &mut Sources::default(),
        )
        .unwrap();
        assert_eq!(sprite.frames.len(), 2);
        for (frame, &[first, count]) in (0..).zip(&sprite.frames) {
            let mut found = vec![None; (width * height) as usize];
            for record in &sprite.sprites[first as usize..][..count as usize] {
                let [left, top, shape, start] = record.map(|number| number as usize);
                let (across, down) = SpriteData::SIZES[shape];
                let tiles = &sprite.tiles[start * sprite.cell.0 * sprite.cell.1 / 64..];
                for (x, y) in (0..across * down).map(|at| (at % across, at / across)) {
                    if let Some(index) =
                        tiles[y / 8 * across / 8 + x / 8][y % 8 * 8 + x % 8].checked_sub(1)
                    {
                        let place = &mut found[(top + y) * width as usize + left + x];
                        assert_eq!(place.replace(sprite.palette[usize::from(index)]), None);
                    }
                }
            }
            let expected =
                (0..width * height).map(|at| pixel(frame * width + at % width, at / width));
            assert!(found.into_iter().eq(expected), "{width}x{height}");
        }
    }
}

const ROBOT: &[u8] = include_bytes!("../../../../examples/tiled_map/assets/robot.aseprite");

fn robot(bytes: &[u8]) -> anyhow::Result<AnimatedSprite> {
    let folder = folder(&[("robot.ase", bytes)]);
    AnimatedSprite::read(
        &folder.path().join("robot.ase"),
        &Default::default(),
        224,
        &mut Sources::default(),
    )
}

#[test]
fn a_tag_plays_in_its_direction_for_its_durations_and_its_repeats() {
    // The tag `walk` has frames 2 to 4, which last 120, 90 and 120 ms.
    let name = ROBOT.windows(4).position(|bytes| bytes == b"walk").unwrap();
    for (direction, repeats, expected) in [
        (0, 0, [2, 3, 4, 2, 3, 4, 2, 3]),
        (1, 2, [4, 3, 2, 4, 3, 2, 2, 2]),
        (2, 0, [2, 3, 4, 3, 2, 3, 4, 3]),
        (2, 1, [2, 3, 4, 4, 4, 4, 4, 4]),
        (3, 2, [4, 3, 2, 3, 4, 4, 4, 4]),
    ] {
        let mut bytes = ROBOT.to_vec();
        (bytes[name - 15], bytes[name - 14]) = (direction, repeats);
        let sprite = robot(&bytes).unwrap();
        let walk = sprite.data().animation("walk").unwrap();
        assert_eq!(walk.direction() == PlayDirection::PingPongReverse, direction == 3);
        let mut playback = SpritePlayback::new(walk);
        for frame in expected {
            playback.play(walk);
            playback.advance(Duration::from_millis(if frame == 3 { 89 } else { 119 }));
            assert_eq!(playback.frame(), frame, "{direction}, {repeats}");
            playback.advance(Duration::from_millis(1));
        }
        assert_eq!(playback.is_finished(), repeats > 0);
    }
    for length in [6, 100, 140, ROBOT.len() - 1] {
        let error = format!("{:#}", robot(&ROBOT[..length]).err().unwrap());
        assert!(error.contains("robot.ase: the Aseprite data is damaged"), "{error}");
    }
}

#[test]
fn an_atlas_holds_every_frame_of_a_folder_and_stores_repeats_once() {
    let (grid, red) = (tileset(8), crate::png(33, 5, [255, 0, 0, 255]));
    let files = [
        ("grid.10x10.PNG", &grid[..]),
        ("red.png", &red),
        ("same.png", &red),
        ("robot.aseprite", ROBOT),
        ("notes.txt", b""),
    ];
    let (folder, format) = (folder(&files), "direct".parse().unwrap());
    let atlas =
        Atlas::read(folder.path(), &Default::default(), format, &mut Sources::default()).unwrap();
    let data = atlas.data();
    let sprites: Vec<_> =
        data.sprites().map(|it| (it.name(), it.frames(), it.frame(0).size())).collect();
    assert_eq!(
        sprites,
        [("grid", 4, (10, 10)), ("red", 1, (33, 5)), ("robot", 5, (24, 40)), ("same", 1, (33, 5))]
    );
    let [grid, red, robot, same] =
        ["grid", "red", "robot", "same"].map(|name| data.sprite(name).unwrap());
    assert_eq!(red.frame(0), same.frame(0));
    assert_eq!(robot.animation("walk").unwrap().frames(), 2..5);
    let texel = |(left, top): (i32, i32), x: u32, y: u32| {
        let at = (top as u32 + y) * atlas.texture.param.width() + left as u32 + x;
        u16::from_le_bytes(atlas.texture.texels.as_chunks().0[at as usize]) ^ 0x8000
    };
    assert!((0..33 * 5).all(|at| texel(red.frame(0).position(), at % 33, at / 33) == 31));
    for (tile, at) in (0..4).flat_map(|tile| (0..64).map(move |at| (tile, at))) {
        let found = texel(grid.frame(tile as usize).position(), 1 + at % 8, 1 + at / 8);
        assert_eq!(found, color(tile, at % 8, at / 8).to_bits());
    }
}
