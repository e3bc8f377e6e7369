//! The statements of an OBJ or MTL file.

use anyhow::{Context, Result, ensure};

use crate::mesh::check_number;

/// Calls `statement` with each keyword, in lower case, and the rest of its line. Comments are
/// dropped, continued lines are joined, and an error gets its line's number.
pub(super) fn each(
    text: &str,
    mut statement: impl FnMut(usize, &str, &str) -> Result<()>,
) -> Result<()> {
    let mut joined = String::new();
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        // A name may have a '#' inside it.
        let starts_word =
            |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(char::is_whitespace);
        let line = line
            [..line.match_indices('#').find(starts_word).map_or(line.len(), |found| found.0)]
            .trim();
        match line.strip_suffix('\\') {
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
