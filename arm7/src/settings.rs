//! The user's settings, as GBATEK lays them out in the firmware.

use crc::{CRC_16_MODBUS, Crc, NoTable};

const CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);

/// The first 0x70 bytes of a settings block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(4))]
pub struct Settings(pub [u8; 0x70]);

fn halfword(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

impl Settings {
    const LANGUAGE: usize = 0x64;

    /// The newer of the firmware's two blocks, of those that are undamaged.
    pub fn newest(blocks: &[[u8; 256]; 2]) -> Option<Self> {
        let whole = |block: &[u8; 256]| CRC.checksum(&block[..0x70]) == halfword(block, 0x72);
        let count = |index: usize| halfword(&blocks[index], 0x70);
        let newer = usize::from(count(1) == count(0).wrapping_add(1) & 0x7F);
        let block = [&blocks[newer], &blocks[1 - newer]].into_iter().find(|block| whole(block))?;
        let mut settings = Self(*block.first_chunk()?);
        // Chinese is only named in an extension, which the iQue and the DSi have.
        if CRC.checksum(&block[0x74..0xFE]) == halfword(block, 0xFE) {
            settings.0[Self::LANGUAGE] = block[Self::LANGUAGE] & !7 | block[0x75] & 7;
        }
        Some(settings)
    }

    /// The nickname, in UTF-16.
    pub fn name(&self) -> impl Iterator<Item = u16> {
        let length = usize::from(halfword(&self.0, 0x1A)).min(10);
        (0..length).map(|index| halfword(&self.0, 6 + 2 * index))
    }

    /// The personal message, in UTF-16.
    pub fn message(&self) -> impl Iterator<Item = u16> {
        let length = usize::from(halfword(&self.0, 0x50)).min(26);
        (0..length).map(|index| halfword(&self.0, 0x1C + 2 * index))
    }

    /// From 0 for Japanese to 6 for Chinese.
    pub fn language(&self) -> u8 {
        self.0[Self::LANGUAGE] & 7
    }

    /// The pixel under a reading of the touch screen.
    pub fn touched_pixel(&self, [x, y]: [u16; 2]) -> [u8; 2] {
        [self.calibrated(0, x).clamp(0, 255) as u8, self.calibrated(1, y).clamp(0, 191) as u8]
    }

    /// Whether an X of zero is a place on the screen, as on an emulator. A console's panel gives it
    /// only when the pen has lifted.
    pub(crate) fn reads_zero_at_left_edge(&self) -> bool {
        self.calibrated(0, 0) >= -1
    }

    /// On the line through the two calibration points, which runs on past the screen's edges.
    fn calibrated(&self, axis: usize, reading: u16) -> i32 {
        let [(reading_1, pixel_1), (reading_2, pixel_2)] = [0x58, 0x5E].map(|at| {
            (i32::from(halfword(&self.0, at + 2 * axis)), i32::from(self.0[at + 4 + axis]))
        });
        let offset = (i32::from(reading) - reading_1) * (pixel_2 - pixel_1);
        // The firmware counts pixels from 1. A point at 0 is an emulator's, which counts from 0.
        match (offset * 2).checked_div(reading_2 - reading_1) {
            Some(halves) => ((halves + 1) >> 1) + (pixel_1 - 1).max(0),
            None => i32::from(reading) >> 4,
        }
    }
}
