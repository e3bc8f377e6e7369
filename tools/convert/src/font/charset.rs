//! How a bitmap font's file numbers its glyphs.

use anyhow::{Result, bail};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};

/// The upper half of the IBM PC's code page, which `encoding_rs` lacks.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
/// What it shows for the control characters.
const CP437_SIGNS: &str = "\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

pub enum Charset {
    Unicode,
    Cp437,
    /// By one or two bytes of this encoding.
    Bytes(&'static Encoding),
    /// By row and cell, which are this encoding's bytes without their top bits, after any prefix.
    Rows(&'static Encoding, &'static [u8]),
    /// In a way that is not known, but for ASCII.
    Unknown(String),
}

impl Charset {
    /// By X11's name, or the web's.
    pub fn named(name: &str) -> Self {
        let name = name.to_lowercase();
        let plain = name.replace(['-', '_', ' ', '.'], "");
        let is = |starts: &[&str]| starts.iter().any(|start| plain.starts_with(start));
        let label = name.trim_start_matches("microsoft-").trim_start_matches("ibm-");
        match () {
            _ if plain.is_empty() || plain == "iso88591" => Self::Unicode,
            _ if is(&["iso10646", "unicode", "utf"]) => Self::Unicode,
            _ if is(&["cp437", "ibm437", "ibmcp437", "microsoftcp437"]) => Self::Cp437,
            _ if is(&["jisx0208", "jisc6226"]) => Self::Rows(EUC_JP, &[]),
            _ if is(&["jisx0212"]) => Self::Rows(EUC_JP, &[0x8F]),
            _ if is(&["jisx0201"]) => Self::Bytes(SHIFT_JIS),
            _ if is(&["gb2312"]) => Self::Rows(GBK, &[]),
            _ if is(&["ksc5601", "ksx1001"]) => Self::Rows(EUC_KR, &[]),
            _ if is(&["gbk"]) => Self::Bytes(GBK),
            _ if is(&["big5"]) => Self::Bytes(BIG5),
            _ if is(&["appleroman"]) => Self::Bytes(encoding_rs::MACINTOSH),
            _ => [label, label.trim_end_matches("-0"), &label.replace("iso8859", "iso-8859")]
                .iter()
                .find_map(|label| Encoding::for_label(label.as_bytes()))
                .map_or_else(|| Self::Unknown(name.clone()), Self::Bytes),
        }
    }

    /// By the name or the number that Windows has for it.
    pub fn of_windows(name: &str) -> Self {
        Self::named(match name.to_uppercase().as_str() {
            "ANSI" | "0" | "DEFAULT" | "1" => "windows-1252",
            "SYMBOL" | "2" => "unicode",
            "MAC" | "77" => "macintosh",
            "SHIFTJIS" | "128" => "shift_jis",
            "HANGUL" | "HANGEUL" | "129" => "euc-kr",
            "GB2312" | "134" => "gbk",
            "CHINESEBIG5" | "136" => "big5",
            "GREEK" | "161" => "windows-1253",
            "TURKISH" | "162" => "windows-1254",
            "VIETNAMESE" | "163" => "windows-1258",
            "HEBREW" | "177" => "windows-1255",
            "ARABIC" | "178" => "windows-1256",
            "BALTIC" | "186" => "windows-1257",
            "RUSSIAN" | "204" => "windows-1251",
            "THAI" | "222" => "windows-874",
            "EASTEUROPE" | "238" => "windows-1250",
            "OEM" | "255" => "cp437",
            _ => name,
        })
    }

    /// Refuses one that is not known, if more than ASCII depends on it.
    pub fn check(&self, matters: bool) -> Result<()> {
        match self {
            Self::Unknown(name) if matters => {
                bail!(
                    "the encoding `{name}` is not known; name one, as `encoding = \"windows-1252\"`"
                )
            }
            _ => Ok(()),
        }
    }

    pub fn character(&self, code: u32) -> Option<char> {
        let (encoding, bytes) = match (self, u16::try_from(code).map(u16::to_be_bytes)) {
            (Self::Unicode, _) => return char::from_u32(code),
            (Self::Cp437, Ok([0, byte @ ..0x20])) => return CP437_SIGNS.chars().nth(byte.into()),
            (_, Ok([0, ascii @ ..0x80])) => return Some(ascii.into()),
            (Self::Cp437, _) => return CP437.chars().nth(code as usize - 0x80),
            (Self::Bytes(encoding), Ok([0, byte])) => (encoding, vec![byte]),
            // Tools name a code page out of habit, and number by Unicode.
            (Self::Bytes(encoding), _) if encoding.is_single_byte() => return char::from_u32(code),
            (Self::Bytes(encoding), Ok(pair)) => (encoding, pair.into()),
            (Self::Rows(encoding, prefix), Ok(pair)) => {
                (encoding, [prefix, &pair.map(|byte| byte | 0x80)[..]].concat())
            }
            _ => return None,
        };
        encoding.decode_without_bom_handling_and_without_replacement(&bytes)?.parse().ok()
    }

    /// Windows and JIS give a few Japanese marks different code points, and text has both.
    pub fn twin(&self, character: char) -> Option<char> {
        let twins = [('～', '〜'), ('－', '−'), ('―', '—'), ('∥', '‖')];
        let twin = twins.iter().find(|twins| twins.0 == character)?.1;
        matches!(self, Self::Rows(..)).then_some(twin)
    }
}
