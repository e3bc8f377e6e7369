//! Reading PNG, JPEG and BMP files, and their colours.

use std::io::Cursor;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
pub use image::RgbaImage;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use crate::Sources;
use crate::files::MIB;

/// The longest side that is read, in pixels.
pub const MAX_SIDE: u32 = 8192;
pub(crate) const MAX_BYTES: u64 = 64 * MIB;

/// Reads a picture, whatever its file's name says that it is.
pub fn read(path: &Path, sources: &mut Sources) -> Result<RgbaImage> {
    decode(&sources.read(path, MAX_BYTES)?).with_context(|| path.display().to_string())
}

pub(crate) fn decode(bytes: &[u8]) -> Result<RgbaImage> {
    let format = match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp)) => format,
        _ => bail!("it is not a PNG, JPEG or BMP file"),
    };
    let damaged = || format!("the {format:?} data is damaged or truncated");
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format)
        .into_decoder()
        .with_context(damaged)?;
    let (width, height) = decoder.dimensions();
    ensure!(
        width.max(height) <= MAX_SIDE,
        "it is {width}x{height}, and the limit is {MAX_SIDE} a side"
    );
    ensure!(width.min(height) > 0, "it has no pixels");
    // The JPEG decoder paints what is missing grey, and says nothing.
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xFF, marker]);
    ensure!(format != ImageFormat::Jpeg || last(0xD9) > last(0xDA), damaged());

    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).with_context(damaged)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

/// A picture as a PNG file.
pub fn to_png(image: &RgbaImage) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    image.write_to(&mut png, ImageFormat::Png)?;
    Ok(png.into_inner())
}

/// A colour written as `RRGGBB`, with or without a `#`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HexColor(pub [u8; 3]);

impl FromStr for HexColor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().trim_start_matches('#');
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6);
        let [_, red, green, blue] =
            value.with_context(|| format!("`{text}` is not a colour like FF00FF"))?.to_be_bytes();
        Ok(Self([red, green, blue]))
    }
}

impl HexColor {
    /// Makes every pixel of this colour transparent.
    pub fn key_out(self, image: &mut RgbaImage) {
        image.pixels_mut().filter(|pixel| pixel.0[..3] == self.0).for_each(|pixel| pixel[3] = 0);
    }
}

/// A size written as `WxH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub u32, pub u32);

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=1024).contains(side));
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height) = sides
            .with_context(|| format!("`{text}` is not a size like 128x64, up to 1024 a side"))?;
        Ok(Self(width, height))
    }
}
