//! Why data cannot be decompressed.

use core::fmt;

/// Why data was not decompressed. The buffer may have been partly written.
///
/// ```
/// use ferrids::compression::{DecompressError, decompress};
/// let error = decompress(&[0x30, 100, 0, 0, 0xE1, 7], &mut [0; 64]).unwrap_err();
/// assert_eq!(error, DecompressError::BufferTooSmall { needed: 100 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecompressError {
    /// The first byte names no format of the BIOS's.
    UnknownFormat,
    /// The data ends before it has given the size in its header.
    Truncated,
    /// A copy is from before the start, or a Huffman tree leads out of itself.
    Damaged,
    /// The buffer is shorter than the result.
    BufferTooSmall {
        /// The result's size in bytes.
        needed: usize,
    },
}

impl fmt::Display for DecompressError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownFormat => {
                f.write_str("the data is in none of the BIOS's compressed formats")
            }
            Self::Truncated => f.write_str("the compressed data is cut short"),
            Self::Damaged => f.write_str("the compressed data is damaged"),
            Self::BufferTooSmall { needed } => write!(f, "the buffer must hold {needed} bytes"),
        }
    }
}

impl core::error::Error for DecompressError {}
