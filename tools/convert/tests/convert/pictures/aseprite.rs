//! Aseprite's files, field by field.

use ferrids_convert::frames::Options;
use ferrids_convert::picture::Size;
use ferrids_convert::texture::{self, PaletteOrder};
use ferrids_convert::{Sources, picture};

use super::writer::*;
use super::{BLUE, CLEAR, GREEN, RED, pixels, pixels_of, read, read_with, refusal};
use crate::{folder, shared};

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

/// A file of one pixel, in colour.
fn dot(flags: u16, chunks: &[Chunk]) -> Vec<u8> {
    file((1, 1), 32, flags, &[chunks])
}

fn color_of(flags: u16, chunks: &[Chunk]) -> [u8; 4] {
    pixels(&dot(flags, chunks))[0][0]
}

#[needs::shared_files]
fn the_faults_give_their_right_results() {
    let frames = |name: &str| {
        let path = shared(&format!("faults/assets/aseprite-{name}.aseprite"));
        let (frames, warnings) = read(&std::fs::read(path).unwrap());
        assert_eq!(warnings, "");
        frames.images
    };
    let middles = |name| Vec::from_iter(frames(name).iter().map(|image| image[(8, 8)].0));
    assert_eq!(middles("group-blend/fog"), [[64, 64, 64, 255]]);
    assert_eq!(middles("palette-per-frame/flash"), [RED, BLUE]);
    assert_eq!(middles("palette-per-frame/lamp"), [RED, BLUE]);
    assert_eq!(middles("z-index/sword"), [BLUE, RED]);

    let linked = frames("called-damaged/linked-tilemap");
    assert!(linked.len() == 2 && linked[0] == linked[1] && linked[0].iter().any(|&it| it > 0));
    let short = &frames("called-damaged/short-palette")[0];
    assert!(short[(0, 0)].0 == CLEAR && short.pixels().skip(1).all(|pixel| pixel.0 == RED));
    for (x, y, pixel) in frames("tile-flips/ball")[0].enumerate_pixels() {
        let distance = (x as f32 - 15.5).hypot(y as f32 - 15.5);
        assert!((13.0..17.0).contains(&distance) || (pixel[3] > 0) == (distance < 15.0));
    }
}

#[test]
fn every_depth_is_read_packed_or_raw_and_cut_at_the_edges() {
    let grey = [layer(IMAGE), on(0).of_kind(0, &[&words(&[2, 1]), &[9, 255, 200, 7]])];
    assert_eq!(pixels(&file((2, 1), 16, 1, &[&grey])), [[[9, 9, 9, 255], [200, 200, 200, 7]]]);
    let square = [RED, GREEN, BLUE, WHITE];
    for (corner, expected) in [
        ((-1, -1), [WHITE, CLEAR, CLEAR, CLEAR]),
        ((1, 0), [CLEAR, RED, CLEAR, BLUE]),
        ((-32768, 32767), [CLEAR; 4]),
    ] {
        let cel = Cel { corner, ..on(0) }.image((2, 2), square.as_flattened());
        assert_eq!(pixels(&file((2, 2), 32, 1, &[&[layer(IMAGE), cel]])), [expected]);
    }
}

#[test]
fn only_a_background_shows_the_transparent_index_and_none_shows_one_past_the_palette() {
    for (flags, second) in [(VISIBLE, CLEAR), (VISIBLE | BACKGROUND, GREEN)] {
        let colors = palette(3, 0, &[RED, GREEN, [1, 2, 3, 4]]);
        let chunks = [colors, layer(Layer { flags, ..IMAGE }), on(0).image((4, 1), &[0, 1, 2, 9])];
        let mut bytes = file((4, 1), 8, 1, &[&chunks]);
        bytes[28] = 1;
        assert_eq!(pixels(&bytes), [[RED, second, [1, 2, 3, 4], CLEAR]]);
    }
}

