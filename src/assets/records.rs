//! What maps, animations and atlases share: tables of numbers that refer to one another.

/// The run of `items` that a record gives as a start and a count, if it is all there.
#[cfg(heap)]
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
pub(crate) const fn name(text: &str, start: i32, length: i32) -> &str {
    if let Some((_, rest)) = text.split_at_checked(start as usize)
        && let Some((name, _)) = rest.split_at_checked(length as usize)
    {
        return name;
    }
    ""
}
