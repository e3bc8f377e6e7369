//! Files in one run of bytes, as a web page holds them.
//!
//! Each is its path and then its contents, with a word of length before either. A path has no slash at its
//! start, and a folder's has one at its end.

use alloc::vec::Vec;

/// Appends a file or a folder.
pub fn add(bundle: &mut Vec<u8>, path: &str, contents: &[u8]) {
    for part in [path.as_bytes(), contents] {
        bundle.extend((part.len() as u32).to_le_bytes());
        bundle.extend_from_slice(part);
    }
}

/// Each path, with its contents.
pub(crate) fn entries(mut bundle: &[u8]) -> impl Iterator<Item = (&str, &[u8])> {
    let mut part = move || {
        let (length, rest) = bundle.split_first_chunk()?;
        let (part, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        bundle = rest;
        Some(part)
    };
    core::iter::from_fn(move || Some((str::from_utf8(part()?).ok()?, part()?)))
}
