//! Adobe's Glyph Bitmap Distribution Format.

use anyhow::{Context, Result, ensure};

use super::charset::Charset;
use super::{Face, Glyph, MAX_SIDE, Options, thirds};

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
    /// In thousandths of the size, for a glyph that has no advance in pixels.
    scalable_advances: [Option<i32>; 2],
    /// Pixels to the em, across.
    size: f32,
    /// Bits to a pixel, less one.
    extra_bits: usize,
    code: i32,
    /// What a glyph's name says that it is, as `uni20AC` does.
    named: Option<char>,
    is_beyond_ascii: bool,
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
            (digits, Some(pixels)) => {
                ensure!(digits.bytes().all(|it| it.is_ascii_hexdigit()), "expected hexadecimal");
                let digit = |x: usize| char::from(*digits.as_bytes().get(x / 4)?).to_digit(16);
                let bit = |x: usize| digit(x).unwrap_or(0) >> (3 - x % 4) & 1;
                let bits = self.extra_bits + 1;
                let pixel = |x: usize| {
                    let level = (x * bits..(x + 1) * bits).fold(0, |level, x| level << 1 | bit(x));
                    thirds(level as f32 / ((1 << bits) - 1) as f32, options)
                };
                ensure!(pixels.len() <= MAX_SIDE * MAX_SIDE, "a glyph has too many rows");
                pixels.extend((0..self.boxes[1][0] as usize).map(pixel));
            }
            ("FONT", _) => self.name = value.into(),
            ("CHARSET_REGISTRY", _) => self.registry = Some(value.into()),
            ("CHARSET_ENCODING", _) => self.encoding = value.into(),
            ("FONT_ASCENT", _) => self.ascent = Some(numbers::<1>(rest)?[0]),
            ("FONT_DESCENT", _) => self.descent = Some(numbers::<1>(rest)?[0]),
            ("FONTBOUNDINGBOX", _) => self.boxes[0] = numbers(rest)?,
            ("SIZE", _) => {
                let mut words = rest.split_whitespace();
                let sizes = words.by_ref().take(3).map(|word| word.parse().unwrap_or(0.0));
                self.size = Vec::from_iter(sizes).iter().take(2).product::<f32>() / 72.0;
                words.next().map_or(Ok(()), |bits| self.set_bits(bits))?;
            }
            ("BITS_PER_PIXEL", _) => self.set_bits(value)?,
            ("STARTCHAR", _) => {
                if self.charset.is_none() {
                    self.charset = Some(Charset::named(&self.charset_name(options)));
                }
                (self.boxes[1], self.advances[1], self.code) =
                    (self.boxes[0], self.advances[0], -1);
                self.scalable_advances[1] = self.scalable_advances[0];
                let digits = ["uni", "U+", "u"].iter().find_map(|start| value.strip_prefix(start));
                let code = digits.filter(|it| it.len() >= 4).map(|it| u32::from_str_radix(it, 16));
                self.named = code.and_then(Result::ok).and_then(char::from_u32);
            }
            // After -1 may come its number in an encoding that is not Adobe's.
            ("ENCODING", _) => match numbers(rest) {
                Ok([-1, code]) => self.code = code,
                _ => [self.code] = numbers(rest)?,
            },
            ("SWIDTH", _) => {
                self.scalable_advances[scope] = numbers::<1>(rest).ok().map(|it| it[0])
            }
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

    fn set_bits(&mut self, bits: &str) -> Result<()> {
        let known = bits.parse().ok().filter(|bits| matches!(bits, 1usize | 2 | 4 | 8));
        self.extra_bits =
            known.with_context(|| format!("it has {bits} bits a pixel; save it with one"))? - 1;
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
        // Some editors give a space a row that it does not count, or no BITMAP.
        let thirds = if width == 0 || height == 0 { Some(Vec::new()) } else { thirds };
        let thirds = thirds.context("a glyph has no BITMAP")?;
        ensure!(thirds.len() == (width * height) as usize, "a glyph does not have {height} rows");
        let charset = self.charset.as_ref().context("a glyph has no STARTCHAR")?;
        let character = u32::try_from(self.code).ok().and_then(|code| charset.character(code));
        let character = character.or(self.named.filter(|_| self.code < 0));
        self.is_beyond_ascii |= self.code > 127;
        let scaled =
            self.scalable_advances[1].map(|it| (it as f32 * self.size / 1e3).round() as i16);
        let advance = self.advances[1].or(scaled.map(i32::from)).unwrap_or(width);
        let top = -bottom - height;
        let glyph = Glyph { advance, left, top, width: width as usize, thirds };
        for character in
            [character, character.and_then(|it| charset.twin(it))].into_iter().flatten()
        {
            if wanted.binary_search(&character).is_ok() {
                self.face.add(character, glyph.clone())?;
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
    if let Some(charset) = reader.charset {
        let is_needed = reader.is_beyond_ascii && !wanted.iter().all(char::is_ascii);
        charset.check(options.encoding.is_some() || is_needed)?;
    }
    let [_, height, _, bottom] = reader.boxes[0];
    let ascent = reader.ascent.filter(|&ascent| ascent > 0).unwrap_or(height + bottom);
    let descent = reader.descent.map_or(-bottom, i32::abs);
    Ok(Face { ascent, line_height: ascent + descent, ..reader.face })
}
