//! Decoders for the formats of the console's BIOS, in which grit and most other DS tools compress.
//!
//! They are for data that was packed elsewhere. An asset macro's own `compress = true` needs none of this.
//!
//! | First byte | Format | The BIOS's call |
//! | --- | --- | --- |
//! | `0x10` | LZ77 | `LZ77UnComp` |
//! | `0x11` | LZ11, which is LZ77 with longer copies | None |
//! | `0x21`, `0x22`, `0x24`, `0x28` | Huffman, with symbols of 1, 2, 4 or 8 bits | `HuffUnComp` |
//! | `0x30` | Run-length | `RLUnComp` |
//! | `0x81`, `0x82` | Differences of 8 or 16 bits | `Diff8bitUnFilter`, `Diff16bitUnFilter` |
//!
//! The next three bytes are the size once decompressed, so that is under 16 MiB. [`BitUnpack`] widens
//! pixels, and has no header.
//!
//! The BIOS is not called. These run on the host too, take data at any alignment, and give an error for
//! damage that would have the BIOS write past the buffer. The formats have no checksum, so other damage
//! gives wrong bytes.
//!
//! ```
//! use ferrids::compression::{decompress, decompressed_size};
//!
//! // A game would have `include_bytes!` here. This is "ha", and six bytes from two back.
//! const PACKED: &[u8] = &[0x10, 8, 0, 0, 0x20, b'h', b'a', 0x30, 1];
//! const SIZE: usize = decompressed_size(PACKED).expect("it has a header");
//!
//! let mut buffer = [0; SIZE];
//! assert_eq!(decompress(PACKED, &mut buffer)?, b"hahahaha");
//! # Ok::<(), ferrids::compression::DecompressError>(())
//! ```

mod bit_unpack;
mod codecs;
mod error;

pub use bit_unpack::BitUnpack;
pub use error::DecompressError;

#[derive(Clone, Copy)]
enum Format {
    Lz77,
    Lz11,
    Huffman { bits: u8 },
    RunLength,
    Diff { bytes: u8 },
}

/// The format, the size once decompressed, and what follows the header.
const fn header(data: &[u8]) -> Result<(Format, usize, &[u8]), DecompressError> {
    // Some tools put a tag in front.
    let ([b'L', b'Z', b'7', b'7', data @ ..] | [b'C', b'M', b'P', b'R', data @ ..] | data) = data;
    let &[kind, low, middle, high, ref body @ ..] = data else {
        return Err(DecompressError::Truncated);
    };
    let format = match kind {
        0x10 => Format::Lz77,
        0x11 => Format::Lz11,
        0x21 | 0x22 | 0x24 | 0x28 => Format::Huffman { bits: kind & 15 },
        0x30 => Format::RunLength,
        0x81 | 0x82 => Format::Diff { bytes: kind & 15 },
        _ => return Err(DecompressError::UnknownFormat),
    };
    Ok((format, u32::from_le_bytes([low, middle, high, 0]) as usize, body))
}

/// The bytes that [`decompress`] will give, or `None` if the data does not start with a header.
pub const fn decompressed_size(data: &[u8]) -> Option<usize> {
    match header(data) {
        Ok((_, size, _)) => Some(size),
        Err(_) => None,
    }
}

/// Decompresses data of any of the [formats](self) to the start of `buffer`, and gives that part.
///
/// It stops at the size in the header, even in the middle of a run, and ignores any padding. A tag
/// `LZ77` or `CMPR` in front is skipped. For data that was filtered and then compressed, call it twice.
#[doc(alias("swiDecompressLZSSWram", "swiDecompressLZSSVram", "LZ77UnComp"))]
#[doc(alias("swiDecompressHuffman", "HuffUnComp"))]
#[doc(alias("swiDecompressRLEWram", "swiDecompressRLEVram", "RLUnComp"))]
#[doc(alias("swiDecodeDelta8", "swiDecodeDelta16", "Diff8bitUnFilter", "Diff16bitUnFilter"))]
pub fn decompress<'a>(data: &[u8], buffer: &'a mut [u8]) -> Result<&'a mut [u8], DecompressError> {
    let (format, size, body) = header(data)?;
    let out = start_of(buffer, size)?;
    match format {
        _ if size == 0 => {}
        Format::Lz77 => codecs::lz(body, out, codecs::lz77_length)?,
        Format::Lz11 => codecs::lz(body, out, codecs::lz11_length)?,
        Format::Huffman { bits } => codecs::huffman(body, out, bits)?,
        Format::RunLength => codecs::run_length(body, out)?,
        Format::Diff { bytes } => codecs::diff(body, out, bytes.into())?,
    }
    Ok(out)
}

fn start_of(buffer: &mut [u8], needed: usize) -> Result<&mut [u8], DecompressError> {
    buffer.get_mut(..needed).ok_or(DecompressError::BufferTooSmall { needed })
}
