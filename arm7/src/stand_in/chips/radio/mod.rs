//! GBATEK's "DS Wifi" chapters, as far as broadcast data frames need them. Time is in microseconds.

mod air;
mod tuner;

use alloc::vec::Vec;
use core::ops::Range;

pub use air::Transmission;
pub use tuner::RfChip;
use tuner::Tuner;

const MODE_RST: u32 = 0x004;
const IF: u32 = 0x010;
const IE: u32 = 0x012;
const MACADDR: u32 = 0x018;
const BSSID: u32 = 0x020;
const RXCNT: u32 = 0x030;
const POWER_US: u32 = 0x036;
const POWER_TX: u32 = 0x038;
const POWERSTATE: u32 = 0x03C;
const POWERFORCE: u32 = 0x040;
const RXBUF_BEGIN: u32 = 0x050;
const RXBUF_END: u32 = 0x052;
const RXBUF_WRCSR: u32 = 0x054;
const RXBUF_WR_ADDR: u32 = 0x056;
const RXBUF_READCSR: u32 = 0x05A;
const TXBUF_BEACON: u32 = 0x080;
const TXBUF_LOC1: u32 = 0x0A0;
const TXREQ_RESET: u32 = 0x0AC;
const TXREQ_SET: u32 = 0x0AE;
const TXREQ_READ: u32 = 0x0B0;
const TXBUF_RESET: u32 = 0x0B4;
const TXBUSY: u32 = 0x0B6;
const RXFILTER: u32 = 0x0D0;
const RX_LEN_CROP: u32 = 0x0DA;
const RXFILTER2: u32 = 0x0E0;
const US_COUNTCNT: u32 = 0x0E8;
const US_COMPARECNT: u32 = 0x0EA;
const US_COUNT0: u32 = 0x0F8;
const POST_BEACON: u32 = 0x134;
const BB_CNT: u32 = 0x158;
const BB_WRITE: u32 = 0x15A;
const BB_BUSY: u32 = 0x15E;
const BB_MODE: u32 = 0x160;
const BB_POWER: u32 = 0x168;
const RF_DATA2: u32 = 0x17C;
const RF_DATA1: u32 = 0x17E;
const RF_BUSY: u32 = 0x180;
const RF_CNT: u32 = 0x184;
const TX_HDR_CNT: u32 = 0x194;
const RF_STATUS: u32 = 0x214;
const RAM_DISABLE: u32 = 0x220;

/// The places of frames to send, in the order of their bits: `LOC1`, `CMD`, `LOC2` and `LOC3`.
const SLOTS: [u32; 4] = [TXBUF_LOC1, 0x090, 0x0A4, 0x0A8];
const ASLEEP: u16 = 1 << 9;
/// The values of `RF_STATUS`.
const LISTENING: u16 = 1;
const IDLE: u16 = 9;

pub struct Radio {
    /// By their offsets, in halfwords.
    pub ports: [u16; 0x180],
    pub ram: Vec<u16>,
    tuner: Tuner,
    now: u64,
    /// Its bit in `POWCNT2`.
    pub is_powered: bool,
    /// Whether a DSi's pin has given the board to the newer radio, which stops this one's clock.
    pub is_deselected: bool,
    /// A fault: its serial ports stay busy.
    pub is_stuck: bool,
    /// The channel is never clear.
    pub is_jammed: bool,
    /// When the clock and the baseband chip were started, and when the last serial transfer was.
    clocked_at: u64,
    woken_at: u64,
    shifted_at: u64,
    /// When `POST_BEACON` runs out.
    dozes_at: u64,
    /// When the frame that it is sending ends.
    sent_at: Option<u64>,
    sequence: u16,
    has_interrupted: bool,
    /// The frames that it has finished sending.
    pub sent: Vec<Transmission>,
}

impl Radio {
    pub const ADDRESSES: Range<u32> = 0x0480_0000..0x0481_0000;

    /// With rubbish in its RAM and its registers, as a loader that had it on may leave them.
    pub fn new(chip: RfChip) -> Self {
        let mut radio = Self {
            ports: [0xDEAF; _],
            ram: alloc::vec![0xA55A; 0x1000],
            tuner: Tuner::new(chip),
            now: 0,
            is_powered: false,
            is_deselected: false,
            is_stuck: false,
            is_jammed: false,
            clocked_at: u64::MAX,
            woken_at: u64::MAX,
            shifted_at: 0,
            dozes_at: 0,
            sent_at: None,
            sequence: 0,
            has_interrupted: false,
            sent: Vec::new(),
        };
        radio.set(POWER_US, 0);
        radio.set(POWERSTATE, 0);
        radio
    }

    fn get(&self, port: u32) -> u16 {
        self.ports[port as usize / 2]
    }

    fn set(&mut self, port: u32, value: u16) {
        self.ports[port as usize / 2] = value;
    }

    /// Sets `IF` or `IE`. It interrupts only as the flags that both have stop being none.
    fn set_flags(&mut self, port: u32, value: u16) {
        let was_quiet = self.get(IF) & self.get(IE) == 0;
        self.set(port, value);
        self.has_interrupted |= was_quiet && self.get(IF) & self.get(IE) != 0;
    }

    /// Whether it has interrupted since the last call.
    pub fn take_interrupt(&mut self) -> bool {
        core::mem::take(&mut self.has_interrupted)
    }

    fn has_clock(&self) -> bool {
        self.get(POWER_US) & 1 == 0 && !self.is_deselected
    }

