//! Which characters a game asks for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use encoding_rs::{EUC_JP, SHIFT_JIS};
use ferrids::assets::FontData;
use rustc_hash::FxHashSet;

use super::{Glyph, Options, accents};
use crate::Sources;
use crate::files::{self, MIB};

/// What to do about a character that the font lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// Name it: in an error, or in a warning if only a range asked for it.
    #[default]
    Error,
    /// Name it in a warning.
    Warn,
    /// Say nothing.
    Skip,
}

impl FromStr for Missing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text {
            "error" => Self::Error,
            "warn" => Self::Warn,
            "skip" => Self::Skip,
            _ => bail!("`{text}` is not error, warn or skip"),
        })
    }
}

pub struct Wanted {
    /// Each string or file, and its characters.
    named: Vec<(String, BTreeSet<char>)>,
    ranges: BTreeSet<char>,
    /// Those to store if the font has them.
    optional: BTreeSet<char>,
    /// The letters that were spelled as several characters, which serve if the font has only those.
    spellings: FxHashSet<(char, String)>,
}

fn range(text: &str) -> Result<RangeInclusive<char>> {
    let code = |digits: &str| {
        let digits = digits.trim().trim_start_matches("u+").trim_start_matches("0x");
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    Ok(match text.to_lowercase().as_str() {
        "ascii" => ' '..='~',
        "latin1" => ' '..='ÿ',
        "cyrillic" => '\u{400}'..='\u{45F}',
        "hiragana" => 'ぁ'..='ん',
        "katakana" => 'ァ'..='ヶ',
        codes => {
            let (first, last) = codes.split_once('-').unwrap_or((codes, codes));
            let ends = code(first).zip(code(last)).filter(|(first, last)| first <= last);
            let (first, last) = ends.with_context(|| {
                format!(
                    "ranges: `{text}` is not like 0400-045F, or ascii, latin1, cyrillic, hiragana or katakana"
                )
            })?;
            first..=last
        }
    })
}

/// As any text file, but one that is not Unicode is Japanese if it has kana when read so.
fn decode(bytes: &[u8]) -> String {
    let pages = [EUC_JP, SHIFT_JIS].into_iter().filter(|_| str::from_utf8(bytes).is_err());
    let mut readings =
        pages.filter_map(|page| page.decode_without_bom_handling_and_without_replacement(bytes));
    let has_kana =
        |text: &str| !text.contains('\0') && text.contains(|it| matches!(it, 'ぁ'..='ヶ'));
    readings.find(|text| has_kana(text)).map_or_else(|| files::decode(bytes), Into::into)
}

/// False of spaces, and of the other characters that are meant to be blank.
pub fn shows(character: char) -> bool {
    let is_filler = matches!(
        character,
        '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{180B}'..='\u{180F}'
            | '\u{202A}'..='\u{202E}' | '\u{2061}'..='\u{206F}' | '\u{2800}' | '\u{3164}'
            | '\u{FFA0}' | '\u{E0000}'..='\u{E01EF}'
    );
    !character.is_whitespace() && !is_filler
}

fn list(characters: &[char]) -> String {
    const MOST: usize = 20;
    let name = |&character: &char| format!("{character} (U+{:04X})", u32::from(character));
    let names = characters.iter().take(MOST).map(name).collect::<Vec<_>>().join(", ");
    match characters.len().saturating_sub(MOST) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}

impl Wanted {
    pub fn new(options: &Options, sources: &mut Sources) -> Result<Self> {
        let mut spellings = FxHashSet::default();
        let mut letters = |text: &str| -> BTreeSet<char> {
            let all = FxHashSet::from_iter(accents::letters(text));
            let long = all.iter().filter(|(_, spelling)| spelling.chars().count() > 1);
            spellings.extend(long.map(|&(letter, spelling)| (letter, spelling.into())));
            all.into_iter().map(|(letter, _)| letter).collect()
        };
        let mut named = vec![("`chars`".into(), letters(&options.chars))];
        for path in &options.texts {
            let text = decode(&sources.read(path, 16 * MIB)?);
            if text.trim().is_empty() {
                sources.warn(path, "it is empty, so it asks for no glyphs");
            }
            named.push((path.display().to_string(), letters(&text)));
        }
        let (mut ranges, mut optional) = (BTreeSet::new(), BTreeSet::from([' ']));
        for text in options.ranges.split(',').map(str::trim).filter(|text| !text.is_empty()) {
            ranges.extend(range(text)?);
        }
        if options.chars.is_empty() && options.texts.is_empty() && ranges.is_empty() {
            match &options.order {
                Some(order) => optional.extend(accents::composed(order).chars()),
                None => optional.extend(' '..='~'),
            }
        }
        Ok(Self { named, ranges, optional, spellings })
    }

    fn whole_letters(&self) -> BTreeSet<char> {
        let named = self.named.iter().flat_map(|(_, characters)| characters);
        named.chain(&self.ranges).chain(&self.optional).copied().collect()
    }

    /// Keeps the parts of a letter only where the font has them all, and lacks the whole.
    pub fn choose_spellings(&self, glyphs: &mut BTreeMap<char, Glyph>, lacking: &mut Vec<char>) {
        let mut kept = self.whole_letters();
        for (letter, spelling) in &self.spellings {
            if !glyphs.contains_key(letter) && spelling.chars().all(|it| glyphs.contains_key(&it)) {
                kept.extend(spelling.chars());
                kept.remove(letter);
            }
        }
        glyphs.retain(|character, _| kept.contains(character));
        lacking.retain(|character| kept.contains(character));
    }

    /// What to look for, in order.
    pub fn all(&self) -> Vec<char> {
        let mut all = self.whole_letters();
        all.extend(self.spellings.iter().flat_map(|(_, spelling)| spelling.chars()));
        all.into_iter().filter(|&it| FontData::needs_glyph(it) && it != char::MAX).collect()
    }

    /// Names the glyphs that should show something and do not.
    pub fn report_blanks(
        &self,
        glyphs: &BTreeMap<char, Glyph>,
        missing: Missing,
        font: &Path,
        sources: &mut Sources,
    ) -> Result<()> {
        let visible = glyphs.iter().filter(|(character, _)| shows(**character));
        let blank = Vec::from_iter(visible.clone().filter(|it| it.1.is_blank()).map(|it| *it.0));
        if blank.len() == visible.count() && self.all().into_iter().any(shows) {
            let message =
                "every glyph that is asked for is blank or lacking, so no text would show";
            ensure!(missing != Missing::Error || blank.is_empty(), message);
            sources.warn(font, message);
        } else if !blank.is_empty() && missing != Missing::Skip {
            let message = format!(
                "it has nothing but a blank for {}; add a `fallback` font, or `missing = \"skip\"`",
                list(&blank)
            );
            sources.warn(font, message);
        }
        Ok(())
    }

    pub fn report(
        &self,
        lacking: &[char],
        missing: Missing,
        font: &Path,
        sources: &mut Sources,
    ) -> Result<()> {
        if missing == Missing::Skip {
            return Ok(());
        }
        let named = self.named.iter().map(|(name, set)| (name.as_str(), set, missing));
        for (name, set, missing) in named.chain([("`ranges`", &self.ranges, Missing::Warn)]) {
            let lost: Vec<char> = lacking.iter().copied().filter(|it| set.contains(it)).collect();
            if !lost.is_empty() {
                let message = format!(
                    "it lacks {}, which {name} asks for; add a `fallback` font, or `missing = \"skip\"`",
                    list(&lost)
                );
                ensure!(missing == Missing::Warn, message);
                sources.warn(font, message);
            }
        }
        let has_any = lacking.len() + 1 < self.all().len() || self.optional.len() == 1;
        ensure!(has_any, "it has no ASCII; say what to store with `chars`, `ranges` or `text`");
        Ok(())
    }
}
