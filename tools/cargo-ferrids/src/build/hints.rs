//! What to do about those of the compiler's errors whose own advice is wrong for the DS.

/// A part of an error, and the advice.
const HINTS: [(&str, &str); 3] = [
    (
        "can't find crate for `std`",
        "the DS has no `std`. Start your own crates with #![no_std], and give each dependency \
         `default-features = false`",
    ),
    (
        "no global memory allocator found",
        "for a heap, give ferrids `features = [\"alloc\"]` in Cargo.toml",
    ),
    (
        "cannot find macro `format`",
        "with no heap, use `ferrids::heapless::format!(32; \"Score {score}\")`, which holds that \
         many bytes. With the `alloc` feature, there is `alloc::format!`",
    ),
];

/// The advice for a line of cargo's messages, if there is any.
pub fn for_line(line: &[u8]) -> Option<&'static str> {
    let has = |part: &str| memchr::memmem::find(line, part.as_bytes()).is_some();
    HINTS.into_iter().find(|(error, _)| has(error)).map(|(_, advice)| advice)
}