    /// Sets its bit in `POWCNT2`, which does not reach the clock or the two chips.
    pub fn set_power(&mut self, on: bool) {
        let is_at_rest = self.get(POWER_US) & 1 == 1 && self.get(BB_POWER) == 0x800D;
        assert!(on || !self.is_powered || is_at_rest, "the radio would go on drawing power");
        assert!(on || self.sent_at.is_none(), "a DSi would send no more");
        self.is_powered = on;
    }

    /// When it next does something by itself.
    pub fn next_event(&self) -> Option<u64> {
        self.sent_at
    }

    pub fn run_until(&mut self, now: u64) {
        self.now = now;
        if self.sent_at.take_if(|at| *at <= now).is_some() {
            self.finish_sending();
        }
        if self.get(US_COUNTCNT) & 1 == 1 && now >= self.dozes_at && self.get(POWER_TX) & 2 == 0 {
            self.doze();
        }
    }

    fn doze(&mut self) {
        self.set(POWERSTATE, ASLEEP);
        self.set(RF_STATUS, IDLE);
    }

    /// Gives the halfword of RAM at an address, or else the register.
    fn decode(&self, address: u32, bytes: usize) -> Result<usize, u32> {
        assert!(self.is_powered, "the radio has no power");
        assert!(bytes == 2 && address & 1 == 0, "the radio takes halfwords, and ignores a byte");
        match address & 0xFFFF {
            offset @ 0x4000..0x5F60 => {
                assert_eq!(self.get(RAM_DISABLE), 0, "the radio's RAM is locked");
                Ok((offset as usize - 0x4000) / 2)
            }
            offset @ 0x8000..0x8300 => Err(offset - 0x8000),
            _ => panic!("{address:#x} is a mirror, or the radio's own"),
        }
    }

    pub fn read(&mut self, address: u32, bytes: usize) -> u16 {
        match self.decode(address, bytes) {
            Ok(index) => self.ram[index],
            // The flag rises late.
            Err(BB_BUSY | RF_BUSY) => {
                (self.is_stuck || (2..8).contains(&(self.now - self.shifted_at))).into()
            }
            Err(US_COUNT0) if self.has_clock() && self.get(US_COUNTCNT) & 1 == 1 => self.now as u16,
            Err(port) => self.get(port),
        }
    }

    pub fn write(&mut self, address: u32, bytes: usize, value: u16) {
        let port = match self.decode(address, bytes) {
            Ok(index) => return self.ram[index] = value,
            Err(port) => port,
        };
        let (before, now) = (self.get(port), self.now);
        match port {
            IF => return self.set_flags(IF, before & !value),
            IE => return self.set_flags(IE, value),
            RXBUF_WRCSR | TXREQ_READ | TXBUSY => panic!("{port:#x} can only be read"),
            POWERSTATE => {
                let can_wake = self.has_clock() && self.get(MODE_RST) & 1 == 1;
                if value & 2 != 0 && before == ASLEEP && can_wake && self.get(POWERFORCE) != 0x8001
                {
                    self.set(POWERSTATE, 0);
                    self.set(RF_STATUS, LISTENING);
                }
            }
            BB_MODE if self.get(BB_POWER) >> 15 == 1 => {}
            _ => self.set(port, value),
        }
        match port {
            MODE_RST if value & 0x4000 != 0 => {
                (MACADDR..BSSID + 6).step_by(2).for_each(|port| self.set(port, 0));
                let reset = [(RXBUF_BEGIN, 0x4000), (RXBUF_END, 0x4800), (RXFILTER, 0x401)];
                reset.into_iter().for_each(|(port, value)| self.set(port, value));
            }
            MODE_RST if value & !before & 1 == 1 => self.set(RF_STATUS, IDLE),
            RXCNT if value & 1 == 1 => self.set(RXBUF_WRCSR, self.get(RXBUF_WR_ADDR)),
            POWER_US if value & 1 == 1 => {
                (self.clocked_at, self.tuner) = (u64::MAX, Tuner::new(self.tuner.chip));
            }
            POWER_US if before & 1 == 1 => self.clocked_at = now,
            POWERFORCE if value == 0x8001 => self.doze(),
            POWERFORCE => assert_eq!(value, 0, "forcing the power on confuses the radio"),
            TXREQ_SET => self.set(TXREQ_READ, self.get(TXREQ_READ) | value & 15),
            TXREQ_RESET => self.set(TXREQ_READ, self.get(TXREQ_READ) & !value),
            TXBUF_RESET => {
                for (bit, slot) in SLOTS.into_iter().enumerate() {
                    self.set(slot, self.get(slot) & !(value >> bit << 15));
                }
            }
            POST_BEACON => self.dozes_at = now + 1024 * u64::from(value),
            BB_POWER => self.woken_at = if value == 0 { now } else { u64::MAX },
            BB_CNT => {
                self.shift(0);
                self.tuner.write_baseband(value, self.get(BB_WRITE), now);
            }
            RF_DATA2 => {
                self.shift(30_000);
                let bits = u32::from(value) << 16 | u32::from(self.get(RF_DATA1));
                self.tuner.write_rf(self.get(RF_CNT), bits, now);
            }
            _ => {}
        }
        self.follow_requests();
    }

    /// Starts a serial transfer to a chip that needs so long to wake.
    fn shift(&mut self, waking: u64) {
        assert!(self.now >= self.clocked_at.saturating_add(8000), "the clock is not steady");
        assert!(self.now >= self.woken_at.saturating_add(waking), "the chip is not awake");
        assert_eq!(self.get(BB_MODE), 0x100, "the serial port is unsteady");
        assert!(self.now >= self.shifted_at + 8, "the last transfer is not over");
        self.shifted_at = self.now;
    }
}
