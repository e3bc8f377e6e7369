//! What goes over the air. docs/formats.md describes the bytes.

use super::checksum::{mix, mix_bytes};

pub(super) type Address = [u8; 6];
pub(super) type Name = heapless::String<30>;

const FORMAT: u8 = 1;
const HEADER: usize = 16;
/// The most bytes in a datagram.
pub(super) const SIZE: usize = 512;
/// The most bytes of a value that is sent as the latest.
pub(super) const LATEST: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A host says that its room is open.
    Beacon,
    /// A console asks for a seat.
    Request,
    /// The host gives or refuses one.
    Answer,
    /// A player's datagram of each frame.
    Play,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) kind: Kind,
    /// The sender's.
    pub(super) seat: usize,
    pub(super) room: u32,
    /// The frames that the sender has counted, by which a repeated or overtaken datagram is known.
    pub(super) clock: u32,
}

/// Whether one reading of a clock comes after another.
pub(super) fn is_after(clock: u32, other: u32) -> bool {
    clock.wrapping_sub(other) as i32 > 0
}

/// One datagram, on its way in or out. It is aligned for the checksum.
#[repr(C, align(4))]
pub(super) struct Datagram {
    pub(super) bytes: [u8; SIZE],
    pub(super) length: usize,
}

impl Datagram {
    pub(super) const fn new() -> Self {
        Self { bytes: [0; SIZE], length: 0 }
    }

    pub(super) fn start(&mut self, header: Header) {
        self.bytes[4..8].copy_from_slice(&[FORMAT, header.kind as u8, header.seat as u8, 0]);
        self.bytes[8..12].copy_from_slice(&header.room.to_le_bytes());
        self.bytes[12..16].copy_from_slice(&header.clock.to_le_bytes());
        self.length = HEADER;
    }

    #[inline]
    pub(super) fn put(&mut self, bytes: &[u8]) {
        self.grow(bytes.len()).copy_from_slice(bytes);
    }

    #[inline]
    pub(super) fn grow(&mut self, count: usize) -> &mut [u8] {
        self.length += count;
        &mut self.bytes[self.length - count..self.length]
    }

    /// Adds the checksum, and gives what to send.
    pub(super) fn seal(&mut self, game: u32, sender: Address) -> &[u8] {
        let checksum = self.checksum(game, sender);
        self.bytes[..4].copy_from_slice(&checksum.to_le_bytes());
        &self.bytes[..self.length]
    }

    /// The header and the rest, unless it is damaged or another game's.
    pub(super) fn open(&self, game: u32, sender: Address) -> Option<(Header, Reader<'_>)> {
        let mut body = Reader(self.bytes.get(..self.length)?);
        let (checksum, [format, kind, seat, _]) = (body.u32()?, body.array()?);
        let kind =
            *[Kind::Beacon, Kind::Request, Kind::Answer, Kind::Play].get(usize::from(kind))?;
        let header = Header { kind, seat: seat.into(), room: body.u32()?, clock: body.u32()? };
        (format == FORMAT && checksum == self.checksum(game, sender)).then_some((header, body))
    }

    #[inline(never)]
    fn checksum(&self, game: u32, [a, b, c, d, e, f]: Address) -> u32 {
        let sum = mix(game, u32::from_le_bytes([a, b, c, d]));
        mix_bytes(mix(sum, u32::from_le_bytes([e, f, 0, 0])), &self.bytes[4..self.length])
    }
}

/// Untrusted bytes that are yet to be read.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a>(pub(super) &'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*first)
    }

    pub(super) fn u8(&mut self) -> Option<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub(super) fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    /// A byte that is 0 for none, or else one more than the length of the bytes after it.
    pub(super) fn optional(&mut self) -> Option<Option<&'a [u8]>> {
        match self.u8()?.checked_sub(1) {
            Some(length) => self.0.split_off(..usize::from(length)).map(Some),
            None => Some(None),
        }
    }

    /// All the rest, with nothing in it that would move a cursor.
    pub(super) fn name(self) -> Option<Name> {
        let mut name = Name::new();
        for letter in str::from_utf8(self.0).ok()?.chars() {
            name.push(if letter.is_control() { '?' } else { letter }).ok()?;
        }
        Some(name)
    }
}
