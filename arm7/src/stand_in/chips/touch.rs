//! GBATEK's "DS Touch Screen Controller" and "DSi Touchscreen Access".

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use crate::Device;

/// The panel's readings.
#[derive(Clone, Copy, Default)]
pub struct Pen {
    pub x: u16,
    pub y: u16,
    pub z1: u16,
    pub z2: u16,
}

#[derive(Default)]
pub struct TouchChip {
    imitating: bool,
    native: bool,
    pen: Option<Pen>,
    /// Readings that replace the next ones of X.
    pub stray_x: VecDeque<u16>,
    /// The pen lifts after so many more conversions.
    pub lifts_after: Option<usize>,
    /// The microphone's reading, in the DS's mode.
    pub auxiliary: u16,
    /// Its bias, gain, converter and mute, in the DSi's.
    pub microphone: [u8; 4],
    result: u16,
    pen_line_enabled: bool,
    page: u8,
    /// Page 3.
    scanner: Vec<u8>,
    changed: bool,
}

impl TouchChip {
    pub fn new(device: Device, native: bool) -> Self {
        let imitating = matches!(device, Device::Dsi | Device::ThreeDs) && !native;
        let mut scanner = vec![0; 128];
        // Stopped, and left on the page of the sound's volume.
        scanner[2] = 0x80;
        Self { imitating, native, scanner, ..Self::default() }
    }

    pub fn press(&mut self, pen: Option<Pen>) {
        self.changed |= self.pen.is_some() != pen.is_some();
        self.pen = pen;
    }

    /// `EXTKEYIN`'s bit 6, which is always low in the DSi's own mode.
    pub fn pen_line(&self) -> bool {
        !(self.native || self.pen_line_enabled && self.pen.is_some())
    }

    pub fn shift(&mut self, transfer: &[u8], kilohertz: u32) -> u8 {
        if self.native {
            return self.register_access(transfer);
        }
        assert!(kilohertz <= 2048);
        match *transfer {
            [command] if command & 0x80 != 0 => {
                assert_eq!(command & 8, 0, "only conversions of 12 bits are modelled");
                self.pen_line_enabled = command & 1 == 0;
                assert_ne!(command & 0x74, 0x60, "a DS Lite's microphone is single-ended");
                self.result = self.convert(command >> 4 & 7);
                0
            }
            [0x80..=0xFF, 0] => (self.result >> 5) as u8,
            [0x80..=0xFF, 0, 0] => (self.result << 3) as u8,
            _ => 0,
        }
    }

    fn convert(&mut self, channel: u8) -> u16 {
        self.lifts_after = match self.lifts_after {
            Some(0) => self.pen.take().and(None),
            left => left.map(|left| left - 1),
        };
        let pen = self.pen.unwrap_or(Pen { x: 0, y: 0xFFF, z1: 0, z2: 0xFFF });
        match channel {
            1 => pen.y,
            5 => self.stray_x.pop_front().unwrap_or(pen.x),
            6 => self.auxiliary,
            _ if self.imitating => 0xFFF,
            3 => pen.z1,
            4 => pen.z2,
            _ => 0x2E0,
        }
    }

    fn is_scanning(&self) -> bool {
        let scanner = &self.scanner;
        scanner[2] == 0x18 && scanner[3] & 0xBC == 0x88 && scanner[0x0E] & 0xF8 == 0xA8
    }

    fn register_access(&mut self, transfer: &[u8]) -> u8 {
        let [command, .., value] = *transfer else { return 0 };
        let index = usize::from(command >> 1) + transfer.len() - 2;
        let down = self.pen.is_some() && self.is_scanning();
        match (self.page, index, command & 1 == 0) {
            (_, 0, true) => self.page = value,
            (3, _, true) => self.scanner[index] = value,
            (1, 0x2E | 0x2F, true) => self.microphone[index - 0x2E] = value,
            (0, 0x51 | 0x52, true) => self.microphone[index - 0x51 + 2] = value,
            (page, _, true) => panic!("a write to register {index:#x} of page {page:#x}"),
            (3, 0x09, _) => return if down { 0x80 } else { 0x40 },
            (3, 0x0E, _) => return self.scanner[index] | if down { 0 } else { 3 },
            (3, ..) => return self.scanner[index],
            (0xFC, 1..=40, _) if index.is_multiple_of(2) => return self.result as u8,
            (0xFC, 1..=40, _) => {
                let value = self.convert([5, 1, 3, 4][index / 10]);
                let released = if self.pen.is_some() { 0 } else { 0x7000 };
                self.result =
                    value | released | u16::from(core::mem::take(&mut self.changed)) << 15;
                return (self.result >> 8) as u8;
            }
            _ => return 0xFF,
        }
        0
    }
}
