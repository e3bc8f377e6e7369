//! BMFont's forms, pages and channels.

use ferrids_convert::font::Outline;
use serde_json::json;

use super::pictures::art;
use super::*;

const TEXT: &str = r#"info face="A & B" size=4 charset="" unicode=1 padding=0,0,0,1 outline=0
common lineHeight=4 base=3 scaleW=6 scaleH=2 pages=2 packed=0 alphaChnl=0 redChnl=4 greenChnl=4 blueChnl=4
page id=0 file="page 0.png"
page id=1 file="page 1.png"
chars count=2
char id=65 x=0 y=0 width=3 height=2 xoffset=-1 yoffset=1 xadvance=4 page=0 chnl=15
char id=1078 x=1 y=0 width=1 height=2 xoffset=0 yoffset=2 xadvance=2 page=1 chnl=15
kernings count=1
kerning first=65 second=1078 amount=-1
"#;
const DRAWN: [&str; 4] = [".....", "3....", "33.3.", "...3."];

fn with_pages(description: &[u8], pages: [&[u8]; 2], change: impl FnOnce(&mut Options)) -> Outcome {
    outcome(&[("a.fnt", description), ("page 0.png", pages[0]), ("PAGE 1.PNG", pages[1])], |it| {
        it.chars = "Aж".into();
        change(it);
    })
}

fn pages(background: [u8; 4]) -> [Vec<u8>; 2] {
    [art(&[".#....", ".##..."], background), art(&[".#....", ".#...."], background)]
}

fn plain(description: impl AsRef<[u8]>) -> Outcome {
    let [first, second] = pages([255, 255, 255, 0]);
    with_pages(description.as_ref(), [&first, &second], |_| ())
}

fn xml() -> String {
    let quoted = |word: &str| match word.split_once('=') {
        Some((key, value)) if !value.starts_with('"') => format!("{key}=\"{value}\""),
        _ => word.into(),
    };
    let tag =
        |line: &str| format!("<{}/>\n", Vec::from_iter(line.split(' ').map(quoted)).join(" "));
    format!(
        "<?xml version=\"1.0\"?>\n<font>\n{}</font>\n",
        String::from_iter(TEXT.lines().map(tag))
    )
}

fn binary(flags: u8, charset: u8, zhe: [u8; 2]) -> Vec<u8> {
    let blocks: [&[u8]; 5] = [
        &[4, 0, flags, charset, 100, 0, 1, 0, 0, 0, 1, 1, 1, 0, b'A', 0],
        &[4, 0, 3, 0, 6, 0, 2, 0, 2, 0, 0, 0, 4, 4, 4],
        b"page 0.png\0page 1.png\0",
        &[
            [65, 0, 0, 0, 0, 0, 0, 0, 3, 0, 2, 0, 255, 255, 1, 0, 4, 0, 0, 15],
            [zhe[0], zhe[1], 0, 0, 1, 0, 0, 0, 1, 0, 2, 0, 0, 0, 2, 0, 2, 0, 1, 15],
        ]
        .concat(),
        &[65, 0, 0, 0, zhe[0], zhe[1], 0, 0, 255, 255],
    ];
    let block = |(bytes, kind): (&[u8], u8)| [&[kind, bytes.len() as u8, 0, 0, 0], bytes].concat();
    b"BMF\x03".iter().copied().chain(blocks.into_iter().zip(1..).flat_map(block)).collect()
}