#[test]
fn each_frame_has_the_palette_as_its_chunks_leave_it() {
    // Two packets, each of which skips one entry.
    let old = chunk(0x0004, &[&[2, 0], &[1, 1, 255, 0, 0], &[1, 1, 0, 255, 0]]);
    let six_bits = chunk(0x0011, &[&[1, 0], &[3, 1, 63, 63, 63]]);
    let frames: [&[Chunk]; 5] = [
        &[old.clone(), layer(IMAGE), on(0).image((2, 1), &[1, 3])],
        &[palette(4, 1, &[BLUE]), old, on(0).link(0)],
        &[on(0).link(0)],
        &[six_bits, on(0).link(0)],
        &[palette(2, 0, &[BLACK]), on(0).link(0)],
    ];
    assert_eq!(
        pixels(&file((2, 1), 8, 1, &frames)),
        [[RED, GREEN], [BLUE, GREEN], [BLUE, GREEN], [BLUE, WHITE], [BLUE, CLEAR]]
    );
}

#[test]
fn hidden_layers_and_those_for_reference_are_left_out() {
    let over_red = |layers: &[Layer]| {
        let mut chunks = vec![layer(IMAGE)];
        chunks.extend(layers.iter().copied().map(layer));
        chunks.extend([on(0).row(&[RED]), on(layers.len() as u16).row(&[BLUE])]);
        color_of(1, &chunks)
    };
    let hidden = Layer { flags: 0, ..GROUP };
    assert_eq!(over_red(&[Layer { flags: 0, ..IMAGE }]), RED);
    assert_eq!(over_red(&[Layer { flags: VISIBLE | REFERENCE, ..IMAGE }]), RED);
    assert_eq!(over_red(&[hidden, Layer { level: 1, ..GROUP }, Layer { level: 2, ..IMAGE }]), RED);
    assert_eq!(over_red(&[GROUP, Layer { level: 1, ..hidden }, CHILD]), BLUE);
}

#[test]
fn the_headers_flags_say_which_opacities_count() {
    let grey = |flags, group, child, opacity| {
        let layers = [IMAGE, group, child].map(layer);
        let cels = [on(0).row(&[BLACK]), Cel { opacity, ..on(2) }.row(&[WHITE])];
        color_of(flags, &[&layers[..], &cels].concat())[0]
    };
    let (fog, thin) = (Layer { opacity: 64, ..GROUP }, Layer { opacity: 51, ..CHILD });
    assert_eq!([1, 3].map(|flags| grey(flags, fog, CHILD, 255)), [255, 64]);
    assert_eq!([0, 1].map(|flags| grey(flags, GROUP, thin, 100)), [100, 20]);
    // Multiplying. Within a group that is flattened on its own, there is nothing to multiply.
    assert_eq!([1, 3].map(|flags| grey(flags, Layer { mode: 1, ..GROUP }, CHILD, 255)), [255, 0]);
    assert_eq!([1, 3].map(|flags| grey(flags, GROUP, Layer { mode: 1, ..CHILD }, 255)), [0, 255]);
}

