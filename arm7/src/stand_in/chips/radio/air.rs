//! How the radio sends and receives frames.

use alloc::vec::Vec;

use super::tuner::{PORT_VALUES, PORTS};
use super::*;

/// A frame in the air.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transmission {
    /// From 1 to 14. Every channel hears 0.
    pub channel: u8,
    /// From its 802.11 header on, without its checksum.
    pub bytes: Vec<u8>,
}

/// How long a frame takes at 2 Mbit/s: 802.11b's gap and its mean wait for a turn, the long preamble,
/// and the bytes with their checksum.
fn air_time(bytes: usize) -> u64 {
    50 + 310 + 192 + 4 * (bytes as u64 + 4)
}

impl Transmission {
    /// How long it keeps others from sending.
    pub fn microseconds(&self) -> u64 {
        air_time(self.bytes.len())
    }
}

impl Radio {
    /// The channel that it is on, if it is powered, awake, calibrated and tuned.
    pub fn channel(&self) -> Option<u8> {
        let is_calibrated = |(port, value): (u32, u16)| match port {
            POWER_TX => true,
            // For 2 Mbit/s with the long preamble.
            0x140 => self.get(port) == value + 0x0202 - 0x6161,
            _ => self.get(port) == value,
        };
        let is_on = self.is_powered
            && self.has_clock()
            && self.get(RF_STATUS) == LISTENING
            && self.get(BB_POWER) == 0
            && PORTS.into_iter().zip(PORT_VALUES).all(is_calibrated);
        if is_on { self.tuner.channel() } else { None }
    }

    fn address(&self, first: u32) -> Vec<u8> {
        [0, 2, 4].map(|at| self.get(first + at).to_le_bytes()).concat()
    }

    /// Starts to send, if the registers now ask for it. Nothing stops a frame that has begun.
    pub(super) fn follow_requests(&mut self) {
        let is_enabled = self.get(MODE_RST) & 1 == 1 && self.get(RF_STATUS) == LISTENING;
        let is_asked = |bit: usize| self.get(TXREQ_READ) >> bit & self.get(SLOTS[bit]) >> 15 == 1;
        let (first, others) = (is_asked(0), (1..4).any(is_asked));
        self.set(TXBUSY, (first || self.sent_at.is_some()).into());
        if !is_enabled {
            return;
        }
        assert!(!others && self.get(TXBUF_BEACON) >> 15 == 0, "it would send a loader's frame");
        assert_eq!(self.get(US_COMPARECNT), 0, "the beacon's timer would cancel frames");
        if first && self.sent_at.is_none() && !self.is_jammed {
            self.sent_at = Some(self.now + air_time(self.frame_to_send().1));
        }
    }

    /// Where the frame in `LOC1` is, after its header, and its length.
    fn frame_to_send(&self) -> (usize, usize) {
        let start = usize::from(self.get(TXBUF_LOC1) & 0x7FFF);
        let header = &self.ram[start..start + 6];
        assert_eq!([header[2], header[4]], [0, 20], "only 2 Mbit/s, numbered by it, is modelled");
        assert_eq!(self.get(TX_HDR_CNT), 0, "the frame would have no checksum");
        (start + 6, usize::from(header[5]) - 4)
    }

    /// The bytes are read at the end, so a driver that changes them too early is caught.
    pub(super) fn finish_sending(&mut self) {
        let (start, length) = self.frame_to_send();
        self.sequence = self.sequence.wrapping_add(0x10);
        (self.ram[start - 6], self.ram[start + 11]) = (1, self.sequence);
        let halfwords = self.ram[start..].iter().flat_map(|halfword| halfword.to_le_bytes());
        let mut bytes = Vec::from_iter(halfwords.take(length));
        assert_eq!(bytes[4] & 1, 1, "only a broadcast, which nobody acknowledges, is modelled");
        // "The hardware tends to set bit 12."
        bytes[1] |= 0x10;
        self.sent.extend(self.channel().map(|channel| Transmission { channel, bytes }));
        self.set(TXBUF_LOC1, self.get(TXBUF_LOC1) & 0x7FFF);
        self.set(TXBUSY, 0);
        self.set_flags(IF, self.get(IF) | 0x82);
    }

    /// Takes a frame that has just ended. GBATEK knows little of the filters, so this lets through all
    /// that it does not say is stopped.
    pub fn hear(&mut self, Transmission { channel, bytes }: &Transmission) {
        let is_tuned = self.channel().is_some_and(|own| [own, 0].contains(channel));
        let is_listening = self.get(RXCNT) >> 15 == 1 && self.get(RXFILTER) != 0;
        if !is_tuned || !is_listening || !(10..=2344).contains(&bytes.len()) {
            return;
        }
        let network = bytes.get(match bytes[1] & 3 {
            0 => 16..22,
            1 => 4..10,
            _ => 10..16,
        });
        let is_our_network = network == Some(&self.address(BSSID));
        let is_for_us = bytes[4..10] == self.address(MACADDR)
            || bytes[4] & 1 == 1 && (is_our_network || self.get(RXFILTER) & 1 == 1);
        let is_data = bytes[0] & 0xC == 8;
        if is_for_us && !(is_data && self.get(RXFILTER2) & 1 == 1) {
            self.store(bytes, u16::from(is_our_network) << 15 | 0x10 | u16::from(is_data) << 3);
        }
    }

    fn store(&mut self, bytes: &[u8], flags: u16) {
        let [begin, end] = [RXBUF_BEGIN, RXBUF_END].map(|port| self.get(port) >> 1 & 0xFFF);
        let length = (bytes.len() as u16 + 4).wrapping_sub(2 * (self.get(RX_LEN_CROP) & 0xFF));
        let mut halfwords = Vec::from([flags, 0x40, 0xFFFF, 20, length, 0x2061]);
        halfwords.extend(bytes.chunks(2).map(|it| u16::from_le_bytes([it[0], it[it.len() - 1]])));
        halfwords.resize(halfwords.len().next_multiple_of(2), 0xFFFF);
        let mut at = self.get(RXBUF_WRCSR);
        for halfword in halfwords {
            self.ram[usize::from(at)] = halfword;
            at = if at + 1 == end { begin } else { (at + 1) & 0xFFF };
            if at == self.get(RXBUF_READCSR) {
                return;
            }
        }
        self.set(RXBUF_WRCSR, at);
        self.set_flags(IF, self.get(IF) | 0x41);
    }
}