#[test]
fn every_form_gives_the_same_font() {
    let json = json!({
        "pages": ["page 0.png", "page 1.png"],
        "chars": [
            {"id": 65, "x": 0, "y": 0, "width": 3, "height": 2, "xoffset": -1, "yoffset": 1, "xadvance": 3.9},
            {"id": 1078, "x": 1, "y": 0, "width": 1, "height": 2, "yoffset": 2, "xadvance": 2, "page": 1},
        ],
        "common": {"lineHeight": 4, "base": 3},
        "kernings": [{"first": 65, "second": 1078, "amount": -1}],
    });
    let texts = [
        TEXT.into(),
        format!("\u{FEFF}{}", TEXT.replace('\n', "\r\n\r\n").replace(" x", "  \tx")),
        TEXT.replace("id=65", r#"id=65 letter=""" b="=" c=" ""#),
        TEXT.replace("unicode=1", "unicode=0"),
        TEXT.replace(r#""" unicode=1"#, r#""RUSSIAN" unicode=0"#).replace("1078", "230"),
        TEXT.replace(r#""" unicode=1"#, r#""SHIFTJIS" unicode=0"#).replace("1078", "33911"),
        xml().replace('&', "&amp;"),
        xml().replace("id=\"65\"", "id=\"65\" letter=\"<\""),
        json.to_string(),
    ];
    let binaries = [binary(0x40, 204, [0x36, 4]), binary(0x80, 204, [230, 0])];
    for form in texts.map(String::into_bytes).into_iter().chain(binaries) {
        let font = quiet(plain(&form));
        assert_eq!(rows(&font, "Aж"), DRAWN, "{}", String::from_utf8_lossy(&form));
        assert_eq!(font.data().baseline(), 3);
    }
}

#[test]
fn a_page_needs_no_alpha() {
    let [first, second] = pages([0, 0, 0, 255]);
    assert_eq!(rows(&quiet(with_pages(TEXT.as_bytes(), [&first, &second], |_| ())), "Aж"), DRAWN);
}

#[test]
fn channels_may_hold_glyphs_of_their_own_and_outlines() {
    // `A` is in red and `ж` in alpha, each with half as much around it.
    let levels = [[[1, 1], [2, 2], [1, 1]], [[1, 1], [2, 2], [2, 1]]];
    let page = |outline: u8| {
        let level =
            |x: u32, y: u32, at: usize| [0, outline, 255][levels[y as usize][x as usize][at]];
        let pixel = |x, y| [level(x, y, 0), 255, 0, level(x, y, 1)].into();
        to_png(&image::RgbaImage::from_fn(3, 2, pixel)).unwrap()
    };
    let packed = TEXT.replace("packed=0", "packed=1").replace("page=0 chnl=15", "page=0 chnl=4");
    let packed = packed.replace("page=1 chnl=15", "page=0 chnl=8");
    assert_eq!(rows(&quiet(with_pages(packed.as_bytes(), [&page(0), b""], |_| ())), "Aж"), DRAWN);

    let encoded = packed.replace("outline=0", "outline=1").replace("alphaChnl=0", "alphaChnl=2");
    let with =
        |outline| with_pages(encoded.as_bytes(), [&page(127), b""], |it| it.outline = outline);
    let (font, warnings) = with(None).unwrap();
    assert!(rows(&font, "Aж") == DRAWN && warnings.contains("outline or shadow is left out"));
    assert_eq!(shape(&quiet(with(Some(Outline::Keep))), "жA").len(), 3);

    let outlined = art(&["oooo..", "o#oo..", "o##o..", "oooo.."], [0; 4]);
    let text =
        TEXT.replace("outline=0", "outline=1").replace("width=3 height=2", "width=4 height=4");
    let text = text.replace("yoffset=1", "yoffset=0").replace("alphaChnl=0", "alphaChnl=1");
    let (font, warnings) = with_pages(text.as_bytes(), [&outlined; 2], |_| ()).unwrap();
    assert!(
        shape(&font, "A") == ["3.", "33"] && warnings.contains("outline or shadow is left out")
    );
}

#[test]
fn what_is_wrong_or_not_read_is_named() {
    let whole = binary(0x40, 0, [0x36, 4]);
    for (description, cause) in [
        (format!("{TEXT}distanceField fieldType=msdf").as_bytes(), "distance field (msdf)"),
        (TEXT.replace("page 1", "lost").as_bytes(), "its page lost.png is missing"),
        (TEXT.replace("page=1", "page=7").as_bytes(), "no page 7"),
        (TEXT.replace("x=1 ", "x=60 ").as_bytes(), "'ж': it lies outside its page"),
        (TEXT.replace("x=1 ", "x=one ").as_bytes(), "line 7: x: `one` is not a number"),
        (TEXT.replace("\"\" unicode=1", "JOHAB unicode=0").as_bytes(), "`johab` is not known"),
        (&xml().as_bytes()[..400], "cut short"),
        (&whole[..whole.len() - 1], "cut short"),
        (b"BMF\x02", "version 2"),
    ] {
        let error = plain(description).unwrap_err();
        assert!(error.contains("a.fnt") && error.contains(cause), "{error}");
    }
    assert!(plain(TEXT.replace("count=2", "count=90")).unwrap().1.contains("2 of its 90"));
    assert!(plain(TEXT.replace("W=6 scaleH=2", "W=3 scaleH=1")).unwrap().1.contains("enlarged"));

    let blurred =
        image::RgbaImage::from_fn(6, 2, |x, _| [255, 255, 255, 70 * x.min(2) as u8].into());
    let blurred = to_png(&blurred).unwrap();
    let warnings = with_pages(TEXT.as_bytes(), [&blurred; 2], |_| ()).unwrap().1;
    assert!(warnings.contains("distance field"), "{warnings}");

    let inks = [[0, 255, 255, 255], [255, 0, 255, 255], [255, 255, 0, 255]];
    let field =
        to_png(&image::RgbaImage::from_fn(6, 6, |_, y| inks[y as usize / 2].into())).unwrap();
    assert!(with_pages(TEXT.as_bytes(), [&field; 2], |_| ()).unwrap_err().contains("(msdf)"));

    let mut random = fastrand::Rng::with_seed(24);
    for whole in [TEXT.as_bytes(), &whole] {
        for _ in 0..150 {
            let mut bytes = whole.to_vec();
            bytes[random.usize(..whole.len())] = random.u8(..);
            assert!(plain(bytes).err().is_none_or(|error| error.contains("a.fnt")));
        }
    }
}
