//! Datagrams as 802.11 data frames in the radio's RAM. `docs/host.md` has their layout.

use super::link::RadioLink;
use super::regs::{self, port, ram};
use crate::Bus;

/// The frame to send is at the start of its RAM, and the ring of those received is here. The rest is
/// the hardware's.
const RING_START: u32 = 0x400;
const RING_END: u32 = 0x1F60;
const RING_BYTES: u32 = RING_END - RING_START;

/// The bytes that the hardware has before a frame, in either direction.
const HARDWARE_HEADER: u32 = 12;
/// 802.11's 24 bytes, the datagram's length, and two spare.
const HEADER: u32 = 28;
const CHECKSUM: u32 = 4;

/// Frame control: data, from one station straight to others.
const DATA: u16 = 0x0008;
/// Its bits that change nothing: retry, power management, more data and order.
const HARMLESS: u16 = 0xB800;
const EVERYONE: u16 = 0xFFFF;

/// Gives the microphone a turn after each 32 bytes of a copy.
#[inline(always)]
fn pause(bus: &mut impl Bus, at: u32) {
    if at.is_multiple_of(32) {
        bus.delay(1);
    }
}

/// A console on a network.
#[derive(Default)]
pub struct Station {
    pub address: [u16; 3],
    /// The BSSID.
    pub network: [u16; 3],
    /// Where the next frame is in the ring.
    cursor: u32,
}

impl Station {
    /// Empties the ring, and lets the hardware fill it.
    pub fn start(bus: &mut impl Bus, [a, b, c, d, e, f]: [u8; 6], network: u32) -> Self {
        port(regs::RXBUF_BEGIN).set(bus, 0x4000 + RING_START as u16);
        port(regs::RXBUF_END).set(bus, 0x4000 + RING_END as u16);
        let mut station = Self {
            address: [[a, b], [c, d], [e, f]].map(u16::from_le_bytes),
            // A 2 marks an address that no maker has been given.
            network: [u16::from_le_bytes([2, b'f']), network as u16, (network >> 16) as u16],
            cursor: 0,
        };
        station.empty_ring(bus);
        station
    }

    #[inline(never)]
    fn empty_ring(&mut self, bus: &mut impl Bus) {
        const RECEIVING: u16 = 1 << 15;
        const TAKE_CURSOR: u16 = 1;
        self.cursor = RING_START;
        port(regs::RXBUF_WR_ADDR).set(bus, RING_START as u16 / 2);
        port(regs::RXBUF_READCSR).set(bus, RING_START as u16 / 2);
        port(regs::RXCNT).set(bus, RECEIVING | TAKE_CURSOR);
        port(regs::RXCNT).set(bus, RECEIVING);
    }

    /// Whether the hardware still has the last frame.
    pub fn is_sending(&self, bus: &mut impl Bus) -> bool {
        port(regs::TXBUF_LOC1).get(bus) & regs::TX_PENDING != 0
            || port(regs::TXBUSY).get(bus) & regs::LOC1 != 0
    }

    /// Hands the hardware the game's oldest datagram, if there is one.
    pub fn send(&self, bus: &mut impl Bus, link: &RadioLink) {
        const TWO_MEGABITS: u16 = 20;
        let mut end = HARDWARE_HEADER + HEADER;
        let taken = link.outgoing.take(|word| {
            ram(end).set(bus, word as u16);
            ram(end + 2).set(bus, (word >> 16) as u16);
            end += 4;
            pause(bus, end);
        });
        let Some((_, length)) = taken else { return };
        let hardware = [0, 0, 0, 0, TWO_MEGABITS, (end - HARDWARE_HEADER + CHECKSUM) as u16];
        let first = [DATA, 0, EVERYONE, EVERYONE, EVERYONE];
        // The hardware fills in the sequence number.
        let last = [0, length as u16, 0];
        let mut at = 0;
        for part in [&hardware[..], &first, &self.address, &self.network, &last] {
            for &halfword in part {
                ram(at).set(bus, halfword);
                at += 2;
            }
        }
        port(regs::TX_RETRYLIMIT).set(bus, 7);
        port(regs::TXBUF_LOC1).set(bus, regs::TX_PENDING);
        port(regs::TXREQ_SET).set(bus, regs::LOC1);
    }

    /// A halfword so far past the cursor, by less than the ring's length.
    #[inline(always)]
    fn peek(&self, bus: &mut impl Bus, offset: u32) -> u16 {
        ram(wrapped(self.cursor + offset)).get(bus)
    }

    /// Empties the ring of the frames that it has now, and passes those of this network on.
    pub fn receive(&mut self, bus: &mut impl Bus, link: &RadioLink) {
        let end = 2 * u32::from(port(regs::RXBUF_WRCSR).get(bus));
        if !(RING_START..=RING_END).contains(&end) {
            return self.empty_ring(bus);
        }
        let end = wrapped(end);
        while self.cursor != end {
            let waiting = end + if end < self.cursor { RING_BYTES } else { 0 } - self.cursor;
            let length = u32::from(self.peek(bus, 8));
            let size = (HARDWARE_HEADER + length).next_multiple_of(4);
            if (HARDWARE_HEADER + HEADER..=waiting).contains(&size) {
                self.pass_on(bus, link, length);
            }
            // After a length that cannot be right, nothing shows where a frame starts.
            self.cursor = wrapped(self.cursor + size.min(waiting));
            port(regs::RXBUF_READCSR).set(bus, (self.cursor / 2) as u16);
            bus.delay(1);
        }
    }

    fn pass_on(&self, bus: &mut impl Bus, link: &RadioLink, frame_length: u32) {
        let mut header = [0; HEADER as usize / 2];
        let mut at = HARDWARE_HEADER;
        for halfword in &mut header {
            *halfword = self.peek(bus, at);
            at += 2;
        }
        let [control, _, to @ .., a, b, c, x, y, z, _, length, _] = header;
        let is_ours = control & !HARMLESS == DATA
            && to == [EVERYONE; 3]
            && [x, y, z] == self.network
            && [a, b, c] != self.address
            && a & 1 == 0
            && HEADER + u32::from(length) <= frame_length;
        if is_ours {
            let [[a, b], [c, d], [e, f]] = [a, b, c].map(u16::to_le_bytes);
            // One that is too long, or finds the game's ring full, is lost.
            link.incoming.put([a, b, c, d, e, f], length.into(), || {
                let word = u32::from(self.peek(bus, at)) | u32::from(self.peek(bus, at + 2)) << 16;
                at += 4;
                pause(bus, at);
                word
            });
        }
    }
}

#[inline(always)]
fn wrapped(offset: u32) -> u32 {
    if offset >= RING_END { offset - RING_BYTES } else { offset }
}