#[test]
fn every_blend_mode_gives_what_aseprite_exports() {
    // The mode, the pixels below and above, and that of the PNG which Aseprite made of them.
    let samples: [(u16, [u32; 3]); 21] = [
        (0, [0xD966_617E, 0x38B9_C5FB, 0x3AB8_C4FD]),
        (1, [0xCD8F_1196, 0xBDD1_E8EC, 0xA187_37F7]),
        (2, [0xE70C_AFA2, 0x1455_F6DD, 0xC854_F4F3]),
        (3, [0xFE24_30BD, 0x6CAD_AFF3, 0xF339_49FC]),
        (4, [0x24AB_A68F, 0x0CCB_D0D7, 0x0FB2_AFED]),
        (5, [0x5F8D_0682, 0x3CD0_45C5, 0x56C7_3CE3]),
        (6, [0x80D2_76A3, 0x0AA6_F7D6, 0x72ED_EFF0]),
        (7, [0xAFD5_23C0, 0xA297_B0FD, 0x84B7_0CFF]),
        (8, [0x4A01_0A7E, 0x321F_F1F4, 0x2409_E3F9]),
        (9, [0xC729_2F85, 0x46EA_D3E4, 0x9B7B_73F2]),
        (10, [0x4067_B8B3, 0x012D_EDFF, 0x3A39_45FF]),
        (11, [0x86BA_7F7E, 0x78A8_A4CA, 0x7F85_89E4]),
        (12, [0x960F_51A1, 0x4268_ADBF, 0x313F_90E7]),
        (13, [0x67FE_97A8, 0x4CDE_E4BE, 0x63F9_A2E9]),
        (14, [0xA73B_9FA5, 0x056A_B7C5, 0x2C6E_BFEB]),
        (15, [0x6710_9B91, 0x4510_CADE, 0x5C0C_A1F1]),
        (16, [0xEFC3_6E79, 0xD6F0_FEC9, 0xF1F4_EDE3]),
        (17, [0x7E9C_7A7C, 0x626B_E4CB, 0x3B4E_4EE4]),
        (18, [0xAE4B_1EC3, 0x85A8_DAB0, 0xE06C_30EC]),
        (12, [0xD007_9187, 0x5656_CFF7, 0x722D_E3FB]),
        (13, [0xF020_209B, 0xAF1D_A0BC, 0xBC33_37E5]),
    ];
    for (mode, colors) in samples {
        let [below, above, exported] = colors.map(u32::to_be_bytes);
        let layers = [IMAGE, Layer { mode, ..IMAGE }].map(layer);
        let got = color_of(1, &[layers, [on(0).row(&[below]), on(1).row(&[above])]].concat());
        assert!((0..4).all(|at| got[at].abs_diff(exported[at]) <= 2), "{mode}: {got:?}");
    }
}

#[test]
fn a_z_index_moves_a_cel_among_the_layers_even_if_it_is_linked() {
    let links = |z: [i16; 3]| [0, 1, 2].map(|at| Cel { z_index: z[at], ..on(at as u16) }.link(0));
    let cels = [on(0).row(&[RED, RED]), on(1).row(&[GREEN, GREEN]), on(2).row(&[BLUE])];
    let first = [[IMAGE; 3].map(layer), cels].concat();
    let [up, top, down] = [[1, 0, 0], [2, 0, 0], [0, 0, -1]].map(links);
    assert_eq!(
        pixels(&file((2, 1), 32, 1, &[&first, &up, &top, &down])),
        [[BLUE, GREEN], [BLUE, RED], [RED, RED], [GREEN, GREEN]]
    );

    let cels = [on(0).row(&[RED]), Cel { z_index: -2, ..on(2) }.row(&[BLUE])];
    let chunks = [&[IMAGE, GROUP, CHILD].map(layer)[..], &cels].concat();
    assert_eq!(color_of(1, &chunks), RED);
    assert!(read(&dot(3, &chunks)).1.contains("z-index in the layer `paint` reaches out"));
}

const TILES: [[u8; 4]; 8] = [WHITE, WHITE, WHITE, WHITE, RED, GREEN, BLUE, BLACK];

