//! The DSi's SD controller as GBATEK describes it, with a card in its slot and the eMMC selected.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

const PRESENT: u32 = 1 << 5;
const UNLOCKED: u32 = 1 << 7;
const CRC_ERROR: u32 = 1 << 17;
const NO_RESPONSE: u32 = 1 << 22;
const ADDRESS: u32 = 0xB368_0000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Version 1, which does not know CMD8.
    Old,
    Standard,
    HighCapacity,
}

/// With the numbers that the card's status gives them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Idle = 0,
    Ready = 1,
    Identified = 2,
    StandBy = 3,
    Transfer = 4,
    Sending = 5,
    Receiving = 6,
    Programming = 7,
}

pub struct Card {
    pub kind: Kind,
    pub locked: bool,
    pub state: State,
    pub sectors: BTreeMap<u32, Vec<u32>>,
    /// This sector gives a checksum error.
    pub bad_sector: Option<u32>,
    /// How long each block takes.
    pub microseconds: u64,
    wide: bool,
    application: bool,
    ready_at: u64,
}

impl Card {
    pub fn new(kind: Kind) -> Self {
        let (state, sectors) = (State::Idle, BTreeMap::new());
        let (locked, wide, application) = (false, false, false);
        Self {
            kind,
            locked,
            state,
            sectors,
            bad_sector: None,
            microseconds: 70,
            wide,
            application,
            ready_at: 0,
        }
    }
}

pub struct Controller {
    pub card: Option<Card>,
    /// Whether the port stays at the eMMC, whatever is written.
    pub stuck: bool,
    registers: BTreeMap<u32, u32>,
    flags: u32,
    clock_since: u64,
    fifo: VecDeque<u32>,
    /// The next sector, how many are left, and when the next moves.
    transfer: (u32, u32, u64),
}

impl Default for Controller {
    fn default() -> Self {
        let registers = BTreeMap::from([(0x02, 1), (0x24, 0x100), (0x28, 0x40EE)]);
        Self {
            card: None,
            stuck: false,
            registers,
            flags: 5,
            clock_since: 0,
            fifo: VecDeque::new(),
            transfer: (0, 0, 0),
        }
    }
}

impl Controller {
    fn get(&self, offset: u32) -> u32 {
        *self.registers.get(&offset).unwrap_or(&0)
    }

    /// Moves a block between the card and the FIFO, if it is time.
    fn run(&mut self, now: u64) {
        let (Some(card), (sector, left, due)) = (&mut self.card, &mut self.transfer) else {
            return;
        };
        match card.state {
            _ if now < *due || self.flags & CRC_ERROR != 0 => return,
            State::Programming => return card.state = State::Transfer,
            State::Sending | State::Receiving if card.bad_sector == Some(*sector) => {
                return self.flags |= CRC_ERROR | 4;
            }
            State::Sending if self.fifo.is_empty() => {
                self.fifo.extend(card.sectors.get(sector).unwrap_or(&vec![0; 128]));
            }
            State::Receiving if self.fifo.len() == 128 => {
                card.sectors.insert(*sector, self.fifo.drain(..).collect());
            }
            _ => return,
        }
        (*sector, *left, *due) = (*sector + 1, *left - 1, now + card.microseconds);
        if *left == 0 {
            // Before the last block has been taken from the FIFO.
            self.flags |= 4;
            card.state =
                if card.state == State::Sending { State::Transfer } else { State::Programming };
        }
    }

    pub fn read(&mut self, offset: u32, now: u64) -> u32 {
        self.run(now);
        match offset {
            0x02 => self.get(offset) | 0x200,
            0x1C => {
                let switches = |card: &Card| PRESENT | if card.locked { 0 } else { UNLOCKED };
                self.flags | self.card.as_ref().map_or(0, switches)
            }
            0x100 => u32::from(self.fifo.len() == 128) << 8 | u32::from(!self.fifo.is_empty()) << 9,
            0x10C => self.fifo.pop_front().expect("the FIFO is empty"),
            _ => self.get(offset),
        }
    }

