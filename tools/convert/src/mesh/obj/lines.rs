//! The statements of an OBJ or MTL file.

use anyhow::{Context, Result, ensure};

use crate::mesh::check_number;

/// Calls `statement` with each keyword, in lower case, and the rest of its line. Comments are
/// dropped, except after a name, which may have a `#` in it. Continued lines are joined, and an error gets its line's number.
pub(super) fn each(
    text: &str,
    mut statement: impl FnMut(usize, &str, &str) -> Result<()>,
) -> Result<()> {
    let mut joined = String::new();
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        let first = if joined.is_empty() { line } else { &joined };
        let line = if takes_name(first) { line } else { readings(line).last().unwrap_or("") };
        let line = line.trim();
        match line.strip_suffix('\\').filter(|_| readings(line).count() == 1) {
            Some(start) => joined.extend([start, " "]),
            None => {
                joined.push_str(line);
                let (keyword, rest) =
                    joined.trim().split_once(char::is_whitespace).unwrap_or((joined.trim(), ""));
                // Files that were joined together have byte-order marks inside.
                let keyword = keyword.trim_start_matches('\u{FEFF}').to_ascii_lowercase();
                statement(number, &keyword, rest.trim())
                    .with_context(|| format!("line {number}"))?;
                joined.clear();
            }
        }
    }
    Ok(())
}

fn takes_name(line: &str) -> bool {
    let keyword = line.split_whitespace().next().unwrap_or("").trim_start_matches('\u{FEFF}');
    ["newmtl", "usemtl", "mtllib"].iter().any(|known| keyword.eq_ignore_ascii_case(known))
        || keyword.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("map_"))
}

/// The whole text, and then what comes before each `#` that might start a comment, longest first.
pub(super) fn readings(text: &str) -> impl Iterator<Item = &str> {
    let starts = text.rmatch_indices('#').map(|found| &text[..found.0]);
    let starts = starts.filter(|start| start.is_empty() || start.ends_with(char::is_whitespace));
    std::iter::once(text).chain(starts.map(str::trim_end))
}

/// A material's name without its comment. 3ds Max numbers them as in `Material #2`.
pub(super) fn bare_name(text: &str) -> &str {
    let is_comment = |start: &&str| {
        let mark = text[start.len()..].trim_start().trim_start_matches('#');
        !start.is_empty() && !mark.starts_with(|first: char| first.is_ascii_digit())
    };
    readings(text).filter(is_comment).last().unwrap_or(text)
}

/// At least `least` numbers. A decimal comma is taken for a point, since spaces part the numbers.
pub(super) fn numbers(text: &str, least: usize) -> Result<Vec<f64>> {
    let number = |word: &str| {
        let value = word.parse().or_else(|_| word.replace(',', ".").replace('−', "-").parse());
        check_number(value.ok().with_context(|| format!("`{word:.40}` is not a number"))?)
    };
    let values: Vec<f64> = text.split_whitespace().map(number).collect::<Result<_>>()?;
    ensure!(
        values.len() >= least,
        "expected {least} numbers, and found {}; is the file truncated?",
        values.len()
    );
    Ok(values)
}
