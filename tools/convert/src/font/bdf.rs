//! Adobe's Glyph Bitmap Distribution Format.

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};

use super::{Face, Glyph, MAX_SIDE, Options};

/// How a file numbers its glyphs.
enum Charset {
    Unicode,
    /// By one or two bytes of this encoding.
    Bytes(&'static Encoding),
    /// By row and cell, which are this encoding's bytes without their top bits, after any prefix.
    Rows(&'static Encoding, &'static [u8]),
    /// In a way that is not known, but for ASCII.
    Unknown(String),
}

impl Charset {
    fn named(name: &str) -> Self {
        let name = name.to_lowercase();
        let plain = name.replace(['-', '_', ' ', '.'], "");
        let is = |starts: &[&str]| starts.iter().any(|start| plain.starts_with(start));
        let label = name.trim_start_matches("microsoft-").trim_start_matches("ibm-");
        match () {
            _ if plain.is_empty() || plain == "iso88591" => Self::Unicode,
            _ if is(&["iso10646", "unicode", "utf"]) => Self::Unicode,
            _ if is(&["jisx0208", "jisc6226"]) => Self::Rows(EUC_JP, &[]),
            _ if is(&["jisx0212"]) => Self::Rows(EUC_JP, &[0x8F]),
            _ if is(&["jisx0201"]) => Self::Bytes(SHIFT_JIS),
            _ if is(&["gb2312"]) => Self::Rows(GBK, &[]),
            _ if is(&["ksc5601", "ksx1001"]) => Self::Rows(EUC_KR, &[]),
            _ if is(&["gbk"]) => Self::Bytes(GBK),
            _ if is(&["big5"]) => Self::Bytes(BIG5),
            _ => [label, label.trim_end_matches("-0"), &label.replace("iso8859", "iso-8859")]
                .iter()
                .find_map(|label| Encoding::for_label(label.as_bytes()))
                .map_or_else(|| Self::Unknown(name.clone()), Self::Bytes),
        }
    }

    fn character(&self, code: u32) -> Option<char> {
        let (encoding, bytes) = match (self, u16::try_from(code).map(u16::to_be_bytes)) {
            (Self::Unicode, _) => return char::from_u32(code),
            (_, Ok([0, ascii @ ..0x80])) => return Some(ascii.into()),
            (Self::Bytes(encoding), Ok([0, byte])) => (encoding, vec![byte]),
            (Self::Bytes(encoding), Ok(pair)) => (encoding, pair.into()),
            (Self::Rows(encoding, prefix), Ok(pair)) => {
                (encoding, [prefix, &pair.map(|byte| byte | 0x80)[..]].concat())
            }
            _ => return None,
        };
        encoding.decode_without_bom_handling_and_without_replacement(&bytes)?.parse().ok()
    }

