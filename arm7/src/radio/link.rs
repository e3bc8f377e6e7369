//! What the processors share of the radio.

use vcell::VolatileCell;

use crate::{Latest, MicrophoneLink, Page};

/// What the game wants of the radio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct RadioRequest {
    /// Different each time that the game switches it on.
    pub session: u32,
    /// Frames of any other are dropped.
    pub network: u32,
    /// From 1 to 14.
    pub channel: u8,
}

/// How a request is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum RadioState {
    /// It is powering up, which takes about eight frames.
    Starting,
    /// It sends and receives.
    On,
    /// It is off, and starts again when the lid opens.
    LidClosed,
    /// The hardware does not answer. It stays off until the next request.
    Broken,
}

/// What the processors share, in a game that uses the radio. Any bytes are a value of it.
#[repr(C)]
pub struct RadioLink {
    /// From the ARM9, which then interrupts the ARM7.
    pub request: Latest<Option<RadioRequest>>,
    /// From the ARM7: the last session that it has seen, and how that is going.
    pub report: Latest<(u32, RadioState)>,
    /// From the ARM7, once: the console's address.
    pub address: VolatileCell<[u8; 6]>,
    /// From the ARM7, once: bit n allows channel n. It is 0 if the firmware's calibration is blank or damaged.
    pub channels: VolatileCell<u16>,
    /// From the ARM9, which then interrupts the ARM7.
    pub outgoing: Datagrams<512>,
    /// From the ARM7. It holds more than the air can carry in a frame.
    pub incoming: Datagrams<1024>,
}

impl RadioLink {
    /// In the page's room. It is no field of the page, so that other games never fill it.
    pub const ADDRESS: usize = Page::ADDRESS + 0x700;
    /// The most bytes in a datagram.
    pub const LONGEST: usize = 512;

    /// Whether the firmware allows a channel.
    pub fn allows(&self, channel: u8) -> bool {
        channel < 16 && self.channels.get() >> channel & 1 == 1
    }

    /// Makes it as the ARM9 should first find it, and leaves the rings' 6 KiB unwritten.
    pub(super) fn reset(&self, address: [u8; 6], channels: u16) {
        const { assert!(Page::ADDRESS + size_of::<Page>() <= Self::ADDRESS) };
        const { assert!(Self::ADDRESS + size_of::<Self>() <= MicrophoneLink::ADDRESS) };
        self.request.set(None);
        self.report.set((0, RadioState::Starting));
        self.address.set(address);
        self.channels.set(channels);
        self.outgoing.clear();
        self.incoming.clear();
    }
}

/// A ring of datagrams, from one sender to one receiver. `WORDS` is a power of two.
///
/// Each has two words for its length and an address, and then its bytes. A count moves only once the
/// words that it covers are finished with, and is never reduced to the ring's size, so the wrap is no
/// special case.
#[repr(C)]
pub struct Datagrams<const WORDS: usize> {
    written: VolatileCell<u32>,
    read: VolatileCell<u32>,
    words: [VolatileCell<u32>; WORDS],
}

impl<const WORDS: usize> Datagrams<WORDS> {
    #[inline(always)]
    fn word(&self, count: u32) -> &VolatileCell<u32> {
        const { assert!(WORDS.is_power_of_two()) };
        &self.words[count as usize % WORDS]
    }

    /// Whether the receiver has taken all.
    pub fn is_empty(&self) -> bool {
        self.read.get() == self.written.get()
    }

    /// Drops all that wait. Only the receiver may.
    pub fn clear(&self) {
        self.read.set(self.written.get());
    }

    /// Adds a datagram if it fits, and asks `word` for each four of its bytes in turn.
    #[inline]
    pub fn put(&self, from: [u8; 6], length: usize, mut word: impl FnMut() -> u32) -> bool {
        let (start, words) = (self.written.get(), length.div_ceil(4) as u32);
        let used = start.wrapping_sub(self.read.get());
        if length > RadioLink::LONGEST || used + 2 + words > WORDS as u32 {
            return false;
        }
        let [a, b, rest @ ..] = from;
        self.word(start).set(length as u32 | u32::from_le_bytes([0, 0, a, b]));
        self.word(start.wrapping_add(1)).set(u32::from_le_bytes(rest));
        for index in 2..2 + words {
            self.word(start.wrapping_add(index)).set(word());
        }
        self.written.set(start.wrapping_add(2 + words));
        true
    }

    /// Takes the oldest datagram, gives `word` each four of its bytes in turn, and then gives its
    /// address and length.
    #[inline]
    pub fn take(&self, mut word: impl FnMut(u32)) -> Option<([u8; 6], usize)> {
        let start = self.read.get();
        if start == self.written.get() {
            return None;
        }
        let [low, high, a, b] = self.word(start).get().to_le_bytes();
        let [c, d, e, f] = self.word(start.wrapping_add(1)).get().to_le_bytes();
        let length = usize::from(u16::from_le_bytes([low, high])).min(RadioLink::LONGEST);
        let words = length.div_ceil(4) as u32;
        for index in 2..2 + words {
            word(self.word(start.wrapping_add(index)).get());
        }
        self.read.set(start.wrapping_add(2 + words));
        Some(([a, b, c, d, e, f], length))
    }

    /// As [`put`](Self::put), from bytes.
    #[inline]
    pub fn send(&self, from: [u8; 6], bytes: &[u8]) -> bool {
        let (words, tail) = bytes.as_chunks();
        let mut words = words.iter();
        self.put(from, bytes.len(), || match words.next() {
            Some(&word) => u32::from_le_bytes(word),
            None => tail.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)),
        })
    }

    /// As [`take`](Self::take), into bytes. It skips any datagram that is too long for them, and may
    /// change those after the datagram's end.
    #[inline]
    pub fn receive(&self, into: &mut [u8]) -> Option<([u8; 6], usize)> {
        // The sender cannot keep this going for longer than a full ring would.
        for _ in 0..WORDS / 2 {
            let (words, mut tail) = into.as_chunks_mut();
            let mut words = words.iter_mut();
            let (from, length) = self.take(|word| match words.next() {
                Some(place) => *place = word.to_le_bytes(),
                None => {
                    let places = core::mem::take(&mut tail).iter_mut();
                    places.zip(word.to_le_bytes()).for_each(|(place, byte)| *place = byte);
                }
            })?;
            if length <= into.len() {
                return Some((from, length));
            }
        }
        None
    }
}
