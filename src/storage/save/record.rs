//! The bytes of a save. docs/formats.md describes them.

use crate::storage::StorageError;

const MAGIC: [u8; 8] = *b"ferrsave";
const FORMAT: u16 = 1;
static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// What comes before the value.
#[derive(Clone, Copy)]
pub(super) struct Header {
    format: u16,
    /// The game's version of the value, or `None` in a slot that was erased.
    version: Option<u32>,
    /// One more at each save.
    pub(super) sequence: u32,
    pub(super) length: u32,
    checksum: u32,
}

impl Header {
    pub(super) const SIZE: usize = 32;

    pub(super) fn new(version: Option<u32>, sequence: u32, value: &[u8]) -> Self {
        Self {
            format: FORMAT,
            version,
            sequence,
            length: value.len() as u32,
            checksum: CRC.checksum(value),
        }
    }

    pub(super) fn parse(bytes: &[u8; Self::SIZE]) -> Option<Self> {
        let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
        (bytes.starts_with(&MAGIC) && word(7) == CRC.checksum(&bytes[..28])).then(|| Self {
            format: word(2) as u16,
            version: (word(2) >> 16 != 0).then(|| word(3)),
            sequence: word(4),
            length: word(5),
            checksum: word(6),
        })
    }

    pub(super) fn to_bytes(self) -> [u8; Self::SIZE] {
        let kind = u32::from(self.version.is_some()) << 16 | u32::from(self.format);
        let words = [kind, self.version.unwrap_or(0), self.sequence, self.length, self.checksum];
        let mut bytes = [0; Self::SIZE];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..28].copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
        let checksum = CRC.checksum(&bytes[..28]);
        bytes[28..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    pub(super) fn describes(&self, value: &[u8]) -> bool {
        CRC.checksum(value) == self.checksum
    }

    pub(super) fn version(&self) -> Result<Option<u32>, StorageError> {
        (self.format == FORMAT).then_some(self.version).ok_or(StorageError::SaveVersion)
    }
}
