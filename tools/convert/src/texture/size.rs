//! Bringing a picture to a size that the hardware takes.

use std::ops::Range;
use std::str::FromStr;

use anyhow::{Error, Result, bail, ensure};
use ferrids::gx::TexImageParam;
use image::imageops::{self, FilterType};
use image::{Rgba, Rgba32FImage, RgbaImage};
use rustc_hash::FxHashSet;

use crate::quantize::OPAQUE;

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
    let size = fitted(image.dimensions(), resize)?;
    Ok(match resize {
        _ if size == image.dimensions() => image,
        Some(Resize::Pad) => pad(&image, size),
        _ => scale(&image, size),
    })
}

/// The size that [`fit`] gives.
pub(super) fn fitted((width, height): (u32, u32), resize: Option<Resize>) -> Result<(u32, u32)> {
    let above = |side: u32| side.next_power_of_two().clamp(8, LARGEST);
    let below = |side: u32| (1 << side.ilog2()).clamp(8, LARGEST);
    match resize {
        _ if TexImageParam::is_valid_side(width) && TexImageParam::is_valid_side(height) => {
            Ok((width, height))
        }
        Some(Resize::Scale) => Ok(nearest_size((width, height), LARGEST)),
        Some(Resize::Pad) => {
            ensure!(
                width.max(height) <= LARGEST,
                "it is {width}x{height}, too big to pad to {LARGEST} a side; scale it"
            );
            Ok((above(width), above(height)))
        }
        None => {
            let smaller = format!("{}x{}", below(width), below(height));
            let larger = format!("{}x{}", above(width), above(height));
            let nearest = match smaller == larger {
                true => format!("size is {smaller}"),
                false => format!("sizes are {smaller} and {larger}"),
            };
            bail!(
                "it is {width}x{height}, and each side of a texture must be 8, 16, 32, 64, 128, 256, 512 or 1024. \
                 The nearest {nearest}; or set resize to pad or scale"
            )
        }
    }
}

/// Each side's nearest power of two, from 8 to `largest`.
pub(crate) fn nearest_size((width, height): (u32, u32), largest: u32) -> (u32, u32) {
    let nearest = |side: u32| (1 << ((2 * side * side).ilog2() / 2)).clamp(8, largest);
    (nearest(width), nearest(height))
}

/// Repeats the right and bottom edges.
pub(crate) fn pad(image: &RgbaImage, (width, height): (u32, u32)) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        image[(x.min(image.width() - 1), y.min(image.height() - 1))]
    })
}

/// Whether it has at most this many colours, with all that are invisible as one.
pub(crate) fn has_at_most(image: &RgbaImage, count: usize) -> bool {
    let (mut seen, mut last) = (FxHashSet::default(), None);
    image.pixels().filter(|&pixel| last.replace(pixel) != Some(pixel)).all(|pixel| {
        seen.insert(if pixel[3] == 0 { [0; 4] } else { pixel.0 });
        seen.len() <= count
    })
}

/// A picture that would fit a palette, or that has holes with hard edges, gets no new colour or alpha.
pub(crate) fn scale(image: &RgbaImage, (width, height): (u32, u32)) -> RgbaImage {
    let is_cut_out = || !super::is_soft(image) && image.pixels().any(|pixel| pixel[3] < OPAQUE);
    if (width, height) == image.dimensions() {
        image.clone()
    } else if has_at_most(image, 256) || is_cut_out() {
        RgbaImage::from_fn(width, height, |x, y| {
            typical(image, covered(x, width, image.width()), covered(y, height, image.height()))
        })
    } else {
        filter(image, width, height)
    }
}

/// The old pixels whose centres are in a new one, or else the one under its own centre.
fn covered(at: u32, new: u32, old: u32) -> Range<u32> {
    let edge = |at: u32| (2 * at * old + new - 1) / (2 * new);
    let centre = (2 * at + 1) * old / (2 * new);
    if edge(at) < edge(at + 1) { edge(at)..edge(at + 1) } else { centre..centre + 1 }
}

/// Of the solid pixels or the clear, whichever are more, the one closest to their mean.
fn typical(image: &RgbaImage, across: Range<u32>, down: Range<u32>) -> Rgba<u8> {
    let all = down.flat_map(|y| across.clone().map(move |x| image[(x, y)]));
    let lead: i32 = all.clone().map(|pixel| if pixel[3] >= OPAQUE { 1 } else { -1 }).sum();
    let most = all.filter(|pixel| (pixel[3] >= OPAQUE) == (lead >= 0));
    let (count, sum) = most.clone().fold((0, [0; 4]), |(count, sum), pixel| {
        (count + 1, std::array::from_fn(|i| sum[i] + i64::from(pixel[i])))
    });
    let distance = |pixel: &Rgba<u8>| -> i64 {
        (0..4).map(|i| (i64::from(pixel[i]) * count - sum[i]).pow(2)).sum()
    };
    most.min_by_key(distance).unwrap_or(Rgba([0; 4]))
}

fn filter(image: &RgbaImage, width: u32, height: u32) -> RgbaImage {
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