    pub fn write(&mut self, offset: u32, bytes: usize, value: u32, now: u64) {
        assert_eq!(bytes, if matches!(offset, 0x04 | 0x1C | 0x20 | 0x10C) { 4 } else { 2 });
        match offset {
            0x00 => match self.command(value, now) {
                Some(response) => _ = (self.registers.insert(0x0C, response), self.flags |= 1),
                None => self.flags |= NO_RESPONSE | 1,
            },
            0x02 if self.stuck => return,
            0x02 => assert_eq!(value & 1, 0, "the eMMC was selected"),
            0x1C => self.flags &= value,
            0x24 => self.clock_since = now,
            0xE0 if value & 1 == 0 => {
                self.flags = 0;
                self.registers.extend([(0x08, 0), (0x24, self.get(0x24) & 0xFF), (0x28, 0x40EE)]);
            }
            0x100 if value & 0x400 != 0 => self.fifo.clear(),
            0x10C => {
                assert!(self.fifo.len() < 128, "the FIFO is full");
                self.fifo.push_back(value);
            }
            _ => {}
        }
        self.registers.insert(offset, value);
    }

    fn command(&mut self, command: u32, now: u64) -> Option<u32> {
        use State::*;
        assert_eq!(self.get(0x02) & 1, 0, "a command went to the eMMC");
        let (argument, clock, blocks) = (self.get(0x04), self.get(0x24), self.get(0x0A));
        let setup = [0x08, 0x26, 0x104, 0xD8, 0x100].map(|offset| self.get(offset) & 0x3FF);
        let wide = self.get(0x28) & 0x8000 == 0;
        let card = self.card.as_mut()?;
        let (index, application) = (command & 63, core::mem::take(&mut card.application));
        assert_ne!(clock & 0x100, 0, "the clock is off");
        // Until it has an address, a card hears nothing over 400 kHz.
        if card.state as u8 <= 2 && clock & 0xFF < 0x20 {
            return None;
        }
        // The kind of response and of data, from the SD specification's table of commands.
        let kind = match index {
            0 => 0x03,
            2 => 0x06,
            7 | 12 => 0x05,
            18 => 0x3C,
            25 => 0x2C,
            41 => 0x07,
            _ => 0x04,
        };
        assert_eq!(command >> 8, kind, "CMD{index}");
        let (status, addressed) = ((card.state as u32) << 9, argument == ADDRESS);
        let (state, response) = match (index, application, card.state) {
            (1, ..) => panic!("an eMMC would answer CMD1"),
            (0, ..) => {
                assert!(now - self.clock_since >= 283, "a card needs 74 clocks first");
                (card.wide, card.ready_at) = (false, now + 50_000);
                (Idle, 0)
            }
            (8, false, Idle) if card.kind != Kind::Old => (Idle, argument),
            (55, _, state) if addressed || state == Idle => {
                card.application = true;
                (state, status)
            }
            (41, true, Idle) => {
                let high = card.kind == Kind::HighCapacity;
                assert!(card.kind != Kind::Old || argument >> 30 == 0);
                let ready = now >= card.ready_at && (!high || argument >> 30 == 1);
                if ready { (Ready, 0x80FF_8000 | u32::from(high) << 30) } else { (Idle, 0xFF_8000) }
            }
            (2, false, Ready) => (Identified, 0),
            (3, false, Identified) => (StandBy, ADDRESS | 0x500),
            (7, false, StandBy) if addressed => (Transfer, status),
            (6, true, Transfer) => {
                card.wide = argument == 2;
                (Transfer, status)
            }
            (42, true, Transfer) | (16, false, Transfer) => (Transfer, status),
            (13, false, state) if addressed && state as u8 > 2 => (state, status),
            (12, false, Sending | Receiving) => (Transfer, status),
            (18 | 25, false, Transfer) => {
                assert_eq!((setup, wide), ([0x100, 512, 512, 2, 2], card.wide));
                assert!(index == 18 || !card.locked, "the switch is at Lock");
                let unit = if card.kind == Kind::HighCapacity { 1 } else { 512 };
                assert_eq!(argument % unit, 0);
                self.transfer = (argument / unit, blocks, now + card.microseconds);
                (if index == 18 { Sending } else { Receiving }, status)
            }
            _ => return None,
        };
        card.state = state;
        Some(response)
    }
}
