//! Character maps, bitmaps, colours, collections and variations.

use super::*;

/// As FreeType draws it from the fault's file.
const H: [&str; 7] = ["3...3", "3...3", "3...3", "33333", "3...3", "3...3", "3...3"];

fn blocks(name: &str, change: impl FnOnce(&mut Options)) -> Outcome {
    let bytes = std::fs::read(fault(name)).unwrap();
    outcome(&[("blocks", &bytes)], |it| {
        (it.size, it.chars) = (Some(8.0), "HixoE".into());
        change(it);
    })
}

fn sized(bytes: &[u8], chars: &str) -> Outcome {
    outcome(&[("a.ttf", bytes)], |it| (it.size, it.chars) = (Some(12.0), chars.into()))
}

#[test]
fn a_font_s_own_bitmaps_are_used_at_their_size() {
    for name in ["font-bitmap-only/blocks.otb", "font-bitmaps-ignored/blocks.ttf"] {
        assert_eq!(shape(&quiet(blocks(name, |_| ())), "H"), H, "{name}");
    }
    assert_eq!(shape(&quiet(blocks("font-bitmap-only/blocks.otb", |it| it.size = None)), "H"), H);
    let error = blocks("font-bitmap-only/blocks.otb", |it| it.size = Some(9.0)).unwrap_err();
    assert!(error.ends_with("`size` must be one of theirs: 8"), "{error}");

    let both = "font-bitmaps-ignored/blocks.ttf";
    assert!(blocks(both, |it| it.size = Some(7.0)).unwrap().1.contains("for a `size` of 8"));
    assert!(quiet(blocks(both, |it| it.outlines_only = true)).data().is_antialiased());
}

