//! GBATEK's "DS Real-Time Clock".

pub struct Clock {
    /// As the chip holds it: year, month, day, weekday, hour, minute and second.
    pub time: [u8; 7],
    lines: u8,
    changed_at: u64,
    command: u8,
    bits: usize,
}

impl Default for Clock {
    fn default() -> Self {
        let time = [0x26, 0x12, 0x31, 4, 0x03, 0x59, 0x08];
        Self { time, lines: 0, changed_at: 0, command: 0, bits: 0 }
    }
}

impl Clock {
    pub fn drive(&mut self, lines: u8, microseconds: u64) {
        assert_eq!(lines & 0x60, 0x60, "the clock and the select must be outputs");
        assert!(microseconds - self.changed_at >= 5);
        if lines & 4 == 0 {
            (self.command, self.bits) = (0, 0);
        } else if self.lines & 4 == 0 {
            assert_eq!(self.lines & lines & 2, 2, "the clock must be high at the start");
        } else if lines & !self.lines & 2 != 0 {
            assert_eq!(lines & 0x10 != 0, self.bits < 8, "the data line points the wrong way");
            if self.bits < 8 {
                self.command |= (lines & 1) << self.bits;
            }
            self.bits += 1;
        }
        (self.lines, self.changed_at) = (lines, microseconds);
    }

    pub fn output(&self) -> u32 {
        let Some(bit) = self.bits.checked_sub(9) else { return 0 };
        assert_eq!(self.command, 0b1010_0110, "a read of the date and time");
        u32::from(self.time[bit / 8] >> (bit % 8) & 1)
    }
}
