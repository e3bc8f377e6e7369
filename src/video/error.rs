//! Why the video hardware cannot take something.

use core::fmt;

use super::Layer;

/// Why something could not be loaded or shown. Everything is left as it was before the request, so
/// a game can drop something and try again.
///
/// The usual cause is that no [bank](super::vram) has been added for that kind of memory. `Debug`
/// prints a sentence, so `unwrap` explains itself.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator, video::VideoError};
///
/// let (mut ds, vram) = Simulator::without_banks();
/// let data = TextureData::blank(TextureFormat::Direct, 8, 8);
/// let error = ds.textures.load(&data).unwrap_err();
/// assert!(matches!(error, VideoError::OutOfMemory { wanted: 128, free: 0, .. }));
///
/// ds.textures.add_bank(vram.a);
/// assert!(ds.textures.load(&data).is_ok());
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum VideoError {
    /// There is no room that meets the hardware's rules of placement.
    OutOfMemory {
        /// The kind of memory.
        memory: &'static str,
        /// Bytes asked for.
        wanted: usize,
        /// Bytes free in all.
        free: usize,
        /// Bytes in the longest free run.
        largest: usize,
    },
    /// A 2D engine's palette, of 255 colours, has no run that is long enough.
    OutOfColors {
        /// Colours asked for.
        wanted: usize,
        /// Colours free in all.
        free: usize,
    },
    /// The 15 extended palettes have no run that is long enough.
    OutOfPalettes {
        /// Palettes asked for.
        wanted: usize,
        /// Palettes free in all.
        free: usize,
    },
    /// Something that the request needs is missing, or has another use.
    Unavailable {
        /// What was asked for.
        what: &'static str,
        /// Why it cannot be had.
        reason: &'static str,
    },
    /// There are too many of something, whatever their size.
    TooMany {
        /// What they are.
        what: &'static str,
        /// How many there can be.
        limit: usize,
    },
    /// The layer cannot show this background now.
    Layer {
        /// The layer asked for.
        layer: Layer,
        /// Why not.
        reason: &'static str,
    },
}

impl fmt::Display for VideoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutOfMemory { memory, wanted, free, largest } => {
                write!(f, "out of {memory} memory: {wanted} bytes asked for, {free} free")?;
                match free {
                    _ if free < wanted => f.write_str("; give it a VRAM bank, or drop something"),
                    _ if largest < wanted => write!(f, ", at most {largest} in a row"),
                    _ => f.write_str(", but not where the hardware needs them"),
                }
            }
            Self::OutOfColors { wanted, free } => write!(
                f,
                "out of 2D colours: {wanted} in a row asked for, {free} free; include pictures with fewer `colors`"
            ),
            Self::OutOfPalettes { wanted, free } => {
                write!(f, "out of extended palettes: {wanted} in a row asked for, {free} free")
            }
            Self::Unavailable { what, reason } => write!(f, "{what} {reason}"),
            Self::TooMany { what, limit } => write!(f, "no more than {limit} {what} fit at once"),
            Self::Layer { layer, reason } => write!(f, "layer {} {reason}", layer as u8),
        }
    }
}

/// The same text as `Display`, since `unwrap` is how a game usually shows it.
impl fmt::Debug for VideoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for VideoError {}
