//! Bringing a picture to a size that the hardware takes.

use std::str::FromStr;

use anyhow::{Error, Result, bail, ensure};
use ferrids::gx::TexImageParam;
use image::imageops::{self, FilterType};
use image::{Rgba, Rgba32FImage, RgbaImage};

const LARGEST: u32 = 1024;

/// What to do about a side that is not a power of two from 8 to 1024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resize {
    /// Extend the right and bottom edges, so texel coordinates stay as they are.
    Pad,
    /// Stretch to the nearest size.
    Scale,
}

impl FromStr for Resize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "pad" => Ok(Self::Pad),
            "scale" => Ok(Self::Scale),
            _ => bail!("`{text}` is not pad or scale"),
        }
    }
}

pub(super) fn fit(image: RgbaImage, resize: Option<Resize>) -> Result<RgbaImage> {
    let (width, height) = image.dimensions();
    let above = |side: u32| side.next_power_of_two().clamp(8, LARGEST);
    let below = |side: u32| (1 << side.ilog2()).clamp(8, LARGEST);
    match resize {
        _ if TexImageParam::is_valid_side(width) && TexImageParam::is_valid_side(height) => {
            Ok(image)
        }
        Some(Resize::Scale) => Ok(scale_to_fit(image, LARGEST)),
        Some(Resize::Pad) => {
            ensure!(
                width.max(height) <= LARGEST,
                "it is {width}x{height}, too big to pad to {LARGEST} a side; scale it"
            );
            Ok(RgbaImage::from_fn(above(width), above(height), |x, y| {
                image[(x.min(width - 1), y.min(height - 1))]
            }))
        }
        None => bail!(
            "it is {width}x{height}, and each side of a texture must be 8, 16, 32, 64, 128, 256, 512 or 1024. \
             The nearest sizes are {}x{} and {}x{}; or set resize to pad or scale",
            below(width),
            below(height),
            above(width),
            above(height)
        ),
    }
}

/// Stretches each side to its nearest power of two, from 8 to `largest`.
pub(crate) fn scale_to_fit(image: RgbaImage, largest: u32) -> RgbaImage {
    let nearest = |side: u32| (1 << ((2 * side * side).ilog2() / 2)).clamp(8, largest.max(8));
    let (width, height) = (nearest(image.width()), nearest(image.height()));
    if (width, height) == image.dimensions() {
        return image;
    }
    // Weighted by alpha, so that the colour under transparent pixels does not bleed out.
    let weighted = Rgba32FImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = image[(x, y)].0.map(|level| f32::from(level) / 255.0);
        Rgba([red * alpha, green * alpha, blue * alpha, alpha])
    });
    let scaled = imageops::resize(&weighted, width, height, FilterType::Triangle);
    RgbaImage::from_fn(width, height, |x, y| {
        let [red, green, blue, alpha] = scaled[(x, y)].0;
        Rgba(
            [red / alpha, green / alpha, blue / alpha, alpha]
                .map(|level| (level * 255.0).round() as u8),
        )
    })
}
