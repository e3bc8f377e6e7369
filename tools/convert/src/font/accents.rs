//! Letters that are spelled as a plain letter and combining marks, as macOS often saves them.

use ferrids::assets::FontData;
use rustc_hash::FxHashMap;
use unicode_normalization::char::{compose, decompose_canonical};

/// The pairs that the console can put together too.
fn join(first: char, second: char) -> Option<char> {
    let is_hangul = matches!(second, '\u{1161}'..='\u{11C2}');
    compose(first, second).filter(|_| is_hangul || FontData::pair_code(first, second).is_some())
}

/// Each letter of a text as one character, and how the text spells it.
pub fn letters(mut text: &str) -> impl Iterator<Item = (char, &str)> {
    std::iter::from_fn(move || {
        let mut rest = text.chars();
        let mut letter = rest.next()?;
        while let Some(joined) = rest.clone().next().and_then(|mark| join(letter, mark)) {
            letter = joined;
            rest.next();
        }
        let spelling;
        (spelling, text) = text.split_at(text.len() - rest.as_str().len());
        Some((letter, spelling))
    })
}

pub fn composed(text: &str) -> String {
    letters(text).map(|(letter, _)| letter).collect()
}

/// The code of each pair that leads to one of these characters, and what the pair makes.
pub fn pairs(characters: impl Iterator<Item = char>) -> FxHashMap<char, u16> {
    let mut pairs = FxHashMap::default();
    for character in characters {
        let mut parts = Vec::new();
        decompose_canonical(character, |part| parts.push(part));
        parts[1..].iter().try_fold(parts[0], |letter, &mark| {
            let joined = compose(letter, mark)?;
            pairs.insert(FontData::pair_code(letter, mark)?, u16::try_from(joined).ok()?);
            Some(joined)
        });
    }
    pairs
}
