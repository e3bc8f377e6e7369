//! One picture from a format without layers. `image` decodes it, and this adds what that overlooks.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Error, Result, anyhow, bail, ensure};
use image::ImageFormat::{self, Bmp, Jpeg, Png, Tga, WebP};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, RgbaImage};

use super::MAX_SIDE;
use super::profile::Profile;
use crate::Sources;
use crate::bytes::little_endian;

pub(super) fn decode(
    bytes: &[u8],
    format: ImageFormat,
    path: &Path,
    sources: &mut Sources,
) -> Result<RgbaImage> {
    let mut decoder = open(bytes, format)?;
    let (profile, orientation) = look(&mut decoder, bytes, format);
    let image = DynamicImage::from_decoder(decoder).map_err(|error| explain(error, format))?;
    let mut image = turned(image, orientation).into_rgba8();
    match format {
        Tga => mend_tga_alpha(&mut image, bytes),
        Bmp if is_clear(&image) => make_opaque(&mut image),
        Bmp if bmp_hides_alpha(bytes) => sources.warn(
            path,
            "its pixels seem to have alpha, but its header says not, so it is opaque; \
             export it as a PNG",
        ),
        _ => {}
    }
    if let Some(profile) = profile {
        profile.check(std::slice::from_ref(&image), path, sources);
    }
    Ok(image)
}

pub(super) fn dimensions(bytes: &[u8], format: ImageFormat) -> Result<(u32, u32)> {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    let mut decoder = open(bytes, format)?;
    let (width, height) = decoder.dimensions();
    Ok(match orientation(&mut decoder) {
        Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => (height, width),
        _ => (width, height),
    })
}

/// Reads the header, and checks the size.
pub(super) fn open(bytes: &[u8], format: ImageFormat) -> Result<impl ImageDecoder> {
    if format == Jpeg {
        check_jpeg(bytes)?;
    }
    // An animation that is cut between two frames would decode. The last byte may be padding.
    let is_cut = word(bytes, 4).is_some_and(|length| length + 7 > bytes.len());
    ensure!(format != WebP || !is_cut, damaged(WebP));
    ensure!(
        format != Png || bytes.get(12..16) != Some(b"CgBI"),
        "it is a PNG that Xcode has repacked for iOS, which is not read; use the original"
    );
    let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder();
    let decoder = decoder.map_err(|error| explain(error, format))?;
    let (width, height) = decoder.dimensions();
    ensure!(
        width.max(height) <= MAX_SIDE,
        "it is {width}x{height}, and the limit is {MAX_SIDE} a side"
    );
    ensure!(width.min(height) > 0, "it has no pixels");
    Ok(decoder)
}

/// How the file says that its pixels are to be shown.
pub(super) fn look(
    decoder: &mut impl ImageDecoder,
    bytes: &[u8],
    format: ImageFormat,
) -> (Option<Profile>, Orientation) {
    let profile = match format {
        Png => Profile::of_png(bytes),
        Bmp => bmp_profile(bytes),
        _ => decoder.icc_profile().ok().flatten().map(Profile::Icc),
    };
    (profile, orientation(decoder))
}

fn orientation(decoder: &mut impl ImageDecoder) -> Orientation {
    exif_orientation(decoder.exif_metadata().ok().flatten().as_deref())
}

pub(super) fn exif_orientation(exif: Option<&[u8]>) -> Orientation {
    // Some programs write a JPEG's prefix in other formats too.
    let exif = exif.map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
    exif.and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms)
}

pub(super) fn turned(image: impl Into<DynamicImage>, orientation: Orientation) -> DynamicImage {
    let mut image = image.into();
    image.apply_orientation(orientation);
    image
}

pub(super) fn explain(error: ImageError, format: ImageFormat) -> Error {
    match error {
        ImageError::Unsupported(error) => {
            anyhow!(
                "it is a kind of {} that is not read; export it as a PNG ({error})",
                name(format)
            )
        }
        ImageError::Limits(_) => anyhow!("it is too large: the limit is {MAX_SIDE} a side"),
        error => Error::new(error).context(damaged(format)),
    }
}

