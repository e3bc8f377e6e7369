//! Widening pixels.

use super::{DecompressError, start_of};

/// Widens each pixel, such as a font's from 1 bit to the 4 or 8 of a tile.
///
/// The first pixel is in a byte's lowest bits, as in a tile. Many 1-bit fonts have it in the highest:
/// [`reverse_bits`](u8::reverse_bits) turns those round. Zero stays zero, and so transparent, unless
/// you ask for [`with_offset_on_zero`](Self::with_offset_on_zero).
///
/// ```
/// use ferrids::compression::BitUnpack;
///
/// // From 1 bit to 8, with the ink in colour 5.
/// const TO_8BPP: BitUnpack = BitUnpack::new(1, 8).with_offset(4);
/// let mut row = [0; 8];
/// TO_8BPP.unpack(&[0b0000_1101], &mut row)?;
/// assert_eq!(row, [5, 0, 5, 5, 0, 0, 0, 0]);
/// # Ok::<(), ferrids::compression::DecompressError>(())
/// ```
#[doc(alias("swiUnpackBits", "TUnpackStruct", "BitUnPack"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct BitUnpack {
    source_bits: u8,
    target_bits: u8,
    offset: u32,
    /// What a zero becomes.
    zero: u32,
}

impl BitUnpack {
    /// From pixels of 1, 2, 4 or 8 bits, to pixels of as many or more: up to 8, or 16 or 32.
    ///
    /// Panics at any other width, which in a `const` fails the build.
    #[track_caller]
    pub const fn new(source_bits: u8, target_bits: u8) -> Self {
        assert!(matches!(source_bits, 1 | 2 | 4 | 8), "a packed pixel has 1, 2, 4 or 8 bits");
        assert!(
            target_bits.is_power_of_two() && source_bits <= target_bits && target_bits <= 32,
            "an unpacked pixel has 1, 2, 4, 8, 16 or 32 bits, and no fewer than a packed one"
        );
        Self { source_bits, target_bits, offset: 0, zero: 0 }
    }

    /// Adds this to each pixel that is not zero. Panics if the greatest would then not fit.
    #[track_caller]
    pub const fn with_offset(self, offset: u32) -> Self {
        let room = (u32::MAX >> (32 - self.target_bits)) - (u32::MAX >> (32 - self.source_bits));
        assert!(offset <= room, "with this offset, a pixel would not fit its unpacked width");
        Self { offset, zero: 0, ..self }
    }

    /// As [`with_offset`](Self::with_offset), but adds it to zeros too.
    #[track_caller]
    pub const fn with_offset_on_zero(self, offset: u32) -> Self {
        Self { zero: offset, ..self.with_offset(offset) }
    }

    /// The bytes that so many packed ones become.
    pub const fn unpacked_size(self, packed: usize) -> usize {
        packed.saturating_mul((self.target_bits / self.source_bits) as usize)
    }

    /// Unpacks to the start of `buffer`, and gives that part. Wide pixels are little-endian.
    pub fn unpack<'a>(
        self,
        data: &[u8],
        buffer: &'a mut [u8],
    ) -> Result<&'a mut [u8], DecompressError> {
        let out = start_of(buffer, self.unpacked_size(data.len()))?;
        let (mut at, mut pending, mut bits) = (0, 0, 0);
        for byte in data {
            for shift in (0..8).step_by(self.source_bits.into()) {
                let pixel = u32::from(byte >> shift & u8::MAX >> (8 - self.source_bits));
                pending |= if pixel == 0 { self.zero } else { pixel + self.offset } << bits;
                bits += self.target_bits;
                while bits >= 8 {
                    out[at] = pending as u8;
                    (at, pending, bits) = (at + 1, pending >> 8, bits - 8);
                }
            }
        }
        Ok(out)
    }
}
