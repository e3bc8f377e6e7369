//! The one way in for pictures: PNG, JPEG, BMP, TGA, GIF, WebP and Aseprite files.

mod animated;
mod aseprite;
mod blend;
mod flat;
mod format;
mod frames;
mod options;
mod paletted;
mod profile;

use std::path::Path;

use anyhow::{Context, Result};
pub use format::is_picture;
pub(crate) use format::{has_read_ending, unread_by_ending};
pub use frames::{Frames, Tag};
pub(crate) use frames::{check_size, strip};
pub use image::RgbaImage;
use image::codecs::png::PngEncoder;
pub use options::{HexColor, Size};
pub(crate) use paletted::{NOT_PALETTED, Paletted};

use crate::Sources;
use crate::files::MIB;
use crate::guard::caught;
use format::Format;
use image::{ExtendedColorType, ImageBuffer, ImageEncoder, PixelWithColorType};

/// The longest side that is read, in pixels.
pub const MAX_SIDE: u32 = 8192;
pub(crate) const MAX_BYTES: u64 = 64 * MIB;

/// Reads one picture, whatever its file's name says that it is. An animation gives its first frame,
/// with a warning.
pub fn read(path: &Path, sources: &mut Sources) -> Result<RgbaImage> {
    let bytes = sources.read(path, MAX_BYTES)?;
    decode(&bytes, path, sources).with_context(|| path.display().to_string())
}

/// As [`read`], for a file's bytes. Warnings name `path`, and errors do not.
pub(crate) fn decode(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<RgbaImage> {
    caught(|| {
        let (image, count) = match Format::of(bytes, path)? {
            Format::Aseprite => aseprite::first_frame(bytes, path, sources)?,
            Format::Flat(format) => (
                flat::decode(bytes, format, path, sources)?,
                animated::count(bytes, format, path, sources),
            ),
        };
        if count > 1 {
            sources.warn(path, only_first(count));
        }
        Ok(image)
    })?
}

/// As [`decode`], with every frame.
pub(crate) fn decode_frames(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<Frames> {
    caught(|| match Format::of(bytes, path)? {
        Format::Aseprite => aseprite::frames(bytes, path, sources),
        Format::Flat(format) if animated::count(bytes, format, path, sources) > 1 => {
            animated::decode(bytes, format, path, sources)
        }
        Format::Flat(format) => Ok(Frames::still(flat::decode(bytes, format, path, sources)?)),
    })?
}

/// The width and height that [`decode`] would give, from the header alone.
pub(crate) fn dimensions(bytes: &[u8], path: &Path) -> Result<(u32, u32)> {
    caught(|| match Format::of(bytes, path)? {
        Format::Aseprite => aseprite::dimensions(bytes),
        Format::Flat(format) => flat::dimensions(bytes, format),
    })?
}

pub(crate) fn only_first(count: usize) -> String {
    format!(
        "it has {count} frames, and only the first is used; \
         save that one alone, or lay them out as a sheet"
    )
}

/// A picture as a PNG file.
pub fn to_png<P: PixelWithColorType<Subpixel = u8>>(
    image: &ImageBuffer<P, Vec<u8>>,
) -> Result<Vec<u8>> {
    encode_png(image, image.dimensions(), P::COLOR_TYPE)
}

fn encode_png(
    pixels: &[u8],
    (width, height): (u32, u32),
    kind: ExtendedColorType,
) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    PngEncoder::new(&mut png).write_image(pixels, width, height, kind)?;
    Ok(png)
}
