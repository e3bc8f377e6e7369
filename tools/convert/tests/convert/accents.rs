//! Text whose accents are characters of their own.

use ferrids::text::Text;
use ferrids_convert::Sources;
use ferrids_convert::font::{self, Font, Options};

use crate::folder;

/// From a BDF font that has these characters, for a file that has this text.
fn convert(characters: &str, text: &str) -> Result<Font, String> {
    let glyph = |character: char| {
        let code = u32::from(character);
        format!("STARTCHAR it\nENCODING {code}\nDWIDTH 2 0\nBITMAP\n80\nENDCHAR\n")
    };
    let glyphs: String = characters.chars().map(glyph).collect();
    let bdf = format!("STARTFONT 2.1\nFONTBOUNDINGBOX 1 1 0 0\n{glyphs}ENDFONT\n");
    let folder = folder(&[("a.bdf", bdf.as_bytes()), ("a.txt", text.as_bytes())]);
    let mut options = Options::default();
    options.texts.push(folder.path().join("a.txt"));
    font::convert(&folder.path().join("a.bdf"), &options, &mut Sources::default())
        .map_err(|error| format!("{error:#}"))
}

fn shown(font: &Font, text: &str) -> String {
    let data = font.data();
    let letters = Text::new(&data, text).letters().map(|letter| letter.character());
    letters.map(|it| if data.contains(it) { it } else { '□' }).collect()
}

const WHOLE: &str = "éÅệйάがパ한가";
const PARTS: &str = "e\u{301}A\u{30A}e\u{323}\u{302}и\u{306}α\u{301}か\u{3099}ハ\u{309A}\
    \u{1112}\u{1161}\u{11AB}\u{1100}\u{1161}";

#[test]
fn either_spelling_of_accents_gives_the_same_font_and_the_same_letters() {
    let all = format!("{WHOLE}eA\u{301}");
    let font = convert(&all, PARTS).unwrap();
    assert_eq!(font, convert(&all, WHOLE).unwrap());
    assert_eq!([shown(&font, PARTS), shown(&font, WHOLE)], [WHOLE; 2]);
    // It has neither the letter halfway to ệ, nor its parts.
    assert_eq!(shown(&font, "e\u{323}é\u{301}"), "□□é□");
    let missing = [PARTS, "e\u{301}\u{301}"].map(|text| font.data().first_missing(text));
    assert_eq!(missing, [None, Some('\u{301}')]);
}

#[test]
fn accents_stay_apart_in_a_font_that_has_only_the_parts() {
    assert_eq!(shown(&convert("e\u{301}", "e\u{301}").unwrap(), "e\u{301}"), "e\u{301}");
    let error = convert("e", "e\u{301}").unwrap_err();
    assert!(error.contains("it lacks é (U+00E9), which"), "{error}");
}
