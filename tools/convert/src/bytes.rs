//! Numbers in a file's bytes. Each is `None` if the bytes end first.

/// `size` bytes from `at`, with the highest first.
pub(crate) fn big_endian(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..)?.get(..size)?.iter().fold(0, append))
}

/// `size` bytes from `at`, with the lowest first.
pub(crate) fn little_endian(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..)?.get(..size)?.iter().rfold(0, append))
}

fn append(number: usize, byte: &u8) -> usize {
    number << 8 | usize::from(*byte)
}
