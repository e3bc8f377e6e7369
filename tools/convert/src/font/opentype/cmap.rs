//! From characters to glyphs, by Unicode or by the older maps.

use anyhow::{Context, Result, ensure};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1252, X_MAC_CYRILLIC,
};
use ttf_parser::cmap::{Format, Subtable, Table};
use ttf_parser::{GlyphId, PlatformId, RawFace, Tag};

use crate::sort::Arrange;

#[derive(Clone, Copy, PartialEq)]
enum Codes {
    Unicode,
    /// A byte each, most often from U+F000 on.
    Symbols,
    Bytes(&'static Encoding),
    /// One of the Macintosh's other scripts, of which only ASCII is known.
    Ascii,
}

fn codes(table: &Subtable<'_>) -> Option<Codes> {
    use PlatformId::{Iso, Macintosh, Unicode, Windows};
    if matches!(table.format, Format::MixedCoverage | Format::UnicodeVariationSequences(_)) {
        return None;
    }
    Some(match (table.platform_id, table.encoding_id) {
        (Unicode | Iso, _) | (Windows, 1 | 10) => Codes::Unicode,
        (Windows, 0) => Codes::Symbols,
        (Macintosh, 0) => Codes::Bytes(MACINTOSH),
        (Macintosh, 7) => Codes::Bytes(X_MAC_CYRILLIC),
        (Macintosh, 1) | (Windows, 2) => Codes::Bytes(SHIFT_JIS),
        (Macintosh, 25) | (Windows, 3) => Codes::Bytes(GBK),
        (Macintosh, 2) | (Windows, 4) => Codes::Bytes(BIG5),
        (Macintosh, 3) | (Windows, 5) => Codes::Bytes(EUC_KR),
        (Macintosh, _) | (Windows, 6) => Codes::Ascii,
        _ => return None,
    })
}

fn encode(character: char, encoding: &'static Encoding) -> Option<u32> {
    let text = character.to_string();
    let (bytes, _, is_lacking) = encoding.encode(&text);
    (!is_lacking).then(|| bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)))
}

pub struct Map<'a>(Vec<(Codes, Subtable<'a>)>);

impl<'a> Map<'a> {
    pub fn new(file: &RawFace<'a>) -> Result<Self> {
        let table = file.table(Tag::from_bytes(b"cmap")).and_then(Table::parse);
        let all = table.context("it has no character map, like a font from a PDF")?.subtables;
        // By number, since the crate's iterator ends at the first that it cannot read.
        let tables = (0..all.len()).filter_map(|index| all.get(index));
        let mut tables: Vec<_> = tables.filter_map(|it| Some((codes(&it)?, it))).collect();
        ensure!(!tables.is_empty(), "none of its character maps is read; save it with Unicode's");
        tables.arrange_by_key(|table| (table.0 != Codes::Unicode, table.0 != Codes::Symbols));
        Ok(Self(tables))
    }

    pub fn is_only_ascii(&self) -> bool {
        self.0.iter().all(|table| table.0 == Codes::Ascii)
    }

    pub fn find(&self, character: char) -> Option<GlyphId> {
        // Where there is a better map, the older ones are often stale.
        let is_old = |codes: Codes| matches!(codes, Codes::Bytes(_) | Codes::Ascii);
        let tables = self.0.iter().filter(|table| is_old(table.0) == is_old(self.0[0].0));
        tables.into_iter().find_map(|(codes, table)| {
            let glyph = |code: u32| table.glyph_index(code).filter(|id| id.0 != 0);
            match *codes {
                Codes::Unicode => glyph(character.into()),
                Codes::Symbols => {
                    let byte = encode(character, WINDOWS_1252);
                    byte.and_then(|it| glyph(0xF000 + it)).or_else(|| glyph(character.into()))
                }
                Codes::Bytes(encoding) => glyph(encode(character, encoding)?),
                Codes::Ascii => glyph(character.into()).filter(|_| character.is_ascii()),
            }
        })
    }
}
