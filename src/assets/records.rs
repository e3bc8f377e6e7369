//! What maps, animations and atlases share: tables of numbers that refer to one another.

/// The run of `items` that a record gives as a start and a count, if it is all there.
pub(crate) fn checked_run<T>(items: &[T], start: i32, count: i32) -> Option<&[T]> {
    items.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(count).ok()?)
}

pub(crate) const fn run<T>(items: &[T], start: i32, count: i32) -> &[T] {
    match items.split_at_checked(start as usize) {
        Some((_, rest)) if count as usize <= rest.len() => rest.split_at(count as usize).0,
        _ => &[],
    }
}

/// The name that a record gives as a start and a length, in bytes.
pub(crate) fn name(text: &str, start: i32, length: i32) -> &str {
    text.get(start as usize..start.wrapping_add(length) as usize).unwrap_or_default()
}