fn name(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase().replace("WEBP", "WebP")
}

pub(super) fn damaged(format: ImageFormat) -> String {
    format!("the {} data is damaged or truncated", name(format))
}

/// The decoder paints what is missing grey, and says nothing, so the segments must lead to an end
/// marker. A thumbnail has one of its own inside a segment, and anything may follow the end.
fn check_jpeg(mut rest: &[u8]) -> Result<()> {
    let unread = |kind| format!("it is {kind} JPEG, which is not read; export it as a PNG");
    loop {
        let skip = match *rest {
            [] => bail!(damaged(Jpeg)),
            [0xFF, 0xD9, ..] => return Ok(()),
            [0xFF, 0xC3 | 0xF7, 0, _, 2..=16, ..] => bail!(unread("a lossless")),
            [0xFF, 0xC5..=0xC7, 0, _, 2..=16, ..] => bail!(unread("a hierarchical")),
            [0xFF, 0xC9..=0xCB | 0xCD..=0xCF, 0, _, 2..=16, ..] => {
                bail!(unread("an arithmetic-coded"))
            }
            [0xFF, 0xC1 | 0xC2, 0, _, 12, ..] => bail!(unread("a 12-bit")),
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        rest = rest.get(skip..).unwrap_or_default();
    }
}

/// Many programs leave the fourth byte of every pixel at zero.
fn is_clear(image: &RgbaImage) -> bool {
    image.pixels().all(|pixel| pixel[3] == 0)
}

fn make_opaque(image: &mut RgbaImage) {
    image.pixels_mut().for_each(|pixel| pixel[3] = 255);
}

pub(super) fn word(bytes: &[u8], at: usize) -> Option<usize> {
    little_endian(bytes, at, 4)
}

/// A TGA's extension area, if it has one, says what its fourth channel is.
fn mend_tga_alpha(image: &mut RgbaImage, bytes: &[u8]) {
    let has_footer = bytes.ends_with(b"TRUEVISION-XFILE.\0");
    let area = bytes.len().checked_sub(26).filter(|_| has_footer).and_then(|at| word(bytes, at));
    match area.filter(|&at| at > 0).and_then(|at| bytes.get(at + 494)) {
        // Some programs leave this at 0, and count the bits of alpha in the header.
        Some(0) if bytes[17] & 15 == 0 => make_opaque(image),
        Some(1 | 2) => make_opaque(image),
        Some(3) => {}
        // The colours have been multiplied by it.
        Some(4) => {
            for pixel in image.pixels_mut().filter(|pixel| pixel[3] > 0) {
                let alpha = u32::from(pixel[3]);
                let restore = |level: u8| ((u32::from(level) * 255 + alpha / 2) / alpha).min(255);
                pixel.0[..3].iter_mut().for_each(|level| *level = restore(*level) as u8);
            }
        }
        _ if is_clear(image) => make_opaque(image),
        _ => {}
    }
}

/// Whether it has 32 bits a pixel and no masks, and yet its unused bytes differ.
fn bmp_hides_alpha(bytes: &[u8]) -> bool {
    let varies = || {
        let is_plain = word(bytes, 14)? >= 40 && bytes.get(28..34)? == [32, 0, 0, 0, 0, 0];
        let count = word(bytes, 18)? * (word(bytes, 22)? as i32).unsigned_abs() as usize;
        let pixels = bytes.get(word(bytes, 10)?..)?.as_chunks::<4>().0.get(..count)?;
        Some(is_plain && pixels.iter().any(|pixel| pixel[3] != pixels[0][3]))
    };
    varies() == Some(true)
}

/// The fifth version of the header can point to a profile.
fn bmp_profile(bytes: &[u8]) -> Option<Profile> {
    let is_embedded = word(bytes, 14)? >= 124 && bytes.get(70..74)? == b"DEBM";
    let icc = bytes.get(14 + word(bytes, 126)?..)?.get(..word(bytes, 130)?)?;
    is_embedded.then(|| Profile::Icc(icc.into()))
}