#[test]
fn a_tile_is_flipped_each_way_and_its_cel_can_be_linked() {
    for (flags, entry, expected) in [
        (4, 1, [RED, GREEN, BLUE, BLACK]),
        (4, 1 | FLIP_X, [GREEN, RED, BLACK, BLUE]),
        (4, 1 | FLIP_Y, [BLUE, BLACK, RED, GREEN]),
        (4, 1 | FLIP_X | FLIP_Y, [BLACK, BLUE, GREEN, RED]),
        (4, 1 | DIAGONAL, [RED, BLUE, GREEN, BLACK]),
        // A quarter turn clockwise.
        (4, 1 | DIAGONAL | FLIP_X, [BLUE, RED, BLACK, GREEN]),
        (4, 0, [CLEAR; 4]),
        (4, 2, [CLEAR; 4]),
        (0, 0, [WHITE; 4]),
        (0, u32::MAX, [CLEAR; 4]),
    ] {
        let cel = Cel { corner: (-2, 0), ..on(0) };
        let first = [tileset(flags, TILES.as_flattened()), layer(TILEMAP), cel.tiles(&[1, entry])];
        assert_eq!(pixels(&file((2, 2), 32, 1, &[&first, &[cel.link(0)]])), [expected; 2]);
    }
}

#[test]
fn a_tileset_may_be_in_another_file() {
    let name = chunk(0x2008, &[&dwords(&[1, 0, 0, 7, 1, 0]), &string("C:\\art\\Set.ase")]);
    let map = file((2, 2), 32, 1, &[&[name, tileset(4, &[]), layer(TILEMAP), on(0).tiles(&[1])]]);
    let set = dot(1, &[tileset(4, TILES.as_flattened())]);
    let frames = read_with(&[("map.ase", &map), ("set.ase", &set)], &Options::default()).unwrap().0;
    assert_eq!(pixels_of(&frames), [&TILES[4..]]);
    assert!(refusal("map.ase", &map).contains("Set.ase, which is missing"));
}

#[test]
fn durations_and_tags_are_kept() {
    let tag = |name, first, last, direction| {
        [&words(&[first, last])[..], &[direction, 3, 0], &[0; 10], &string(name)].concat()
    };
    let tags = chunk(0x2018, &[&words(&[2, 0, 0, 0, 0]), &tag("hop", 0, 1, 2), &tag("é", 1, 9, 1)]);
    let user_data = chunk(0x2020, &[&dwords(&[1]), &string("a note")]);
    let (frames, warnings) =
        read(&file((1, 1), 32, 1, &[&[layer(IMAGE), tags, user_data], &[], &[]]));
    assert_eq!((frames.durations, warnings), (vec![70, 10, 20], String::new()));
    let tags =
        frames.tags.iter().map(|it| (&*it.name, it.first, it.count, it.direction, it.passes));
    assert_eq!(Vec::from_iter(tags), [("hop", 0, 2, 2, 3), ("é", 1, 2, 1, 3)]);
}

#[test]
fn what_is_not_kept_is_named() {
    let grey = [layer(IMAGE), on(0).row(&[[99, 99, 99, 255]])];
    for (more, named) in [
        (chunk(0x2022, &[&[0; 12], &string("hand")]), "slices, such as `hand`"),
        (chunk(0x2007, &[&words(&[1, 1]), &dwords(&[1 << 16, 0, 0])]), "gamma of 1.00"),
        (chunk(0x2030, &[]), "a chunk of type 0x2030"),
        (layer(Layer { kind: 9, ..IMAGE }), "the layer `paint` is of a kind"),
        (layer(Layer { mode: 19, ..IMAGE }), "blend mode of the layer `paint`"),
        (on(0).of_kind(4, &[]), "a cel of the layer `paint` is of a kind"),
        (on(0).link(0), "is linked to none"),
    ] {
        let warnings = read(&dot(1, &[&grey[..], &[more]].concat())).1;
        assert!(warnings.contains(named), "{named}: {warnings}");
    }
    let mut wide = dot(1, &grey);
    wide[34..36].copy_from_slice(&[2, 1]);
    assert!(read(&wide).1.contains("pixels are 2:1"));
    assert!(read(&dot(1, &[layer(Layer { flags: 0, ..IMAGE })])).1.contains("no visible layer"));
}