/// EBLC with one strike of 12 pixels, whose one run is of glyphs 1 and 2.
fn locations(depth: i16, run: &[i16]) -> Vec<i16> {
    let lines = [0x03FF, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    let strike = [&[0, 56, 0, 0, 0, 1, 0, 0][..], &lines, &[1, 2, 0x0C0C, depth << 8 | 1]].concat();
    [&[2, 0, 0, 1][..], &strike, &[1, 2, 0, 8], run].concat()
}

#[test]
fn bitmaps_are_read_in_every_layout() {
    // Two rows of three pixels, one right of the pen and on the baseline, with an advance of 5.
    let big = [0x0203, 0x0102, 0x0500, 0];
    let (aligned, tight) = (0xA0C0u16 as i16, 0xB800u16 as i16);
    let with_big = |rest: &[i16]| [&big[..], rest].concat();
    let shared = |start: &[i16], end: &[i16]| [start, &big, end].concat();
    // A 1x1 glyph as `B`, and four of it.
    let parts = [4, 2, 0, 2, 0x0200, 2, 1, 2, 0x0101, 0x0101, 0, 0x0100, 0, i16::MIN];
    let mut composite = with_big(&parts);
    let cases = [
        (1, vec![1, 1, 0, 4, 0, 0, 0, 7, 0, 7], vec![0x0203, 0x0102, 0x05A0, 0xC000u16 as i16]),
        (1, vec![3, 2, 0, 4, 0, 6, 6], vec![0x0203, 0x0102, 0x05B8]),
        (1, shared(&[2, 5, 0, 4, 0, 1], &[]), vec![tight]),
        (1, vec![4, 6, 0, 4, 0, 1, 1, 0, 0, 10], with_big(&[aligned])),
        (1, shared(&[5, 5, 0, 4, 0, 1], &[0, 1, 1]), vec![tight]),
        (2, vec![3, 7, 0, 4, 0, 10, 10], with_big(&[0xCFC0u16 as i16])),
        (4, vec![3, 6, 0, 4, 0, 12, 12], with_big(&[0xF0F0u16 as i16, 0xFF00u16 as i16])),
    ];
    let draw = |locations: &[i16], data: &[i16]| {
        let file = ttf(&[(b"EBLC", locations), (b"EBDT", &[&[2, 0], data].concat())]);
        rows(&quiet(sized(&file, "A")), "A")
    };
    for (depth, run, data) in cases {
        let drawn = draw(&locations(depth, &run), &data);
        assert_eq!(drawn[..4], [".....", ".3.3.", ".33..", "....."], "{run:?}");
    }
    // Two runs, since a composite and its part are of different formats.
    let mut two = locations(1, &[]);
    two.truncate(28);
    two[9] = 2;
    two.extend([1, 1, 0, 16, 2, 2, 0, 28, 3, 9, 0, 4, 0, 26, 3, 7, 0, 30, 0, 10]);
    assert_eq!(draw(&two, &composite)[1..3], [".3.3.", ".33.."]);
    // One that is its own part gives way to the outline.
    composite[5] = 1;
    assert_eq!(draw(&two, &composite)[1..3], ["33...", "33..."]);
}

#[test]
fn older_character_maps_are_read() {
    let font = quiet(blocks("font-mac-cmap/blocks.ttf", |_| ()));
    assert_eq!(shape(&font, "H"), H);
    for (platform, encoding, code, characters) in [
        (1, 0, 0x8E, "é"),
        (1, 7, 0x86, "Ж"),
        (3, 0, 0xF041, "A"),
        (3, 0, 0xF041, "\u{F041}"),
        (3, 0, 0xF080, "€"),
        (3, 0, 0x41, "A"),
        (3, 2, 0x82A0, "あ"),
        (3, 3, 0xB0A1, "啊"),
        (3, 4, 0xA440, "一"),
        (3, 5, 0xB0A1u16, "가"),
    ] {
        let cmap = [0, 1, platform, encoding, 0, 12, 6, 12, 0, code as i16, 1, 1];
        let font = quiet(sized(&ttf(&[(b"cmap", &cmap)]), characters));
        assert_eq!(shape(&font, characters), ["33", "33"], "{characters}");
    }
    let error = sized(&ttf(&[(b"cmap", &[0, 1, 4, 0, 0, 12, 6, 12, 0, 65, 1, 1])]), "A");
    assert!(error.unwrap_err().contains("none of its character maps is read"));
}

#[test]
fn a_blank_glyph_comes_from_the_fallback_or_is_named() {
    let blank_b = ttf(&[(b"loca", &[0, 0, 17, 17])]);
    assert!(sized(&blank_b, "AB").unwrap().1.contains("nothing but a blank for B (U+0042)"));
    assert!(sized(&blank_b, "B").unwrap_err().contains("no text would show"));
    let folder = folder(&[("b.bdf", bdf("ISO10646-1", 66).as_bytes())]);
    let font = quiet(outcome(&[("a.ttf", &blank_b)], |it| {
        (it.size, it.chars) = (Some(12.0), "AB".into());
        it.fallbacks.push(folder.path().join("b.bdf"));
    }));
    assert_eq!(shape(&font, "B"), ["3.3", "33."]);
}

#[test]
fn colours_and_apple_s_kerning_are_named() {
    // `A` is one layer, which is `B` in colour 0.
    let colr: (_, &[i16]) = (b"COLR", &[0, 1, 0, 14, 0, 20, 1, 1, 0, 1, 2, 0]);
    let cpal: (_, &[i16]) = (b"CPAL", &[0, 1, 1, 1, 0, 14, 0, 0, -1]);
    assert!(sized(&ttf(&[colr, cpal]), "A").unwrap().1.contains("colours (COLR) are left out"));
    let error = sized(&ttf(&[colr, cpal, (b"loca", &[0, 0, 0, 17])]), "A").unwrap_err();
    assert!(error.contains("colour font (COLR), which is not read"), "{error}");
    let emoji = ttf(&[(b"CBDT", &[3, 0]), (b"glyf", &[])]);
    assert!(sized(&emoji, "A").unwrap_err().contains("colour font (CBDT)"));
    assert!(sized(&ttf(&[(b"kerx", &[2, 0, 0, 0])]), "AB").unwrap().1.contains("kerning"));
}

#[test]
fn a_collection_s_first_font_is_no_silent_choice() {
    let mut one = ttf(&[]);
    let count = usize::from(one[5]);
    for record in one[12..].as_chunks_mut::<16>().0.iter_mut().take(count) {
        let offset = u32::from_be_bytes(*record[8..].first_chunk().unwrap()) + 20;
        record[8..12].copy_from_slice(&offset.to_be_bytes());
    }
    let file = [&b"ttcf\0\x01\0\0\0\0\0\x02\0\0\0\x14\0\0\0\x14"[..], &one].concat();
    assert!(sized(&file, "A").unwrap().1.contains("choose with `face = 0`"));
    let font = outcome(&[("a.ttc", &file)], |it| (it.size, it.face) = (Some(12.0), Some(1)));
    assert_eq!(shape(&quiet(font), "A"), ["33", "33"]);
}

#[test]
fn a_variable_font_takes_its_axes() {
    // A weight from 100, the default, to 900, where the right of `A` is 20 units further out.
    let fvar = [1, 0, 16, 2, 1, 20, 0, 8, 0x7767, 0x6874, 100, 0, 100, 0, 900, 0, 0, 256];
    let header = [1, 0, 1, 0, 0, 28, 3, 0, 0, 28, 0, 0, 11, 11];
    let deltas = [1, 10, 11, 0xA000u16 as i16, 0x4000, 7, 0, 0x1414, 0, 0, 0x8700u16 as i16];
    let file = ttf(&[(b"fvar", &fvar), (b"gvar", &[&header[..], &deltas].concat())]);
    let with = |axes: &str| {
        outcome(&[("a.ttf", &file)], |it| (it.size, it.axes) = (Some(12.0), axes.into()))
    };
    assert!(with("").unwrap().1.contains("default weight is a thin 100"));
    assert_eq!(shape(&quiet(with("wght 500")), "A"), ["333", "333"]);
    assert_eq!(shape(&quiet(with("wght=900")), "A"), ["3333", "3333"]);
    assert!(with("wght 400, wdth 80").unwrap().1.contains("`wdth 80`: it has wght 100 to 900"));
}
