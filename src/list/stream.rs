//! Unpacking words into commands.

use super::error::attempt;
use super::{ListError, ListErrorKind};
use crate::gx::{Command, Opcode, Packet};

/// Well-formed geometry commands in libnds's format, to read or to save. It has nothing to do with
/// streams of sound, and [`CommandStream`](super::CommandStream) is a plainer name for it.
///
/// It may still be unfit for the hardware, so only a [`DisplayList`](super::DisplayList) can be
/// sent.
///
/// ```
/// use ferrids::list::{CommandStream, DisplayList};
///
/// let lone_push = [1, 0x11];
/// assert_eq!(CommandStream::new(&lone_push).unwrap().entries().count(), 1);
/// assert!(DisplayList::new(&lone_push).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Stream<'a> {
    words: &'a [u32],
}

impl<'a> Stream<'a> {
    /// The most words that can follow the count.
    pub const MAX_WORDS: usize = 0x1F_FFFF;

    /// Checks the count, and that every command is known and has its parameters. Zeros may follow
    /// the end, since some tools pad their files.
    pub const fn new(words: &'a [u32]) -> Result<Self, ListError> {
        let stream = attempt!(Self::counted(words));
        let mut entries = stream.entries();
        while attempt!(entries.advance()).is_some() {}
        Ok(stream)
    }

    /// With its count checked, and not yet its commands.
    pub(crate) const fn counted(words: &'a [u32]) -> Result<Self, ListError> {
        let [count, ..] = *words else { return Err(ListError::at(0, ListErrorKind::Empty)) };
        if count as usize > Self::MAX_WORDS {
            return Err(ListError::at(0, ListErrorKind::TooLong));
        }
        let end = count as usize + 1;
        if words.len() < end {
            return Err(ListError::at(words.len(), ListErrorKind::Truncated));
        }
        let mut padding = end;
        while padding < words.len() {
            if words[padding] != 0 {
                return Err(ListError::at(padding, ListErrorKind::TrailingData));
            }
            padding += 1;
        }
        Ok(Self { words: words.split_at(end).0 })
    }

    /// Every word, count first: what a file holds.
    #[inline]
    pub const fn words(&self) -> &'a [u32] {
        self.words
    }

    /// The commands, in order, without padding.
    pub const fn entries(&self) -> Entries<'a> {
        Entries { words: self.words, next: 1, ids: 0, id_offset: 0 }
    }

    pub(crate) fn packets(&self) -> impl Iterator<Item = Packet<'a>> + use<'a> {
        let mut entries = self.entries();
        core::iter::from_fn(move || Some(entries.next_packet()?.1))
    }
}

/// A command and its place in a list, from [`Stream::entries`]. Four commands' numbers share a
/// word, so the offset is often not a multiple of four.
///
/// ```
/// use ferrids::{gx::Command, list::Stream};
///
/// let stream = Stream::new(&[2, 0x20_15, 0x001F]).unwrap();
/// let second = stream.entries().nth(1).unwrap();
/// assert_eq!((second.offset, second.command), (5, Command::Color(ferrids::rgb!(31, 0, 0))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The offset in bytes of the command's number, from the start of the list.
    pub offset: usize,
    /// The command.
    pub command: Command,
}

/// The iterator of [`Stream::entries`].
#[derive(Clone, Debug)]
pub struct Entries<'a> {
    words: &'a [u32],
    next: usize,
    /// The command numbers still to come from the current word.
    ids: u32,
    id_offset: usize,
}

impl<'a> Entries<'a> {
    pub(super) const fn advance(&mut self) -> Result<Option<(usize, Packet<'a>)>, ListError> {
        while self.ids as u8 == 0 {
            if self.ids != 0 {
                self.skip_id();
            } else if self.next < self.words.len() {
                (self.ids, self.id_offset) = (self.words[self.next], self.next * 4);
                self.next += 1;
            } else {
                return Ok(None);
            }
        }
        let offset = self.id_offset;
        let Some(opcode) = Opcode::from_id(self.ids as u8) else {
            return Err(ListError { offset, kind: ListErrorKind::UnknownCommand });
        };
        let rest = self.words.split_at(self.next).1;
        let Some((parameters, _)) = rest.split_at_checked(opcode.parameter_count()) else {
            return Err(ListError { offset, kind: ListErrorKind::MissingParameters });
        };
        self.next += parameters.len();
        self.skip_id();
        Ok(Some((offset, Packet { opcode, parameters })))
    }

    const fn skip_id(&mut self) {
        self.ids >>= 8;
        self.id_offset += 1;
    }

    /// The next command and its offset. `Stream::new` has ruled errors out.
    pub(crate) const fn next_packet(&mut self) -> Option<(usize, Packet<'a>)> {
        match self.advance() {
            Ok(next) => next,
            Err(_) => None,
        }
    }
}

impl Iterator for Entries<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        self.next_packet().map(|(offset, packet)| Entry { offset, command: packet.decode() })
    }
}
