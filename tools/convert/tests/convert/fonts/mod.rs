//! Fonts of each kind, which are made here.

mod bmfont;
mod opentype;
mod pictures;

use ferrids::text::Text;
use ferrids_convert::Sources;
use ferrids_convert::font::{self, Font, Missing, Options};
use ferrids_convert::picture::{Size, to_png};

use crate::faults::fault;
use crate::folder;

/// A font and its warnings, or an error.
type Outcome = Result<(Font, String), String>;

/// Converts the first file.
fn outcome(files: &[(&str, &[u8])], change: impl FnOnce(&mut Options)) -> Outcome {
    let (folder, mut options, mut sources) =
        (folder(files), Options::default(), Sources::default());
    change(&mut options);
    let font = font::convert(&folder.path().join(files[0].0), &options, &mut sources);
    Ok((font.map_err(|error| format!("{error:#}"))?, sources.warnings.join("\n")))
}

#[track_caller]
fn quiet(outcome: Outcome) -> Font {
    let (font, warnings) = outcome.unwrap();
    assert_eq!(warnings, "");
    font
}

fn convert(bytes: &[u8], change: impl FnOnce(&mut Options)) -> Result<Font, String> {
    Ok(outcome(&[("my font", bytes)], change)?.0)
}

/// As [`rows`], without the blank around it.
fn shape(font: &Font, string: &str) -> Vec<String> {
    let mut rows = rows(font, string);
    rows.retain(|row| row.contains(|it| it != '.'));
    let start = rows.iter().filter_map(|row| row.find(|it| it != '.')).min().unwrap_or(0);
    let end = rows.iter().map(|row| row.trim_end_matches('.').len()).max().unwrap_or(0);
    rows.iter().map(|row| row[start..end].into()).collect()
}

/// The rows of one line, with the thirds of each pixel that are covered.
fn rows(font: &Font, string: &str) -> Vec<String> {
    let data = font.data();
    let text = Text::new(&data, string);
    let mut rows = vec![vec![b'.'; text.size().0 as usize]; text.size().1 as usize];
    for letter in text {
        letter.for_each_pixel(|x, y, thirds| rows[y as usize][x as usize] = b'0' + thirds);
    }
    rows.into_iter().map(|row| String::from_utf8(row).unwrap()).collect()
}

fn bdf(charset: &str, code: u32) -> String {
    format!(
        "STARTFONT 2.1\nCOMMENT café\nFONT -a-b-c-r-normal--4-40-75-75-c-40-{charset}\n\
         FONTBOUNDINGBOX 3 4 0 -1\nCHARS 1\nSTARTCHAR it\nENCODING {code}\nDWIDTH 5 0\n\
         BBX 3 2 1 -1\nBITMAP\nA0\nc0\nENDCHAR\nENDFONT\n"
    )
}

const GLYPH: [&str; 4] = [".....", ".....", ".3.3.", ".33.."];

#[test]
fn a_bdf_font_is_read_in_its_own_charset() {
    for (charset, code, character) in [
        ("ISO10646-1", 0x6D77, "海"),
        ("iso8859-1", 0xE9, "é"),
        ("ISO8859-2", 0xB3, "ł"),
        ("ISO8859-16", 0xAA, "Ș"),
        ("KOI8-R", 0xD6, "ж"),
        ("microsoft-cp1251", 0xE6, "ж"),
        ("JISX0208.1983-0", 0x2422, "あ"),
        ("JISX0208.1983-0", 0x2141, "〜"),
        ("JISX0201.1976-0", 0xB1, "ｱ"),
        ("GB2312.1980-0", 0x3021, "啊"),
        ("KSC5601.1987-0", 0x3021, "가"),
        ("Big5-0", 0xA440, "一"),
        ("IBM-CP437", 0xC9, "╔"),
        ("Apple-Roman", 0x8E, "é"),
    ] {
        let font = convert(bdf(charset, code).as_bytes(), |it| it.chars = character.into());
        assert_eq!(rows(&font.unwrap(), character), GLYPH, "{charset}");
    }
}

#[test]
fn a_bdf_font_is_read_however_it_was_saved() {
    let plain = bdf("ISO10646-1", 65);
    let wide = format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others = [plain.replace('\n', " \r\n\r\n"), plain.replace('\n', "\r").replace(' ', "\t")];
    for bytes in others.map(String::into_bytes).into_iter().chain([wide]) {
        assert_eq!(rows(&convert(&bytes, |_| ()).unwrap(), "A"), GLYPH);
    }
}

