//! GBATEK's "DS Firmware Wifi Calibration Data".

use crc::{CRC_16_ARC, Crc, NoTable};

const CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_ARC);

/// Where the checked part starts, with its length.
const START: usize = 0x2C;
const RF_TABLES: usize = 0xCE;
/// An index, and its value for each channel.
const ROW: usize = 15;

/// The start of the firmware. Nothing in it can lead a read out of it.
pub struct Calibration(pub [u8; 0x200]);

impl Calibration {
    fn byte(&self, at: usize) -> u8 {
        self.0[at % 0x200]
    }

    #[inline(never)]
    fn halfword(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.byte(at), self.byte(at + 1)])
    }

    #[inline(never)]
    fn triple(&self, at: usize) -> u32 {
        u32::from(self.halfword(at)) | u32::from(self.byte(at + 2)) << 16
    }

    /// Bit n allows channel n. There is none if any of it cannot be trusted.
    pub fn channels(&self) -> u16 {
        let end = START + usize::from(self.halfword(START));
        let (tables_end, has_room) = match self.is_one_chip() {
            true => (self.rows() + ROW * (self.baseband_rows() + self.rf_rows()), true),
            false => (0x162, self.rf_count() <= 12 && self.byte(0x41) & 0x3F == 24),
        };
        let is_whole = self.0.get(START..end).map(|all| CRC.checksum(all));
        let is_sound = is_whole == Some(self.halfword(0x2A))
            && has_room
            && tables_end <= end
            && self.rf_count() > 0
            && self.byte(0x36) & 1 == 0;
        if is_sound { self.halfword(0x3C) & 0x7FFE } else { 0 }
    }

    pub fn address(&self) -> [u8; 6] {
        core::array::from_fn(|index| self.byte(0x36 + index))
    }

    /// Whether it is GBATEK's type 3, as in a DS Lite. Type 2 has an RF9008 beside its baseband chip.
    pub fn is_one_chip(&self) -> bool {
        self.byte(0x40) == 3
    }

    /// The first value of one of 16 registers.
    pub fn port(&self, index: usize) -> u16 {
        self.halfword(0x44 + 2 * index)
    }

    pub fn baseband(&self, index: u8) -> u8 {
        self.byte(0x64 + usize::from(index))
    }

    /// For `RF_CNT`.
    pub fn rf_control(&self) -> u16 {
        (u16::from(self.byte(0x41)) + 0x80) & 0x17F
    }

    pub fn rf_count(&self) -> usize {
        self.byte(0x42).into()
    }

    /// One of the writes that set the RF chip up.
    pub fn rf(&self, index: usize) -> u32 {
        match self.is_one_chip() {
            true => one_chip_write(index as u8, self.byte(RF_TABLES + index)),
            false => self.triple(RF_TABLES + 3 * index),
        }
    }

    fn rows(&self) -> usize {
        RF_TABLES + self.rf_count() + 1
    }

    /// How many of a type 3's baseband registers depend on the channel.
    pub fn baseband_rows(&self) -> usize {
        self.byte(self.rows() - 1).into()
    }

    /// The same of its RF registers, whose rows follow.
    pub fn rf_rows(&self) -> usize {
        self.byte(0x43).into()
    }

    /// A type 3's register, and its value for a channel.
    pub fn row(&self, row: usize, channel: u8) -> (u8, u8) {
        let at = self.rows() + ROW * row;
        (self.byte(at), self.byte(at + usize::from(channel)))
    }

    /// The two writes that tune a type 2.
    pub fn frequency(&self, channel: u8) -> [u32; 2] {
        let at = 0xF2 - 6 + 6 * usize::from(channel);
        [self.triple(at), self.triple(at + 3)]
    }

    /// A type 2's gain on a channel: that of the baseband chip, and that of the RF chip.
    pub fn gains(&self, channel: u8) -> (u8, u8) {
        (self.byte(0x145 + usize::from(channel)), self.byte(0x153 + usize::from(channel)) & 0x1F)
    }
}

/// What a type 3 is sent, to write one of its RF registers.
pub fn one_chip_write(index: u8, value: u8) -> u32 {
    u32::from_le_bytes([value, index, 5, 0])
}
