//! GBATEK's "DSi I2C I/O Ports" and "DSi I2C Device 4Ah".

use crate::Device;

#[derive(Clone, Copy, PartialEq)]
enum Expecting {
    Start,
    Index,
    Value,
    Reader,
}

pub struct Mcu {
    pub registers: [u8; 256],
    pub data: u8,
    /// How many more times it ignores its address.
    pub deaf_for: usize,
    pub was_reset: bool,
    expecting: Expecting,
    index: usize,
    acknowledged: bool,
    busy_until: u64,
}

impl Mcu {
    pub fn new(device: Device) -> Self {
        let mut registers = [if device == Device::ThreeDs { 0xFF } else { 0x5A }; 256];
        if device != Device::ThreeDs {
            (registers[2], registers[0x41]) = (0x50, 2);
        }
        // The button interrupts, and was pressed in the menu.
        for (index, value) in [(0, 0x33), (0x10, 8), (0x11, 0), (0x12, 1), (0x20, 15), (0x70, 0)] {
            registers[index] = value;
        }
        Self {
            registers,
            data: 0,
            deaf_for: 0,
            was_reset: false,
            expecting: Expecting::Start,
            index: 0,
            acknowledged: false,
            busy_until: 0,
        }
    }

    pub fn tap_button(&mut self) {
        match self.registers[0x12] {
            0 => self.was_reset = true,
            _ => self.registers[0x10] |= 8,
        }
    }

    /// 0x180 turns of the BIOS's loop must pass before the next byte.
    pub fn disturb(&mut self, microseconds: u64) {
        self.busy_until = microseconds + 46;
    }

    pub fn status(&self) -> u32 {
        u32::from(self.acknowledged) << 4
    }

    pub fn control(&mut self, control: u8, microseconds: u64) {
        assert!(microseconds >= self.busy_until, "the chip is not ready");
        self.disturb(microseconds);
        self.acknowledged = true;
        self.expecting = match (control & !0x40, self.expecting) {
            (0x85, _) => Expecting::Start,
            (0x82, Expecting::Start) if self.deaf_for > 0 => {
                (self.deaf_for, self.acknowledged) = (self.deaf_for - 1, false);
                Expecting::Start
            }
            (0x82, Expecting::Start) if self.data == 0x4A => Expecting::Index,
            (0x82, Expecting::Value) if self.data == 0x4B => Expecting::Reader,
            (0x80, Expecting::Index) => {
                self.index = self.data.into();
                Expecting::Value
            }
            (0x80, Expecting::Value) => {
                assert!([0x11, 0x12, 0x41, 0x70].contains(&self.index), "{:#x}", self.index);
                self.registers[self.index] = self.data;
                self.was_reset |= (self.index, self.data) == (0x11, 1);
                Expecting::Value
            }
            (0xA0, Expecting::Reader) => {
                self.data = self.registers[self.index];
                self.registers[0x10] &= if self.index == 0x10 { 0 } else { 0xFF };
                Expecting::Reader
            }
            _ => panic!("{control:#x} is out of place"),
        };
    }
}
