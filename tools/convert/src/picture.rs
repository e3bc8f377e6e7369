//! Reading PNG, JPEG, BMP, TGA, GIF and WebP files, and their colours.

use std::io::Cursor;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids::math::Rgb15;
pub use image::RgbaImage;
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageFormat, ImageReader, Luma, Rgba};

use crate::Sources;
use crate::files::MIB;

/// The longest side that is read, in pixels.
pub const MAX_SIDE: u32 = 8192;
pub(crate) const MAX_BYTES: u64 = 64 * MIB;

/// Reads a picture, whatever its file's name says that it is.
pub fn read(path: &Path, sources: &mut Sources) -> Result<RgbaImage> {
    decode(&sources.read(path, MAX_BYTES)?).with_context(|| path.display().to_string())
}

/// An animation gives its first frame.
pub(crate) fn decode(bytes: &[u8]) -> Result<RgbaImage> {
    crate::guard::caught(|| decode_unguarded(bytes))?
}

fn decode_unguarded(bytes: &[u8]) -> Result<RgbaImage> {
    let (format, mut decoder) = open(bytes)?;
    // The JPEG decoder paints what is missing grey, and says nothing.
    ensure!(format != ImageFormat::Jpeg || jpeg_is_whole(bytes), damaged(format));

    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).with_context(|| damaged(format))?;
    image.apply_orientation(orientation);
    let mut image = image.into_rgba8();
    // Many programs leave the fourth byte of a TGA's pixels at zero.
    if format == ImageFormat::Tga && image.pixels().all(|pixel| pixel[3] == 0) {
        image.pixels_mut().for_each(|pixel| pixel[3] = 255);
    }
    Ok(image)
}

/// The width and height that [`decode`] would give, from the header alone.
pub(crate) fn dimensions(bytes: &[u8]) -> Result<(u32, u32)> {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    let mut decoder = open(bytes)?.1;
    let (width, height) = decoder.dimensions();
    Ok(match decoder.orientation() {
        Ok(Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH) => (height, width),
        _ => (width, height),
    })
}

fn open(bytes: &[u8]) -> Result<(ImageFormat, impl ImageDecoder)> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, WebP};
    let format = match (image::guess_format(bytes), bytes.first_chunk::<18>()) {
        (Ok(format @ (Png | Jpeg | Bmp | Gif | WebP)), _) => format,
        // A TGA has no signature, but few kinds of colour map, of image and of pixel.
        (_, Some([_, 0 | 1, 1..=3 | 9..=11, .., 8 | 15 | 16 | 24 | 32, _])) => Tga,
        _ => bail!("it is not a PNG, JPEG, BMP, TGA, GIF or WebP file"),
    };
    let decoder = ImageReader::with_format(Cursor::new(bytes), format)
        .into_decoder()
        .with_context(|| damaged(format))?;
    let (width, height) = decoder.dimensions();
    ensure!(
        width.max(height) <= MAX_SIDE,
        "it is {width}x{height}, and the limit is {MAX_SIDE} a side"
    );
    ensure!(width.min(height) > 0, "it has no pixels");
    Ok((format, decoder))
}

fn damaged(format: ImageFormat) -> String {
    format!("the {format:?} data is damaged or truncated")
}

/// Whether its segments lead to an end marker. A thumbnail has one of its own inside a segment, and
/// anything may follow the end.
fn jpeg_is_whole(mut rest: &[u8]) -> bool {
    loop {
        let skip = match *rest {
            [] => return false,
            [0xFF, 0xD9, ..] => return true,
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        rest = rest.get(skip..).unwrap_or_default();
    }
}

/// An indexed PNG as it is stored.
pub(crate) struct Paletted {
    pub indices: GrayImage,
    pub colors: Vec<Rgba<u8>>,
}

impl Paletted {
    /// `None` for any other kind of picture. Give it only what [`decode`] took.
    pub(crate) fn decode(bytes: &[u8], key: Option<HexColor>) -> Option<Self> {
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
        let info = reader.info();
        let palette =
            info.palette.as_ref().filter(|_| info.color_type == png::ColorType::Indexed)?;
        let alphas = info.trns.as_deref().unwrap_or_default();
        let color = |(index, &[red, green, blue]): (usize, &[u8; 3])| {
            let keyed = key == Some(HexColor([red, green, blue]));
            Rgba([red, green, blue, if keyed { 0 } else { *alphas.get(index).unwrap_or(&255) }])
        };
        let colors: Vec<_> = palette.as_chunks().0.iter().enumerate().map(color).collect();
        let mut rows = vec![0; reader.output_buffer_size()?];
        let frame = reader.next_frame(&mut rows).ok()?;
        let bits = frame.bit_depth as usize;
        let indices = GrayImage::from_fn(frame.width, frame.height, |x, y| {
            let (row, bit) = (y as usize * frame.line_size, x as usize * bits);
            Luma([(rows[row + bit / 8] << (bit % 8)) >> (8 - bits)])
        });
        let whole = indices.iter().all(|&index| usize::from(index) < colors.len());
        whole.then_some(Self { indices, colors })
    }

    pub(crate) fn rgb15(&self) -> impl Iterator<Item = Rgb15> {
        self.colors.iter().map(|color| Rgb15::from_rgb8([color[0], color[1], color[2]]))
    }
}

pub(crate) const NOT_PALETTED: &str = "it is not an indexed PNG, so it has no palette to keep";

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
