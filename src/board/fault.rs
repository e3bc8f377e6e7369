//! What a console gets wrong without a word, and an emulator forgives.

use core::fmt;

use super::video::VideoFault;

/// Each has the address concerned.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    ByteWrite(u32),
    Unmapped(u32),
    Misaligned(u32),
    NoMemory(u32),
    NotFlushed(u32),
    /// These two are offsets in the rendering engine's memory.
    NoTextureBank(u32),
    NoPaletteBank(u32),
}

impl Fault {
    pub(super) fn video(address: u32) -> impl Fn(VideoFault) -> Self {
        move |fault| match fault {
            VideoFault::ByteWrite => Self::ByteWrite(address),
            VideoFault::Unmapped => Self::Unmapped(address),
        }
    }

    #[inline]
    pub(super) fn check_alignment(address: u32, bytes: usize) -> Result<(), Self> {
        if address as usize & (bytes - 1) == 0 { Ok(()) } else { Err(Self::Misaligned(address)) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ByteWrite(at) => write!(
                f,
                "a single byte was written to video memory, at {at:#010X}. A console ignores that: \
                 write two at a time"
            ),
            Self::Unmapped(..0x0500_0000) => {
                f.write_str("a capture was started into a bank that is not mapped as plain memory")
            }
            Self::Unmapped(at) => {
                write!(f, "video memory was used at {at:#010X}, where no bank is mapped")
            }
            Self::Misaligned(at) => {
                write!(f, "the access at {at:#010X} is not aligned to its size")
            }
            Self::NoMemory(at) => write!(
                f,
                "there is no memory at {at:#010X}. For the game's own data, take the address that \
                 `regs::flush` gives"
            ),
            Self::NotFlushed(at) => write!(
                f,
                "DMA was started from memory that was not flushed from the cache, at {at:#010X}. \
                 Call `regs::flush` after the last change to it, and use the address that it gives"
            ),
            Self::NoTextureBank(at) => write!(
                f,
                "this frame has a polygon whose texture is in slot {}, where no bank is mapped",
                at >> 17
            ),
            Self::NoPaletteBank(at) => write!(
                f,
                "this frame has a polygon whose palette is at offset {at:#X}, where no bank is mapped"
            ),
        }
    }
}
