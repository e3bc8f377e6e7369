//! GBATEK's "DS Wifi Baseband Chip" and "DS Wifi RF Chip", and the calibration that suits them.
//!
//! The values are made up, all but an RF9008's first ones. The chips work only with exactly these.

use alloc::vec::Vec;

use super::super::flash::crc_from;

/// The registers that the firmware has first values for, in its order.
pub const PORTS: [u32; 16] = [
    0x146, 0x148, 0x14A, 0x14C, 0x120, 0x122, 0x154, 0x144, 0x130, 0x132, 0x140, 0x142, 0x038,
    0x124, 0x128, 0x150,
];
pub const PORT_VALUES: [u16; 16] = [
    2, 0x17, 0x26, 0x1818, 0x48, 0x4840, 0x58, 0x42, 0x140, 0x8064, 0xE0E0, 0x2443, 3, 0x32, 0x1F4,
    0x101,
];
const RF9008: [u32; 12] = [
    0x00C007, 0x129C03, 0x141728, 0x1AE8BA, 0x1D456F, 0x23FFFA, 0x241D30, 0x280001, 0x2C0000,
    0x069C03, 0x080022, 0x0DFF6F,
];
const MM3218_REGISTERS: u8 = 0x29;

/// Which RF chip there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RfChip {
    /// Type 2, whose gain the baseband chip sets, or else one of its own registers.
    Rf9008 { has_own_gain: bool },
    /// Type 3.
    Mm3218,
}

impl RfChip {
    fn baseband(self, index: u8, channel: Option<u8>) -> u8 {
        match (index, channel, self) {
            (0x01, ..) => 0x9E,
            (0x13, Some(_), _) => 0,
            (0x35, Some(_), _) => 0x1F,
            (0x1E, Some(channel), Self::Mm3218 | Self::Rf9008 { has_own_gain: false }) => {
                0xB0 + channel
            }
            (0x26, Some(channel), Self::Mm3218) => 0x40 + channel,
            _ => index.wrapping_mul(7),
        }
    }

    fn rf_indices(self) -> core::ops::Range<u8> {
        0..if self == Self::Mm3218 { MM3218_REGISTERS } else { 12 }
    }

    fn rf(self, index: u8, channel: Option<u8>) -> u32 {
        let channel = channel.map(u32::from);
        let Self::Rf9008 { has_own_gain } = self else {
            return match (index, channel) {
                (1 | 2, Some(channel)) => 0x20 * u32::from(index) + channel,
                _ => 0xFF - u32::from(index),
            };
        };
        let first = RF9008.into_iter().find(|bits| bits >> 18 == index.into());
        let first = first.expect("it has twelve registers") & 0x3FFFF;
        match (index, channel) {
            (5 | 6, Some(channel)) => first + channel,
            (9, Some(channel)) if has_own_gain => 1 << 16 | first & 0x3FF | (8 + channel) << 10,
            (9, None) if has_own_gain => 1 << 16 | first,
            _ => first,
        }
    }

    /// The firmware's bytes from 0x2A to 0x163, which allow channels 1 to 13.
    pub fn calibration(self, address: [u8; 6]) -> Vec<u8> {
        let mut bytes = Vec::from([0, 0, 0x38, 1, 0, 6, 0, 0, 0, 0, 0, 0]);
        bytes.extend(address);
        bytes.extend([0xFE, 0x3F, 0xFF, 0xFF]);
        let is_type_3 = self == Self::Mm3218;
        bytes.extend(if is_type_3 { [3, 0x94, MM3218_REGISTERS, 2] } else { [2, 0x18, 12, 1] });
        bytes.extend(PORT_VALUES.map(u16::to_le_bytes).as_flattened());
        (0..0x69).for_each(|index| bytes.push(self.baseband(index, None)));
        bytes.push(0);
        if is_type_3 {
            self.rf_indices().for_each(|index| bytes.push(self.rf(index, None) as u8));
            bytes.push(2);
            for index in [0x1E, 0x26] {
                bytes.push(index);
                (1..=14).for_each(|channel| bytes.push(self.baseband(index, Some(channel))));
            }
            for index in [1, 2] {
                bytes.push(index);
                (1..=14).for_each(|channel| bytes.push(self.rf(index, Some(channel)) as u8));
            }
        } else {
            let mut write = |index: u8, channel| {
                let bits = u32::from(index) << 18 | self.rf(index, channel);
                bytes.extend(&bits.to_le_bytes()[..3]);
            };
            RF9008.iter().for_each(|bits| write((bits >> 18) as u8, None));
            for channel in 1..=14 {
                write(5, Some(channel));
                write(6, Some(channel));
            }
            bytes.extend(0xB1..=0xBE);
            bytes.extend(9..=22);
        }
        bytes.resize(0x164 - 0x2A, 0xFF);
        [bytes[0], bytes[1]] = crc_from(0, &bytes[2..]);
        bytes
    }
}

pub struct Tuner {
    pub chip: RfChip,
    baseband: [u8; 0x69],
    rf: [u32; 0x40],
    /// Whether bit 7 of the baseband's register 1 has risen, without which an RF9008 is deaf.
    is_rf_enabled: bool,
    /// When an RF9008's synthesizer has settled.
    locked_at: u64,
}

impl Tuner {
    pub fn new(chip: RfChip) -> Self {
        Self { chip, baseband: [0xA5; _], rf: [0x5A; _], is_rf_enabled: false, locked_at: 0 }
    }

    pub fn write_baseband(&mut self, control: u16, value: u16, now: u64) {
        assert_eq!(control >> 8, 0x50, "only a write to the baseband chip is modelled");
        let index = usize::from(control & 0xFF);
        let is_gain = index == 0x1E && (0xB1..=0xBE).contains(&value);
        assert!(!is_gain || now >= self.locked_at, "the synthesizer has not settled");
        self.is_rf_enabled |= index == 1 && value as u8 & !self.baseband[1] & 0x80 != 0;
        self.baseband[index] = value as u8;
    }

    pub fn write_rf(&mut self, control: u16, bits: u32, now: u64) {
        if self.chip == RfChip::Mm3218 {
            assert_eq!((control, bits >> 16), (0x114, 5), "it takes 20 bits, of which 5 writes");
            self.rf[bits as usize >> 8 & 0x3F] = bits & 0xFF;
        } else if self.is_rf_enabled {
            assert_eq!((control, bits >> 23), (0x18, 0), "it takes 24 bits, of which 0 writes");
            self.rf[bits as usize >> 18] = bits & 0x3FFFF;
            self.locked_at = if bits >> 18 == 6 { now + 3000 } else { self.locked_at };
        }
    }

    /// The channel, if every register of both is right for one.
    pub fn channel(&self) -> Option<u8> {
        let chip = self.chip;
        let has_rf = |index, channel| self.rf[usize::from(index)] == chip.rf(index, channel);
        let tuning = if chip == RfChip::Mm3218 { 1 } else { 5 };
        let channel = (1..=14).find(|&channel| has_rf(tuning, Some(channel)));
        let is_right = chip.rf_indices().all(|index| has_rf(index, channel))
            && (0..).zip(self.baseband).all(|(index, has)| has == chip.baseband(index, channel));
        channel.filter(|_| is_right)
    }
}
