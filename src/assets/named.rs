//! Finding a record by its name, even in a constant. A name is a start and a length in some text.

use super::missing::{Names, missing};
use super::records::run;

pub(super) const fn has_name(name: &str, text: &str, record: &[i32], field: usize) -> bool {
    if record[field + 1] as usize != name.len() {
        return false;
    }
    let (name, own) = (name.as_bytes(), run(text.as_bytes(), record[field], record[field + 1]));
    let mut at = 0;
    while at < own.len() && own[at] == name[at] {
        at += 1;
    }
    at == name.len()
}

/// The index of the first record that has this name in a field.
pub(super) const fn find<const N: usize>(
    name: &str,
    text: &str,
    records: &[[i32; N]],
    field: usize,
) -> Option<usize> {
    let mut index = 0;
    while index < records.len() {
        if has_name(name, text, &records[index], field) {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// As [`find`], but if there is none it panics, as [`missing`] does.
#[track_caller]
pub(super) const fn require<const N: usize>(
    kind: &str,
    name: &str,
    options: &str,
    text: &str,
    records: &[[i32; N]],
    field: usize,
) -> usize {
    if let Some(index) = find(name, text, records, field) {
        return index;
    }
    let mut known = Known::NONE;
    known.add(text, records, field);
    known.refuse(kind, name, options)
}

/// Different names, each followed by a zero: more than a message has room for, if there are so many.
pub(super) struct Known {
    bytes: [u8; 640],
    length: usize,
    /// Where each starts in the text. A map has each name there only once.
    starts: [i32; 64],
    count: usize,
}

impl Known {
    pub(super) const NONE: Self = Self { bytes: [0; 640], length: 0, starts: [0; 64], count: 0 };

    #[cold]
    pub(super) const fn add<const N: usize>(
        &mut self,
        text: &str,
        mut rest: &[[i32; N]],
        field: usize,
    ) {
        while let [record, later @ ..] = rest {
            rest = later;
            let mut seen = 0;
            while seen < self.count && self.starts[seen] != record[field] {
                seen += 1;
            }
            if seen < self.count || record[field + 1] == 0 {
                continue;
            }
            let (name, free) = (
                run(text.as_bytes(), record[field], record[field + 1]),
                self.bytes.split_at_mut(self.length).1,
            );
            if name.len() >= free.len() || self.count == self.starts.len() {
                return;
            }
            free.split_at_mut(name.len()).0.copy_from_slice(name);
            self.starts[self.count] = record[field];
            (self.length, self.count) = (self.length + name.len() + 1, self.count + 1);
        }
    }

    #[track_caller]
    pub(super) const fn refuse(&self, kind: &str, name: &str, options: &str) -> ! {
        missing(
            kind,
            name,
            options,
            Names { bytes: &self.bytes, end: 0, first: 0, last: self.count },
        )
    }
}
