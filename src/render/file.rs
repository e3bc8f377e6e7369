//! The `.dsframe` format, version 1. `docs/formats.md` has its layout.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Frame, Registers};
use crate::gx::{RenderControl, SwapBuffers};
use crate::list::{ListError, ListErrorKind, Stream};

const MAGIC: [u8; 4] = *b"DSF1";

/// What is wrong with a `.dsframe` file, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameError {
    /// In bytes from the start of the file.
    pub offset: usize,
    /// What is wrong.
    pub kind: FrameErrorKind,
}

/// The kinds of [`FrameError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameErrorKind {
    /// It does not start with `DSF`.
    NotAFrame,
    /// The version after `DSF` is not 1.
    UnknownVersion,
    /// The file ends within what starts here.
    Truncated,
    /// A chunk lies outside texture and palette memory.
    ChunkOutOfRange,
    /// The commands are damaged.
    List(ListErrorKind),
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = match self.kind {
            FrameErrorKind::NotAFrame => "this is not a .dsframe file, which starts with DSF1",
            FrameErrorKind::UnknownVersion => "only version 1 of the .dsframe format is known",
            FrameErrorKind::Truncated => "the file ends within what starts here",
            FrameErrorKind::ChunkOutOfRange => "the chunk lies outside texture and palette memory",
            FrameErrorKind::List(kind) => return ListError { offset: self.offset, kind }.fmt(f),
        };
        write!(f, "at byte offset {0} ({0:#x}): {problem}", self.offset)
    }
}

impl core::error::Error for FrameError {}

struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], FrameError> {
        let truncated = FrameError { offset: self.offset, kind: FrameErrorKind::Truncated };
        let taken = self.bytes[self.offset..].get(..length).ok_or(truncated)?;
        self.offset += length;
        Ok(taken)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], FrameError> {
        self.take(N).map(|bytes| core::array::from_fn(|index| bytes[index]))
    }

    fn word(&mut self) -> Result<u32, FrameError> {
        self.array().map(u32::from_le_bytes)
    }
}

impl Frame {
    /// Reads a `.dsframe` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FrameError> {
        if !bytes.starts_with(&MAGIC[..3]) {
            return Err(FrameError { offset: 0, kind: FrameErrorKind::NotAFrame });
        }
        let (mut reader, mut frame) = (Reader { bytes, offset: 0 }, Self::new());
        if reader.array()? != MAGIC {
            return Err(FrameError { offset: 3, kind: FrameErrorKind::UnknownVersion });
        }
        let control = RenderControl::from_bits(reader.word()? as u16);
        frame.swap = SwapBuffers::from_bits(reader.word()?);
        frame.registers = Registers::from_block(control, &reader.array()?);

        for _ in 0..reader.word()? {
            let stray = FrameError { offset: reader.offset, kind: FrameErrorKind::ChunkOutOfRange };
            let (address, length) = (reader.word()? as usize, reader.word()? as usize);
            let place = frame.memory.get_mut(address..address.saturating_add(length));
            place.ok_or(stray)?.copy_from_slice(reader.take(length)?);
        }

        let (words, rest) = bytes[reader.offset..].as_chunks();
        let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
        let commands = match rest {
            [] => Stream::new(&words),
            _ => Err(ListError { offset: 4 * words.len(), kind: ListErrorKind::PartialWord }),
        };
        frame.set_commands(commands.map_err(|ListError { offset, kind }| FrameError {
            offset: reader.offset + offset,
            kind: FrameErrorKind::List(kind),
        })?);
        Ok(frame)
    }

    /// The frame as a `.dsframe` file. Memory that is zero takes no room.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(u32::from(self.registers.control.to_bits()).to_le_bytes());
        bytes.extend(self.swap.to_bits().to_le_bytes());
        bytes.extend(self.registers.to_block());
        let chunks = self.chunks();
        bytes.extend((chunks.len() as u32).to_le_bytes());
        for chunk in chunks {
            bytes.extend([chunk.start, chunk.len()].map(|n| (n as u32).to_le_bytes()).concat());
            bytes.extend(&self.memory[chunk]);
        }
        bytes.extend(self.commands().words().iter().flat_map(|word| word.to_le_bytes()));
        bytes
    }

    /// The stretches of memory in use. None runs from textures on into palettes.
    fn chunks(&self) -> Vec<Range<usize>> {
        const GRAIN: usize = 64;
        let mut chunks: Vec<Range<usize>> = Vec::new();
        for start in (0..self.memory.len()).step_by(GRAIN) {
            match chunks.last_mut() {
                _ if self.memory[start..start + GRAIN] == [0; GRAIN] => {}
                Some(last) if last.end == start && start != Self::TEXTURE_BYTES => {
                    last.end += GRAIN
                }
                _ => chunks.push(start..start + GRAIN),
            }
        }
        chunks
    }
}
