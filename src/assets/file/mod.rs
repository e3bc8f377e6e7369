//! The formats that the tool writes and the console reads. docs/formats.md describes them.

#[cfg(heap)]
pub(crate) mod decode;
pub mod index;

/// The first word of every asset file.
pub const MAGIC: u32 = u32::from_le_bytes(*b"FRAS");
/// The version of the container, and of every kind's fields.
pub const VERSION: u32 = 1;
/// How many bytes are compressed as one block, and loaded as one step.
pub const BLOCK: usize = 4096;
/// How far back a compressed block can refer.
pub const WINDOW: usize = 32 * 1024;
/// The address that the linker gives to the first asset file. Nothing is mapped there.
pub const LINK_ADDRESS: usize = 0x8000_0000;
/// The words of samples in a sector of a stream, after its checksum and its count.
pub const STREAM_WORDS: usize = 126;

/// What an asset file starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub kind: [u8; 4],
    pub compressed: bool,
    /// Of the body, unpacked.
    pub bytes: u32,
    /// Of the body, unpacked.
    pub checksum: u32,
}

impl Header {
    pub const BYTES: usize = 32;

    pub fn to_words(self) -> [u32; 8] {
        let kind = u32::from_le_bytes(self.kind);
        [MAGIC, VERSION, kind, self.compressed.into(), self.bytes, self.checksum, 0, 0]
    }

    pub fn from_words(words: [u32; 8]) -> Option<Self> {
        let [MAGIC, VERSION, kind, packing @ 0..=1, bytes, checksum, 0, 0] = words else {
            return None;
        };
        Some(Self { kind: kind.to_le_bytes(), compressed: packing == 1, bytes, checksum })
    }
}

/// Continues a checksum, which starts from [`MAGIC`]. Each step can be undone, so a change to any one
/// word always shows. It takes a word where a CRC takes a byte, and needs no table in the cache.
pub fn checksum(so_far: u32, words: &[u32]) -> u32 {
    words.iter().fold(so_far, |sum, word| (sum.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1))
}