#[test]
fn a_huge_file_is_refused_before_its_pixels_are_unpacked() {
    let huge = [layer(IMAGE), on(0).image((65535, 65535), &[])];
    let deep = Vec::from_iter((0..70).map(|level| layer(Layer { level, ..GROUP })));
    let mut tiles = tileset(4, &[0]);
    tiles[14..22].fill(255);
    for bytes in [
        file((65535, 65535), 32, 1, &[&[]]),
        file((4096, 4096), 32, 1, &[&[], &[]]),
        file((1, 1), 32, 1, &[&[][..]; 4097]),
        dot(1, &huge),
        dot(3, &deep),
        dot(1, &[tiles, layer(TILEMAP)]),
    ] {
        let error = refusal("a.ase", &bytes);
        assert!(error.contains("limit"), "{error}");
    }
}

#[test]
fn damage_is_an_error_and_never_a_panic() {
    let layers = [TILEMAP, GROUP, CHILD].map(layer);
    let rest = [palette(2, 0, &[RED, BLUE]), tileset(4, &[1; 8]), on(0).tiles(&[1 | DIAGONAL])];
    let first = [&layers[..], &rest, &[on(2).image((2, 2), &[0, 1, 1, 0])]].concat();
    let good = file((2, 2), 8, 3, &[&first, &[on(0).link(0), on(2).link(0)]]);
    for length in 6..good.len() {
        assert!(refusal("a.ase", &good[..length]).contains("damaged or truncated"));
    }
    let mut flipped = dot(1, &[layer(IMAGE), on(0).row(&[RED])]);
    *flipped.last_mut().unwrap() ^= 1;
    assert!(refusal("a.ase", &flipped).contains("damaged"));

    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let mut bytes = good.clone();
        for _ in 0..rng.usize(1..4) {
            bytes[rng.usize(128..good.len())] = [0, 1, 2, 255, rng.u8(..)][rng.usize(..5)];
        }
        let error = read_with(&[("a", &bytes)], &Options::default()).err().unwrap_or_default();
        assert!(!error.contains("converter failed"), "{bytes:?}");
    }
}

#[test]
fn a_file_of_one_frame_is_a_sheet_and_one_of_more_gives_a_picture_with_a_warning() {
    let first = [layer(IMAGE), on(0).row(&[RED, BLUE])];
    let options = Options { size: Some(Size(1, 1)), ..Options::default() };
    let (frames, warnings) =
        read_with(&[("a", &file((2, 1), 32, 1, &[&first]))], &options).unwrap();
    assert_eq!((pixels_of(&frames), warnings), (vec![vec![RED], vec![BLUE]], String::new()));

    let (folder, mut sources) =
        (folder(&[("a.png", &file((2, 1), 32, 1, &[&first, &[]]))]), Sources::default());
    let image = picture::read(&folder.path().join("a.png"), &mut sources).unwrap();
    assert_eq!(image.as_chunks().0, [RED, BLUE]);
    assert!(sources.warnings[0].contains("a.png: it has 2 frames, and only the first is used"));
}

#[test]
fn an_indexed_file_keeps_its_palettes_order_unless_it_blends() {
    let convert = |opacity| {
        let colors = palette(4, 0, &[WHITE, BLUE, RED, BLUE]);
        let cel = Cel { opacity, ..on(0) }.image((4, 1), &[3, 2, 1, 0]);
        let folder = folder(&[("a", &file((8, 8), 8, 1, &[&[colors, layer(IMAGE), cel]]))]);
        let (path, options) = (folder.path().join("a"), Default::default());
        texture::convert_in_order(&path, &options, PaletteOrder::File, &mut Sources::default())
    };
    let texture = convert(255).unwrap();
    assert_eq!(texture.palette, words(&[0x7FFF, 0x7C00, 0x001F, 0x7C00]));
    assert!(texture.texels[..2] == [0b00_01_10_11, 0] && texture.param.color0_transparent());
    assert!(format!("{:#}", convert(200).unwrap_err()).contains("no blending"));
}
