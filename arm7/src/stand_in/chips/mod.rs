//! A console as GBATEK describes it to the ARM7. Each stand-in chip panics at what would harm or
//! confuse the real one.

#![allow(missing_docs, reason = "tests look into the chips, whose fields are named after GBATEK")]

mod clock;
mod flash;
mod mcu;
mod power;
mod radio;
pub mod sd;
mod touch;

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

pub use flash::{Flash, crc, crc_from};
pub use radio::{Radio, RfChip, Transmission};
pub use touch::Pen;

use crate::{Bus, Device, Mode};

/// The first register's address, and the length of those that the drivers use all the time.
const PORTS: u32 = 0x0400_0000;
const PORT_BYTES: usize = 0x220;

/// A model, the mode that it runs in, and whether its touch chip is in the DSi's own mode.
#[derive(Clone, Copy, Debug)]
pub struct Setup(pub Device, pub Mode, pub bool);

pub const DS: Setup = Setup(Device::Ds, Mode::Ds, false);
pub const LITE: Setup = Setup(Device::DsLite, Mode::Ds, false);
pub const DSI_AS_DS: Setup = Setup(Device::Dsi, Mode::Ds, false);
pub const DSI: Setup = Setup(Device::Dsi, Mode::Dsi, true);
pub const THREE_DS: Setup = Setup(Device::ThreeDs, Mode::Dsi, true);
pub const SETUPS: [Setup; 7] = [
    DS,
    LITE,
    DSI_AS_DS,
    DSI,
    THREE_DS,
    Setup(Device::Dsi, Mode::Dsi, false),
    Setup(Device::Dsi, Mode::Ds, true),
];

pub struct Chips {
    pub setup: Setup,
    pub microseconds: u64,
    /// The registers that only hold a value, and RAM: the first registers, and then the rest.
    ports: [u8; PORT_BYTES],
    memory: BTreeMap<u32, u8>,
    /// The bytes since the serial bus's chip was selected.
    transfer: Vec<u8>,
    pub touch: touch::TouchChip,
    pub power: power::PowerChip,
    pub mcu: mcu::Mcu,
    pub flash: Flash,
    pub clock: clock::Clock,
    pub sd: sd::Controller,
    pub radio: Radio,
    /// When a frame starts by itself, in the middle of a delay.
    pub next_frame: Option<u64>,
    /// Low for X and Y, and high for the lid.
    pub keys: u32,
    /// The power chip's control register, the speakers' bias and `IE`, at each sleep.
    pub sleeps: Vec<(u8, u32, u32)>,
    /// What the ARM9 does to `IPCSYNC`'s input, given the ARM7's output.
    pub arm9: Box<dyn FnMut(u32) -> u32>,
    pub fifo: VecDeque<u32>,
    /// Whether a loader has left the SD controller open in DS mode, as nds-bootstrap must.
    pub slot_open: bool,
}

impl Chips {
    /// As a careless loader leaves them.
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            microseconds: 1000,
            ports: [0; PORT_BYTES],
            memory: BTreeMap::new(),
            transfer: Vec::new(),
            touch: touch::TouchChip::new(setup.0, setup.2),
            power: power::PowerChip::new(setup.0),
            mcu: mcu::Mcu::new(setup.0),
            flash: Flash::default(),
            clock: clock::Clock::default(),
            sd: sd::Controller::default(),
            radio: Radio::new(RfChip::Mm3218),
            next_frame: None,
            keys: 0x3F,
            sleeps: Vec::new(),
            arm9: Box::new(|_| 0),
            fifo: VecDeque::new(),
            slot_open: false,
        }
    }

    #[inline]
    pub fn peek(&self, address: u32, bytes: usize) -> u32 {
        let byte = |at: u32| {
            let port = self.ports.get(at.wrapping_sub(PORTS) as usize);
            port.or_else(|| self.memory.get(&at)).map_or(0, |&byte| u32::from(byte))
        };
        (0..bytes as u32).rfold(0, |word, at| word << 8 | byte(address + at))
    }

    #[inline]
    pub fn poke(&mut self, address: u32, bytes: &[u8]) {
        for (at, &byte) in (address..).zip(bytes) {
            match self.ports.get_mut(at.wrapping_sub(PORTS) as usize) {
                Some(port) => *port = byte,
                None => _ = self.memory.insert(at, byte),
            }
        }
    }

    /// Whether a transfer on the serial bus is still open.
    pub fn is_selected(&self) -> bool {
        !self.transfer.is_empty()
    }

    fn shift(&mut self, byte: u8) -> u8 {
        let control = self.peek(0x0400_01C0, 2);
        assert_eq!(control & 0x8400, 0x8000, "the bus must be on, for 8 bits at a time");
        self.transfer.push(byte);
        let kilohertz = 4096 >> (control & 3);
        let reply = match control >> 8 & 3 {
            0 => {
                assert!(kilohertz <= 1024);
                self.mcu.disturb(self.microseconds);
                self.power.shift(&self.transfer, self.microseconds)
            }
            1 => self.flash.shift(&self.transfer),
            2 => self.touch.shift(&self.transfer, kilohertz),
            _ => panic!("there is no fourth chip"),
        };
        if control & 0x800 == 0 {
            self.transfer.clear();
        }
        reply
    }

    /// Brings the radio up to the present, does something to it, and passes its interrupt on.
    pub fn with_radio<R>(&mut self, work: impl FnOnce(&mut Radio) -> R) -> R {
        self.radio.run_until(self.microseconds);
        let result = work(&mut self.radio);
        if self.radio.take_interrupt() {
            self.poke(0x0400_0217, &[self.peek(0x0400_0217, 1) as u8 | 1]);
        }
        result
    }

    fn reach_radio<R>(&mut self, access: impl FnOnce(&mut Radio) -> R) -> R {
        assert_eq!(self.peek(0x0400_0206, 2), 0x30, "the radio's wait states are not set");
        self.radio.is_deselected = self.setup.1 == Mode::Dsi && self.peek(0x0400_4C05, 1) & 1 == 0;
        self.with_radio(access)
    }

    fn reaches_slot(&self) -> bool {
        self.slot_open || self.setup.1 == Mode::Dsi
    }

    fn has_dsi_ports(&self) -> bool {
        matches!(self.setup.0, Device::Dsi | Device::ThreeDs)
    }
}

