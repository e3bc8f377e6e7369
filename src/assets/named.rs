//! Finding a record by its name, even in a constant.

use super::missing::{Names, missing};
use super::records::name;

/// The first of these records, which each begin with the start and length of a name in `text`, that has
/// the name `wanted`. Panics if none has. `kind` is what they are.
#[track_caller]
pub(super) const fn record_named<'a, const N: usize>(
    kind: &str,
    wanted: &str,
    records: &'a [[i32; N]],
    text: &str,
) -> &'a [i32; N] {
    let mut rest = records;
    while let [record, others @ ..] = rest {
        if are_equal(name(text, record[0], record[1]).as_bytes(), wanted.as_bytes()) {
            return record;
        }
        rest = others;
    }
    list_names(kind, wanted, records, text)
}

const fn are_equal(mut one: &[u8], mut other: &[u8]) -> bool {
    while let ([first, rest @ ..], [second, others @ ..]) = (one, other)
        && *first == *second
    {
        (one, other) = (rest, others);
    }
    one.is_empty() && other.is_empty()
}

#[cold]
#[inline(never)]
#[track_caller]
const fn list_names<const N: usize>(
    kind: &str,
    wanted: &str,
    mut records: &[[i32; N]],
    text: &str,
) -> ! {
    // More than a message holds. A name that is cut here is too long for it.
    let (mut bytes, mut length, mut last) = ([0; 512], 0, 0);
    while let [record, others @ ..] = records {
        let mut name = name(text, record[0], record[1]).as_bytes();
        while let [byte, rest @ ..] = name
            && length < bytes.len() - 1
        {
            (bytes[length], length, name) = (*byte, length + 1, rest);
        }
        (length, last, records) = (length + 1, last + 1, others);
    }
    missing(kind, wanted, "", Names { bytes: &bytes, end: 0, first: 0, last })
}
