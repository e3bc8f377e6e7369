//! Records that arrive whole and in order: a queue on the sender is copied into one on the receiver.

use super::datagram::{Datagram, Reader};

/// The most bytes in a record, and so in a message.
pub(super) const RECORD: usize = 255;
/// The bytes before a record's body.
pub(super) const HEAD: usize = 2;

/// A console's records for the host.
pub(super) type Queue = Stream<1024>;
/// The host's records for everyone, which are the room's events.
pub(super) type Log = Stream<2048>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Joined,
    Left,
    Message,
    Start,
    /// One player's input on the way to the host, and everyone's on the way back.
    Step,
    Checksum,
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) tag: Tag,
    pub(super) player: usize,
    pub(super) length: usize,
    /// Where the next one starts.
    pub(super) end: u16,
}

/// The part of an endless run of bytes from `start` to `end`. `N` is a power of two.
pub(super) struct Stream<const N: usize> {
    pub(super) start: u16,
    pub(super) end: u16,
    bytes: [u8; N],
}

impl<const N: usize> Stream<N> {
    pub(super) const fn new() -> Self {
        Self { start: 0, end: 0, bytes: [0; N] }
    }

    pub(super) fn restart(&mut self, position: u16) {
        (self.start, self.end) = (position, position);
    }

    /// The bytes from a position to the end.
    pub(super) fn after(&self, position: u16) -> usize {
        self.end.wrapping_sub(position).into()
    }

    pub(super) fn len(&self) -> usize {
        self.after(self.start)
    }

    pub(super) fn free(&self) -> usize {
        N - self.len()
    }

    /// Adds a record, if that leaves `spare` bytes free.
    pub(super) fn push(&mut self, tag: Tag, player: usize, parts: &[&[u8]], spare: usize) -> bool {
        let length = parts.iter().map(|part| part.len()).sum::<usize>();
        let fits = HEAD + length + spare <= self.free();
        if fits {
            for byte in [(tag as u8) << 4 | player as u8, length as u8] {
                self.bytes[usize::from(self.end) % N] = byte;
                self.end = self.end.wrapping_add(1);
            }
            parts.iter().for_each(|part| self.append(part));
        }
        fits
    }

    /// The record at a position, once all of it is here.
    #[inline]
    pub(super) fn record(&self, position: u16) -> Option<Record> {
        use Tag::{Checksum, Joined, Left, Message, Start, Step, Unknown};
        let byte = |offset| usize::from(self.bytes[(usize::from(position) + offset) % N]);
        let (first, length) = (byte(0), byte(1));
        (HEAD + length <= self.after(position)).then(|| Record {
            tag: *[Joined, Left, Message, Start, Step, Checksum]
                .get(first >> 4)
                .unwrap_or(&Unknown),
            player: first & 15,
            length,
            end: position.wrapping_add((HEAD + length) as u16),
        })
    }

    pub(super) fn body<'a>(&self, record: Record, buffer: &'a mut [u8; RECORD]) -> &'a [u8] {
        let body = &mut buffer[..record.length];
        self.copy(record.end.wrapping_sub(record.length as u16), body);
        body
    }

    /// Ends a datagram with a position and the bytes from there, up to `size` in all.
    pub(super) fn write_piece(&self, position: u16, datagram: &mut Datagram, size: usize) {
        datagram.put(&position.to_le_bytes());
        let count = self.after(position).min(size - datagram.length);
        self.copy(position, datagram.grow(count));
    }

    /// Takes what is new in such a piece, and fits. The sender repeats the rest.
    pub(super) fn read_piece(&mut self, position: u16, piece: Reader<'_>) {
        if let Some(new) = piece.0.get(self.after(position)..) {
            self.append(&new[..new.len().min(self.free())]);
        }
    }

    fn append(&mut self, bytes: &[u8]) {
        let at = usize::from(self.end) % N;
        let (first, rest) = bytes.split_at(bytes.len().min(N - at));
        self.bytes[at..at + first.len()].copy_from_slice(first);
        if !rest.is_empty() {
            self.bytes[..rest.len()].copy_from_slice(rest);
        }
        self.end = self.end.wrapping_add(bytes.len() as u16);
    }

    fn copy(&self, position: u16, into: &mut [u8]) {
        let at = usize::from(position) % N;
        let (first, rest) = into.split_at_mut(into.len().min(N - at));
        first.copy_from_slice(&self.bytes[at..at + first.len()]);
        if !rest.is_empty() {
            rest.copy_from_slice(&self.bytes[..rest.len()]);
        }
    }
}
