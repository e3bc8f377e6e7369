//! Which characters a game asks for.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use encoding_rs::{EUC_JP, SHIFT_JIS};
use ferrids::assets::FontData;

use super::Options;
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
        let mut named = vec![("`chars`".into(), options.chars.chars().collect())];
        for path in &options.texts {
            let text = decode(&sources.read(path, 16 * MIB)?);
            named.push((path.display().to_string(), text.chars().collect()));
        }
        let (mut ranges, mut optional) = (BTreeSet::new(), BTreeSet::from([' ']));
        for text in options.ranges.split(',').map(str::trim).filter(|text| !text.is_empty()) {
            ranges.extend(range(text)?);
        }
        if options.chars.is_empty() && options.texts.is_empty() && ranges.is_empty() {
            match &options.order {
                Some(order) => optional.extend(order.chars()),
                None => optional.extend(' '..='~'),
            }
        }
        Ok(Self { named, ranges, optional })
    }

    /// In order.
    pub fn all(&self) -> Vec<char> {
        let named = self.named.iter().flat_map(|(_, characters)| characters);
        let all: BTreeSet<char> =
            named.chain(&self.ranges).chain(&self.optional).copied().collect();
        all.into_iter().filter(|&it| FontData::needs_glyph(it) && it != char::MAX).collect()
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
