//! What a `Machine` and its game say to each other, through two pipes.
//!
//! A message is a byte that no UTF-8 has, a tag, a length and a body. Anything between messages is
//! text for the log, which is how the game's standard output and standard error get there too.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::io::{self, BufRead, BufReader, Read, Write};

use ferrids_arm7::stand_in::Transmission;

/// The tool and a game may come from different releases. Change this with any message.
pub(super) const VERSION: u32 = 2;

const MARK: u8 = 0xFF;
const LONGEST: usize = 1 << 30;

macro_rules! tags {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Tag { $($(#[$doc])* $name,)* }
        const TAGS: &[Tag] = &[$(Tag::$name),*];
    };
}

tags! {
    /// From the game, first: the version.
    Hello,
    /// To the game, first: its seed's two halves, the card's delay, the console's number, and the folder of its files.
    Files,
    /// To the game: frames, keys, the pen's x and y.
    Run,
    /// To the game: a rate, and samples for the microphone.
    Hear,
    /// To the game: the card has been changed. Its state follows.
    Card,
    /// To the game, which answers with both screens.
    Look,
    /// From the game: the frames that it ran, and their sound.
    Ran,
    /// From the game: whether it succeeded.
    Exited,
    /// From the game: its report.
    Crashed,
    /// From the game: a sector and a count of bytes. The answer has a state, and the bytes.
    Read,
    /// From the game: a sector and its bytes. The answer has a state.
    Write,
    /// Either way: a channel, and a frame that the radio is to hear or has sent.
    Radio,
}

/// One end. A body is some words, and then bytes.
pub(super) struct Wire {
    reader: BufReader<Box<dyn Read + Send>>,
    writer: Box<dyn Write + Send>,
}

impl Wire {
    pub(super) fn new(
        reader: impl Read + Send + 'static,
        writer: impl Write + Send + 'static,
    ) -> Self {
        Self { reader: BufReader::new(Box::new(reader)), writer: Box::new(writer) }
    }

    pub(super) fn send(&mut self, tag: Tag, words: &[u32], bytes: &[u8]) -> io::Result<()> {
        let length = size_of_val(words) + bytes.len();
        let mut message = Vec::with_capacity(6 + length);
        message.extend([MARK, tag as u8]);
        message.extend([length as u32].iter().chain(words).flat_map(|word| word.to_le_bytes()));
        message.extend_from_slice(bytes);
        self.writer.write_all(&message)?;
        self.writer.flush()
    }

    pub(super) fn send_text(&mut self, text: &[u8]) -> io::Result<()> {
        self.writer.write_all(text)
    }

    /// The next message. Text that comes before it, or before the end, is added to `text`.
    pub(super) fn receive(&mut self, text: &mut Vec<u8>) -> io::Result<(Tag, Vec<u8>)> {
        self.reader.read_until(MARK, text)?;
        text.pop_if(|last| *last == MARK).ok_or(io::ErrorKind::UnexpectedEof)?;
        let mut head = [0; 5];
        self.reader.read_exact(&mut head)?;
        let ([length], _) = words(&head[1..]);
        let tag = TAGS.get(usize::from(head[0])).filter(|_| length as usize <= LONGEST);
        let tag = *tag.ok_or(io::ErrorKind::InvalidData)?;
        let mut body = alloc::vec![0; length as usize];
        self.reader.read_exact(&mut body)?;
        Ok((tag, body))
    }
}

/// A body's words, and its bytes.
pub(super) fn words<const N: usize>(body: &[u8]) -> ([u32; N], &[u8]) {
    let (words, bytes) = body.split_at(4 * N);
    (core::array::from_fn(|index| u32::from_le_bytes(words.as_chunks().0[index])), bytes)
}

pub(super) fn to_transmission(body: &[u8]) -> Transmission {
    let ([channel], bytes) = words(body);
    Transmission { channel: channel as u8, bytes: bytes.into() }
}

pub(super) fn from_samples(samples: &[i16]) -> impl Iterator<Item = u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes())
}

pub(super) fn to_samples(bytes: &[u8]) -> Vec<i16> {
    bytes.as_chunks().0.iter().copied().map(i16::from_le_bytes).collect()
}
