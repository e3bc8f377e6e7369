//! Letters that are spelled as several characters, such as `e` and a combining accent for `é`.
//!
//! A font knows the spellings of its own glyphs, so a game carries no table of Unicode's. Each pair
//! that makes a character is an entry among the glyphs, under a code point that Unicode does not use.
//! It has no picture, and its two offsets are the low and the high byte of the character.

use super::FontData;

/// Every mark that Unicode composes with a Latin, Greek, Cyrillic or kana letter.
const MARKS: [u16; 32] = [
    0x300, 0x301, 0x302, 0x303, 0x304, 0x306, 0x307, 0x308, 0x309, 0x30A, 0x30B, 0x30C, 0x30F,
    0x311, 0x313, 0x314, 0x31B, 0x323, 0x324, 0x325, 0x326, 0x327, 0x328, 0x32D, 0x32E, 0x330,
    0x331, 0x338, 0x342, 0x345, 0x3099, 0x309A,
];

/// Korean syllables are numbered by their 19 initials, 21 vowels, and 27 finals or none.
fn hangul(first: char, second: char) -> Option<char> {
    char::from_u32(match (u32::from(first), u32::from(second)) {
        (initial @ 0x1100..=0x1112, vowel @ 0x1161..=0x1175) => {
            0xAC00 + ((initial - 0x1100) * 21 + vowel - 0x1161) * 28
        }
        (open @ 0xAC00..=0xD7A3, last @ 0x11A8..=0x11C2) if (open - 0xAC00) % 28 == 0 => {
            open + last - 0x11A7
        }
        _ => return None,
    })
}

impl FontData<'_> {
    /// The code point of a pair's entry, if it can have one.
    #[doc(hidden)]
    pub fn pair_code(letter: char, mark: char) -> Option<char> {
        let mark = MARKS.iter().position(|&code| u32::from(code) == u32::from(mark))?;
        let letter = Some(u32::from(letter)).filter(|&code| code < 1 << 14)?;
        char::from_u32(0x4_0000 + (letter << 5) + mark as u32)
    }

    /// The character that two make, on the way to one of its glyphs.
    pub(crate) fn compose(&self, first: char, second: char) -> Option<char> {
        hangul(first, second).or_else(|| {
            let entry = self.glyph(Self::pair_code(first, second).filter(|&it| self.contains(it))?);
            char::from_u32(u16::from_le_bytes([entry.left as u8, entry.top as u8]).into())
        })
    }

    /// Takes a character from the start of `text`, with as many marks as it has one glyph for.
    #[inline]
    pub(crate) fn take_character(&self, text: &mut &str) -> Option<char> {
        let mut characters = text.chars();
        let first = characters.next()?;
        *text = characters.as_str();
        // In UTF-8, every mark starts with one of these.
        let may_join = matches!(text.as_bytes(), [0xCC | 0xCD | 0xE1, ..] | [0xE3, 0x82, ..]);
        Some(if may_join { self.take_marks(first, text) } else { first })
    }

    #[inline(never)]
    fn take_marks(&self, mut best: char, text: &mut &str) -> char {
        let (mut marks, mut letter) = (text.chars(), best);
        while let Some(joined) = marks.next().and_then(|mark| self.compose(letter, mark)) {
            letter = joined;
            if self.contains(letter) {
                (best, *text) = (letter, marks.as_str());
            }
        }
        best
    }
}