#[test]
fn a_bdf_font_s_rarer_fields_count() {
    let plain = bdf("ISO10646-1", 65);
    let sized = |size: &str| plain.replace("CHARS", &format!("SIZE {size}\nCHARS"));
    for text in [
        sized("10 72 72").replace("DWIDTH 5", "SWIDTH 500"),
        sized("4 75 75 2").replace("A0\nc0", "CC\nF0"),
        plain.replace("ENCODING 65", "ENCODING -1 65"),
        plain.replace("it\nENCODING 65", "uni0041\nENCODING -1"),
        plain.replace("CHARS", "FONT_ASCENT 3\nFONT_DESCENT -1\nCHARS"),
        plain.replace("ENDFONT", "STARTCHAR space\nENCODING 32\nBBX 0 0 0 0\nENDCHAR\nENDFONT"),
    ] {
        assert_eq!(
            rows(&quiet(outcome(&[("a.bdf", text.as_bytes())], |_| ())), "A"),
            GLYPH,
            "{text}"
        );
    }
    let warnings = outcome(&[("a.bdf", plain.as_bytes())], |it| it.size = Some(20.0)).unwrap().1;
    assert!(warnings.ends_with("`size` does nothing for this kind of font"));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (name, bytes, expected) in [
        ("a.ttf", &b"wOFF\0\x01\0\0"[..], "a WOFF web font, which is not read; use the TTF"),
        ("a", b"\x01fcp", "pcf2bdf"),
        ("a.pcf.gz", b"\x1F\x8B\x08\0", "a PCF font, compressed"),
        ("a", b"\x72\xB5\x4A\x86", "PSF"),
        ("a", b"MZ\x90\0", "FON"),
        ("a.fnt", b"\0\x02\x06\0\0\0", "Windows FNT"),
        ("a", b"%!PS-AdobeFont-1.0", "Type 1"),
        ("a.hex", b"0041:0000", "hex2bdf"),
        ("a.bmfc", b"fileVersion=1", "use the .fnt"),
    ] {
        let error = outcome(&[(name, bytes)], |_| ()).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_font_stores_what_is_asked_for_and_names_what_it_lacks() {
    let (latin, kana) = (bdf("ISO10646-1", 65), bdf("JISX0208.1983-0", 0x2422));
    // The text is "Aあ", in Shift JIS.
    let folder = folder(&[
        ("a.bdf", latin.as_bytes()),
        ("b.bdf", kana.as_bytes()),
        ("a.txt", b"A\x82\xA0\r\n"),
    ]);
    let (path, mut options) = (|name: &str| folder.path().join(name), Options::default());
    options.texts.push(path("a.txt"));
    let error = font::convert(&path("a.bdf"), &options, &mut Sources::default()).unwrap_err();
    let error = format!("{error:#}");
    assert!(
        error.contains("a.bdf: it lacks あ (U+3042), which") && error.contains("a.txt"),
        "{error}"
    );

    let mut sources = Sources::default();
    options.missing = Missing::Warn;
    let font = font::convert(&path("a.bdf"), &options, &mut sources).unwrap();
    assert!(sources.warnings[0].contains("U+3042") && sources.files.len() == 2);
    assert_eq!(rows(&font, "あ"), ["333.", "3.3.", "333.", "...."]);

    options.fallbacks.push(path("b.bdf"));
    assert_eq!(rows(&font::convert(&path("a.bdf"), &options, &mut sources).unwrap(), "あ"), GLYPH);
    assert!(!convert(latin.as_bytes(), |it| it.chars = " ".into()).unwrap().data().contains('A'));
}

#[test]
fn a_font_in_a_grid_is_ink_on_any_background() {
    let art = [[0, 3, 0, 3, 1, 0], [0, 3, 0, 0, 2, 0]];
    let styles: [fn(u8) -> [u8; 4]; 3] =
        [|it| [9, 9, 9, it], |it| [it, it, it, 255], |it| [255 - it, 255 - it, 255, 255]];
    for style in styles {
        let pixel = |x: u32, y: u32| style(85 * art[y as usize][x as usize]).into();
        let png = to_png(&image::RgbaImage::from_fn(6, 2, pixel)).unwrap();
        let grid = |change: fn(&mut Options)| {
            let font = convert(&png, |it| {
                (it.cell, it.order) = (Some(Size(3, 2)), Some("iя".into()));
                change(it);
            });
            rows(&font.unwrap(), "яi")
        };
        assert_eq!(grid(|_| ()), ["31.3.", ".2.3."]);
        assert_eq!(grid(|it| (it.crisp, it.monospace) = (true, true)), ["3...3.", ".3..3."]);
    }
}

/// A TrueType font with 120 units to the em, of which `A` and `B` are rectangles. The extra
/// tables replace its own.
fn ttf(extra: &[(&[u8; 4], &[i16])]) -> Vec<u8> {
    let rectangle = |x: i16, y: i16| [1, 0, 0, x, y, 3, 0, 0x101, 0x101, 0, 0, x, 0, 0, y, 0, -y];
    let glyf = [rectangle(20, 20), rectangle(10, 27)].concat();
    let mut head = [0; 27];
    (head[0], head[9]) = (1, 120);
    let mut hhea = [0; 18];
    (hhea[0], hhea[2], hhea[3], hhea[17]) = (1, 30, -10, 3);
    let mut tables: Vec<(&[u8; 4], &[i16])> = vec![
        (b"cmap", &[0, 1, 0, 3, 0, 12, 6, 14, 0, 65, 2, 1, 2]),
        (b"glyf", &glyf),
        (b"head", &head),
        (b"hhea", &hhea),
        (b"hmtx", &[0, 0, 50, 0, 20, 0]),
        (b"loca", &[0, 0, 17, 34]),
        (b"maxp", &[0, 0x5000, 3]),
    ];
    tables.retain(|table| extra.iter().all(|other| other.0 != table.0));
    tables.extend(extra);
    tables.sort();
    let (mut file, mut body) = (vec![0, 1, 0, 0, 0, tables.len() as u8, 0, 0, 0, 0, 0, 0], vec![]);
    for (tag, words) in &tables {
        let place = [0, 12 + 16 * tables.len() + body.len(), 2 * words.len()];
        file.extend(**tag);
        file.extend(place.into_iter().flat_map(|number| (number as u32).to_be_bytes()));
        body.extend(words.iter().flat_map(|word| word.to_be_bytes()));
    }
    [file, body].concat()
}

#[test]
fn an_outline_font_is_drawn_soft_or_crisp_and_kerned_by_either_table() {
    let draw = |extra: &[(&[u8; 4], &[i16])], crisp: bool| {
        rows(&convert(&ttf(extra), |it| (it.size, it.crisp) = (Some(12.0), crisp)).unwrap(), "AB")
    };
    assert_eq!(draw(&[], false), [".....2.", "33...3.", "33...3.", "......."]);
    assert_eq!(draw(&[], true), [".....3.", "33...3.", "33...3.", "......."]);

    let kern: &[i16] = &[0, 1, 0, 20, 1, 1, 0, 0, 0, 1, 2, -10];
    assert_eq!(draw(&[(b"kern", kern)], false)[1], "33..3.");
    // No scripts, the feature `kern`, and its one lookup, of pairs.
    let start = [1, 0, 10, 12, 26, 0, 1, 0x6B65, 0x726E, 8, 0, 1, 0, 1, 4, 2, 0, 1, 8];
    let by_glyph = [1, 18, 4, 0, 1, 12, 1, 2, -20, 1, 1, 1];
    let by_class = [2, 20, 4, 0, 26, 30, 1, 2, 0, -20, 1, 1, 1, 2, 0, 1, 2, 1, 1];
    for pairs in [&by_glyph[..], &by_class] {
        let gpos = [&start[..], pairs].concat();
        assert_eq!(draw(&[(b"GPOS", &gpos), (b"kern", kern)], false)[1], "33.3.");
    }
}

#[test]
fn a_bad_font_is_an_error_that_names_it_and_never_a_panic() {
    let (text, outlines) = (bdf("ISO10646-1", 65), ttf(&[]));
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"wOF2....", "web font"),
        (b"Dear diary", "not a TTF"),
        (&text.as_bytes()[..text.len() - 9], "cut short"),
        (text.replace("A0", "Z0").as_bytes(), "line 11"),
        (text.replace("BBX 3", "BBX 9999").as_bytes(), "255 pixels"),
        (bdf("JISX0208.1983-0", 0x2422).as_bytes(), "no ASCII"),
        (&outlines, "size = 12"),
        (&crate::png(8, 8, [0; 4]), "cell = "),
    ] {
        let error = convert(bytes, |_| ()).unwrap_err();
        assert!(error.contains("my font") && error.contains(cause), "{error}");
    }
    let mut random = fastrand::Rng::with_seed(15);
    let bitmaps = std::fs::read(fault("font-bitmaps-ignored/blocks.ttf")).unwrap();
    for (whole, size) in [(text.as_bytes(), 12.0), (&outlines, 12.0), (&bitmaps, 8.0)] {
        for _ in 0..200 {
            let mut bytes = whole.to_vec();
            bytes[random.usize(..whole.len())] = random.u8(..);
            match convert(&bytes, |it| it.size = Some(size)) {
                Ok(font) => assert!(font.data().contains(' ')),
                Err(error) => assert!(error.contains("my font"), "{error}"),
            }
        }
    }
}
