//! Colours and sizes, as options spell them.

use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};
use image::RgbaImage;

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

impl Size {
    /// How many columns and rows of this size a picture has.
    pub(crate) fn grid_in(self, (across, down): (u32, u32)) -> Result<(u32, u32)> {
        let Self(width, height) = self;
        ensure!(
            across.is_multiple_of(width) && down.is_multiple_of(height),
            "at {across}x{down} it is not a whole number of frames of {width}x{height}"
        );
        Ok((across / width, down / height))
    }
}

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
