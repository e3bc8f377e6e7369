//! GBATEK's "DS Firmware Serial Flash Memory" and "DS Firmware User Settings".

use alloc::vec;
use alloc::vec::Vec;

use super::RfChip;

pub fn crc(bytes: &[u8]) -> [u8; 2] {
    crc_from(0xFFFF, bytes)
}

pub fn crc_from(first: u16, bytes: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| crc >> 1 ^ if crc & 1 == 1 { 0xA001 } else { 0 };
    bytes.iter().fold(first, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift)).to_le_bytes()
}

pub struct Flash(pub Vec<u8>);

/// Where the newer block of the user's settings is.
const SETTINGS: usize = 0x1_FF00;

impl Default for Flash {
    /// In German, with every other setting erased.
    fn default() -> Self {
        Self::with(|block| block[0x64] = 3)
    }
}

impl Flash {
    /// In English and in blue, for Player, who was born on 15 June. Any number but 0 follows the name, and
    /// each ends the radio's address.
    pub fn of_a_player(number: u8) -> Self {
        let name = if number == 0 { "Player".into() } else { alloc::format!("Player {number}") };
        let mut flash = Self::with(|block| {
            block[..0x6C].fill(0);
            block[..5].copy_from_slice(&[5, 0, 11, 6, 15]);
            for (at, letter) in (6..).step_by(2).zip(name.bytes()) {
                block[at] = letter;
                block[0x1A] += 1;
            }
            block[0x64..0x67].copy_from_slice(&[0x11, 0xFC, 26]);
        });
        flash.calibrate(RfChip::Mm3218, [2, 0, 0, 0, 0, number]);
        flash
    }

    /// Writes the calibration for a radio.
    pub fn calibrate(&mut self, chip: RfChip, address: [u8; 6]) {
        self.0[0x2A..0x164].copy_from_slice(&chip.calibration(address));
    }

    pub(super) fn is_calibrated(&self) -> bool {
        self.0[0x2A..0x2C] == crc_from(0, &self.0[0x2C..0x164])
    }

    /// A DSi's size, with the panel's calibration.
    fn with(settings: impl FnOnce(&mut [u8])) -> Self {
        let mut bytes = vec![0xFF; 0x2_0000];
        bytes[0x20..0x22].copy_from_slice(&(((SETTINGS - 0x100) / 8) as u16).to_le_bytes());
        let block = &mut bytes[SETTINGS..];
        settings(block);
        for (at, [x, y]) in [(0x58, [31, 31]), (0x5E, [223, 159])] {
            let readings = Self::readings([x, y]).map(u16::to_le_bytes);
            block[at..at + 4].copy_from_slice(readings.as_flattened());
            [block[at + 4], block[at + 5]] = [x + 1, y + 1];
        }
        [block[0x72], block[0x73]] = crc(&block[..0x70]);
        Self(bytes)
    }

    /// What the panel that it is calibrated for reads at a pixel.
    pub fn readings([x, y]: [u8; 2]) -> [u16; 2] {
        [300 + 14 * u16::from(x), 200 + 19 * u16::from(y.min(191))]
    }

    pub fn shift(&self, transfer: &[u8]) -> u8 {
        assert_eq!(transfer[0], 3, "anything but a read could ruin the firmware");
        let [_, high, middle, low, _, ref more @ ..] = *transfer else { return 0 };
        let address = u32::from_be_bytes([0, high, middle, low]) as usize + more.len();
        self.0[address % self.0.len()]
    }
}
