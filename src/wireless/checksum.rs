//! One checksum, for datagrams, programs and worlds.

/// Takes a word into a checksum. Another word always gives another sum.
#[inline(always)]
pub(super) fn mix(sum: u32, word: u32) -> u32 {
    let sum = (sum ^ word).wrapping_mul(0x9E37_79B1);
    (sum ^ sum >> 15).wrapping_mul(0x9E37_79B1)
}

/// Takes bytes into a checksum by words, which is several times as fast as a CRC.
#[inline(always)]
pub(super) fn mix_bytes(sum: u32, bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks();
    let mut sum = mix(sum, bytes.len() as u32);
    for word in words {
        sum = mix(sum, u32::from_le_bytes(*word));
    }
    mix(sum, rest.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)))
}

pub(super) struct Checksum(pub(super) u32);

impl core::hash::Hasher for Checksum {
    fn finish(&self) -> u64 {
        self.0.into()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = mix_bytes(self.0, bytes);
    }

    fn write_u32(&mut self, word: u32) {
        self.0 = mix(self.0 ^ 4, word);
    }

    // These two have the same sum on the host as on a DS.
    fn write_usize(&mut self, number: usize) {
        self.write_u32(number as u32);
    }

    fn write_isize(&mut self, number: isize) {
        self.write_u32(number as u32);
    }
}
