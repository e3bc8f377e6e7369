//! How much closer, or further apart, pairs of glyphs are set.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

pub type Pairs = BTreeMap<(char, char), i32>;

/// From a list such as `AV -1, To -1`. A pair may itself hold a comma.
pub fn parse(list: &str) -> Result<Pairs> {
    let (mut pairs, mut words) = (Pairs::new(), list.split_whitespace());
    while let Some(word) = words.next() {
        let pair = <[char; 2]>::try_from(word.chars().collect::<Vec<_>>()).ok();
        let pixels = words.next().and_then(|it| it.trim_end_matches(',').parse::<i8>().ok());
        let (pair, pixels) = pair.zip(pixels).with_context(|| {
            format!("kerning: `{word}` does not start a pair and its pixels, like `AV -1`")
        })?;
        pairs.insert(pair.into(), pixels.into());
    }
    Ok(pairs)
}