    /// Windows and JIS give a few Japanese marks different code points, and text has both.
    fn twin(&self, character: char) -> Option<char> {
        let twins = [('～', '〜'), ('－', '−'), ('―', '—'), ('∥', '‖')];
        let twin = twins.iter().find(|twins| twins.0 == character)?.1;
        matches!(self, Self::Rows(..)).then_some(twin)
    }
}

fn numbers<const N: usize>(text: &str) -> Result<[i32; N]> {
    let number = |word: &str| {
        word.trim_matches('"').parse().ok().filter(|it: &i32| it.unsigned_abs() < 1 << 24)
    };
    let numbers: Option<Vec<i32>> = text.split_whitespace().take(N).map(number).collect();
    numbers
        .and_then(|all| all.try_into().ok())
        .with_context(|| format!("expected {N} whole numbers"))
}

/// What the lines so far have said.
#[derive(Default)]
struct Reader {
    name: String,
    registry: Option<String>,
    encoding: String,
    charset: Option<Charset>,
    ascent: Option<i32>,
    descent: Option<i32>,
    /// Width, height, and the lower left corner: the font's, and then the glyph's.
    boxes: [[i32; 4]; 2],
    advances: [Option<i32>; 2],
    code: i32,
    /// From `BITMAP` on.
    thirds: Option<Vec<u8>>,
    has_ended: bool,
    face: Face,
}

impl Reader {
    fn line(&mut self, line: &str, wanted: &[char], options: &Options) -> Result<()> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (value, scope) = (rest.trim().trim_matches('"'), usize::from(self.charset.is_some()));
        match (word, &mut self.thirds) {
            ("" | "COMMENT", _) => {}
            ("ENDCHAR", _) => self.end_glyph(wanted)?,
            (digits, Some(thirds)) => {
                ensure!(digits.bytes().all(|it| it.is_ascii_hexdigit()), "expected hexadecimal");
                let digit = |x: usize| char::from(*digits.as_bytes().get(x / 4)?).to_digit(16);
                let pixel = |x: usize| 3 * (digit(x).unwrap_or(0) >> (3 - x % 4) & 1) as u8;
                ensure!(thirds.len() <= MAX_SIDE * MAX_SIDE, "a glyph has too many rows");
                thirds.extend((0..self.boxes[1][0] as usize).map(pixel));
            }
            ("FONT", _) => self.name = value.into(),
            ("CHARSET_REGISTRY", _) => self.registry = Some(value.into()),
            ("CHARSET_ENCODING", _) => self.encoding = value.into(),
            ("FONT_ASCENT", _) => self.ascent = Some(numbers::<1>(rest)?[0]),
            ("FONT_DESCENT", _) => self.descent = Some(numbers::<1>(rest)?[0]),
            ("FONTBOUNDINGBOX", _) => self.boxes[0] = numbers(rest)?,
            ("SIZE", _) => {
                let bits = rest.split_whitespace().nth(3).unwrap_or("1");
                ensure!(bits == "1", "it has {bits} bits a pixel; save it with one");
            }
            ("STARTCHAR", _) => {
                if self.charset.is_none() {
                    self.charset = Some(Charset::named(&self.charset_name(options)));
                }
                (self.boxes[1], self.advances[1], self.code) =
                    (self.boxes[0], self.advances[0], -1);
            }
            ("ENCODING", _) => [self.code] = numbers(rest)?,
            ("DWIDTH", _) => self.advances[scope] = Some(numbers::<1>(rest)?[0]),
            ("BBX", _) => self.boxes[1] = numbers(rest)?,
            ("BITMAP", _) => {
                let fits = self.boxes[1][..2].iter().all(|&side| side as usize <= MAX_SIDE);
                ensure!(fits, "a glyph is 0 to {MAX_SIDE} pixels a side");
                self.thirds = Some(Vec::new());
            }
            ("ENDFONT", _) => self.has_ended = true,
            _ => {}
        }
        Ok(())
    }

    /// From the option, the properties, or the last two fields of an X11 name.
    fn charset_name(&self, options: &Options) -> String {
        let stated = self.registry.as_ref().map(|registry| format!("{registry}-{}", self.encoding));
        let in_name = || Some(self.name.splitn(14, '-').nth(13)?.into());
        options.encoding.clone().or(stated).or_else(in_name).unwrap_or_default()
    }

    fn end_glyph(&mut self, wanted: &[char]) -> Result<()> {
        let ([width, height, left, bottom], thirds) = (self.boxes[1], self.thirds.take());
        let thirds = thirds.context("a glyph has no BITMAP")?;
        ensure!(thirds.len() == (width * height) as usize, "a glyph does not have {height} rows");
        let charset = self.charset.as_ref().context("a glyph has no STARTCHAR")?;
        let character = u32::try_from(self.code).ok().and_then(|code| charset.character(code));
        let (advance, top) = (self.advances[1].unwrap_or(width), -bottom - height);
        let glyph = Glyph { advance, left, top, width: width as usize, thirds };
        for character in
            [character, character.and_then(|it| charset.twin(it))].into_iter().flatten()
        {
            if wanted.binary_search(&character).is_ok() {
                self.face.glyphs.insert(character, glyph.clone());
            }
        }
        Ok(())
    }
}

pub fn read(text: &str, wanted: &[char], options: &Options) -> Result<Face> {
    let mut reader = Reader::default();
    for (line, number) in text.lines().zip(1..) {
        reader.line(line.trim(), wanted, options).with_context(|| format!("line {number}"))?;
    }
    ensure!(reader.has_ended, "it is cut short: there is no ENDFONT");
    if let Some(Charset::Unknown(name)) = reader.charset
        && (options.encoding.is_some() || !wanted.iter().all(char::is_ascii))
    {
        bail!("the encoding `{name}` is not known; name one, as `encoding = \"windows-1252\"`");
    }
    let [_, height, _, bottom] = reader.boxes[0];
    let ascent = reader.ascent.unwrap_or(height + bottom);
    Ok(Face { ascent, line_height: ascent + reader.descent.unwrap_or(-bottom), ..reader.face })
}
