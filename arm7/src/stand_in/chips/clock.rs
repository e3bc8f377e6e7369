//! GBATEK's "DS Real-Time Clock".

use alloc::vec::Vec;

pub struct Clock {
    /// As the chip holds it: year, month, day, weekday, hour, minute and second.
    pub time: [u8; 7],
    pub status: [u8; 2],
    pub frequency: u8,
    lines: u8,
    changed_at: u64,
    command: u8,
    bits: usize,
    received: Vec<u8>,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            time: [0x26, 0x12, 0x31, 4, 0x03, 0x59, 0x08],
            status: [0b10, 0],
            frequency: 0,
            lines: 0,
            changed_at: 0,
            command: 0,
            bits: 0,
            received: Vec::new(),
        }
    }
}

impl Clock {
    /// Moves the time on, as it does when it counts 24 hours.
    pub fn count_second(&mut self) {
        assert_ne!(self.status[0] & 2, 0, "counting 12 hours is not modelled");
        self.time[4] &= 0x3F;
        let mut time = self.time.map(|bcd| bcd - 6 * (bcd >> 4));
        let days = match time[1] {
            2 => 28 + u8::from(time[0] % 4 == 0),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if time[4..] == [23, 59, 59] {
            time[3] = (time[3] + 1) % 7;
        }
        for (at, first, last) in
            [(6, 0, 59), (5, 0, 59), (4, 0, 23), (2, 1, days), (1, 1, 12), (0, 0, 99)]
        {
            let carries = time[at] >= last;
            time[at] = if carries { first } else { time[at] + 1 };
            if !carries {
                break;
            }
        }
        self.set(time);
    }

    /// From plain numbers.
    pub fn set(&mut self, time: [u8; 7]) {
        self.time = time.map(|value| value + 6 * (value / 10));
        self.time[4] |= u8::from(time[4] >= 12) << 6;
    }

    /// Whether its interrupt line falls once a second.
    pub fn signals_seconds(&self) -> bool {
        self.status[1] & 0b1011 == 1 && self.frequency & 0x1F == 1
    }

    pub fn drive(&mut self, lines: u8, microseconds: u64) {
        assert_eq!(lines & 0x60, 0x60, "the clock and the select must be outputs");
        assert!(microseconds - self.changed_at >= 5);
        if lines & 4 == 0 {
            if self.bits > 0 {
                let length = self.register().len();
                assert_eq!(self.bits, 8 + 8 * length, "a part of a register");
                self.store();
            }
            (self.command, self.bits) = (0, 0);
        } else if self.lines & 4 == 0 {
            assert_eq!(self.lines & lines & 2, 2, "the clock must be high at the start");
        } else if lines & !self.lines & 2 != 0 {
            let is_input = self.bits < 8 || self.command & 0x80 == 0;
            assert_eq!(lines & 0x10 != 0, is_input, "the data line points the wrong way");
            if self.bits < 8 {
                self.command |= (lines & 1) << self.bits;
            } else if is_input {
                self.received.resize(self.bits / 8, 0);
                self.received[self.bits / 8 - 1] |= (lines & 1) << (self.bits % 8);
            }
            self.bits += 1;
        }
        (self.lines, self.changed_at) = (lines, microseconds);
    }

    fn register(&mut self) -> &mut [u8] {
        assert_eq!(self.command & 15, 0b0110, "the fixed code");
        match self.command >> 4 & 7 {
            0 => &mut self.status[..1],
            4 => &mut self.status[1..],
            2 => &mut self.time,
            1 if self.status[1] & 4 == 0 => core::slice::from_mut(&mut self.frequency),
            other => panic!("register {other} is the menu's"),
        }
    }

    fn store(&mut self) {
        let received = core::mem::take(&mut self.received);
        if !received.is_empty() {
            self.register().copy_from_slice(&received);
        }
        assert_eq!((self.status[0] & 1, self.status[1] & 0x80), (0, 0), "a reset, or test mode");
    }

    pub fn output(&mut self) -> u32 {
        let Some(bit) = self.bits.checked_sub(9) else { return 0 };
        u32::from(self.register()[bit / 8] >> (bit % 8) & 1)
    }
}