impl Bus for Chips {
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        match address {
            0x0400_0136 => {
                assert_eq!(self.peek(0x0400_0134, 2) & !0x100, 0x8000);
                self.keys | u32::from(self.touch.pen_line()) << 6
            }
            0x0400_0138 => self.clock.output(),
            0x0400_0180 => {
                let output = self.peek(address, 2) >> 8 & 15;
                (self.arm9)(output)
            }
            0x0400_0184 => u32::from(self.fifo.is_empty()) << 8,
            0x0410_0000 => self.fifo.pop_front().unwrap(),
            0x0400_4500 => self.mcu.data.into(),
            0x0400_4501 => self.mcu.status(),
            0x0400_4800..0x0400_4A00 if !self.reaches_slot() => 0,
            0x0400_4800..0x0400_4A00 => self.sd.read(address - 0x0400_4800, self.microseconds),
            0x0400_4C00 if self.has_dsi_ports() => 0x47,
            _ if Radio::ADDRESSES.contains(&address) => {
                self.reach_radio(|radio| radio.read(address, bytes)).into()
            }
            _ => self.peek(address, bytes),
        }
    }

    fn write(&mut self, address: u32, bytes: usize, mut value: u32) {
        match address {
            0x0400_0138 => self.clock.drive(value as u8, self.microseconds),
            0x0400_01C2 => value = self.shift(value as u8).into(),
            0x0400_0214 => value = self.peek(address, 4) & !value,
            0x0400_0206 => assert!(self.radio.is_powered, "the wait states have no power"),
            0x0400_0304 => {
                assert!(value & 2 == 0 || self.flash.is_calibrated(), "the radio must stay off");
                self.radio.set_power(value & 2 != 0);
            }
            _ if Radio::ADDRESSES.contains(&address) => {
                return self.reach_radio(|radio| radio.write(address, bytes, value as u16));
            }
            0x0400_0504 => assert!(value.abs_diff(self.peek(address, 2)) <= 1, "a click"),
            0x0400_4700 => assert!(self.has_dsi_ports()),
            0x0400_4800..0x0400_4A00 if !self.reaches_slot() => return,
            0x0400_4800..0x0400_4A00 => {}
            0x0400_4000..0x0400_5000 => assert_eq!(self.setup.1, Mode::Dsi, "{address:#x}"),
            _ => {}
        }
        match address {
            0x0400_4500 => self.mcu.data = value as u8,
            0x0400_4501 => self.mcu.control(value as u8, self.microseconds),
            0x0400_4800..0x0400_4A00 => {
                self.sd.write(address - 0x0400_4800, bytes, value, self.microseconds)
            }
            _ => self.poke(address, &value.to_le_bytes()[..bytes]),
        }
    }

    fn delay(&mut self, microseconds: u32) {
        self.microseconds += u64::from(microseconds);
        self.with_radio(|_| ());
        if let Some(due) = self.next_frame.filter(|&due| due <= self.microseconds) {
            assert_eq!(self.peek(0x0400_0214, 1) & 4, 0, "a frame was missed");
            self.poke(0x0400_0214, &[4]);
            self.next_frame = Some(due + 16_715);
        }
    }

    /// The lid opens an hour later.
    fn sleep(&mut self) {
        assert_ne!(self.keys & 0x80, 0, "nothing would wake it");
        assert!(!self.radio.is_powered, "the radio would drain the battery");
        self.sleeps.push((
            self.power.control,
            self.peek(0x0400_0504, 2),
            self.peek(0x0400_0210, 4),
        ));
        self.clock.time[4] += 1;
        self.keys &= !0x80;
    }
}
